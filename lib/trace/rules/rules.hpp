#pragma once

#include "trace/analysis.hpp"

#include <algorithm>
#include <iterator>

namespace muster::trace {

/// One user's calls to one host: what every rule looks at.
struct scope {
    void report(std::string_view rule, level severity, call_list evidence, std::string message,
                std::string_view advice) const;
    [[nodiscard]] const std::string& name(name_id id) const { return outcome.input.names[id]; }
    /// The method and the target, cut to fit a message.
    [[nodiscard]] std::string describe(const traced_call& call) const;

    analysis& outcome;
    const host_rules& rules;
    const std::string& host;
    call_span calls;
};

// In rates.cpp
void check_call_frequency(const scope& seen);
void check_burst(const scope& seen);
void check_batch_frequency(const scope& seen);
void check_throttled(const scope& seen);
// In habits.cpp
void check_repeated_calls(const scope& seen);
void check_polling(const scope& seen);
void check_small_batch(const scope& seen);
void check_sample_title(const scope& seen);
// In retries.cpp
void check_retry_after(const scope& seen);
void check_backoff(const scope& seen);
void check_unsafe_retry(const scope& seen);

/// Sets `retry_of` throughout calls that are in order of their start.
void link_retries(std::vector<traced_call>& calls);

template <class Predicate>
[[nodiscard]] call_list calls_where(call_span calls, Predicate wanted) {
    call_list chosen;
    std::ranges::copy_if(calls, std::back_inserter(chosen),
                         [&](const traced_call* call) { return wanted(*call); });
    return chosen;
}

/// Visits the calls of each key, in their order.
template <class Key, class Visit>
void each_group(call_list calls, Key key, Visit visit) {
    std::ranges::sort(calls, {},
                      [&](const traced_call* call) { return std::pair(key(*call), call); });
    for (auto first = calls.begin(); first != calls.end();) {
        const auto last = std::find_if(first, calls.end(), [&](const traced_call* call) {
            return key(*call) != key(**first);
        });
        visit(call_span(first, last));
        first = last;
    }
}

struct crowding {
    /// The most calls that start less than the window apart.
    std::size_t peak = 0;
    /// Every call in a window that holds at least the threshold.
    call_list calls;
};

/// Slides a window over `calls`.
[[nodiscard]] crowding find_crowding(call_span calls, micros window, std::size_t threshold);

/// `1 call`, `2 calls`
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// `250 ms`, `15 s`, `1.5 s`
[[nodiscard]] std::string spoken(micros length);

} // namespace muster::trace
