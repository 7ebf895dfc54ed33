#include "base/text.hpp"
#include "trace/rules/rules.hpp"
#include "trace/rules/services.hpp"

#include <fmt/format.h>

#include <cmath>

namespace muster::trace {
namespace {

bool is_own_idea(const traced_call& call) {
    return call.retry_of == nullptr && !call.social_manager;
}

/// Runs `find` on each set of identical requests from one device, and gathers what it returns.
/// `worst` gets the longest result.
template <class Find>
call_list among_identical(const scope& seen, call_list& worst, Find find) {
    call_list all;
    each_group(
        calls_where(seen.calls, is_own_idea),
        [](const traced_call& call) { return std::pair(call.device, call.fingerprint); },
        [&](call_span calls) {
            auto found = calls.size() > 1 ? find(calls) : call_list();
            all.insert(all.end(), found.begin(), found.end());
            if (found.size() > worst.size() ||
                (!found.empty() && found.size() == worst.size() && found[0] < worst[0])) {
                worst = std::move(found);
            }
        });
    return all;
}

std::string others_note(const call_list& all, const call_list& worst) {
    const auto others = all.size() - worst.size();
    return others == 0 ? "" : fmt::format(" So were {} other calls.", others);
}

/// PlayFab asks that tickets be polled, up to ten times a minute.
bool is_ticket_poll(const scope& seen, const traced_call& call, micros gap) {
    const auto& target = seen.name(call.target);
    return is_playfab_host(seen.host) && target.starts_with("/Match/Get") &&
           target.find("Ticket") != std::string::npos && gap >= std::chrono::milliseconds(5900);
}

call_list find_polling(const scope& seen, call_span calls) {
    constexpr std::chrono::milliseconds fastest_polling{100};
    const auto gap_after = [&](std::size_t i) { return calls[i + 1]->start - calls[i]->start; };
    const auto keeps_step = [&](std::size_t i) {
        const auto before = static_cast<double>(gap_after(i - 1).count());
        return std::abs(static_cast<double>(gap_after(i).count()) - before) <=
               before * seen.rules.polling_tolerance;
    };
    call_list found;
    for (std::size_t first = 0, last = 1; last < calls.size(); first = last++) {
        while (last + 1 < calls.size() && keeps_step(last)) {
            ++last;
        }
        const auto gap =
            (calls[last]->start - calls[first]->start) / static_cast<std::int64_t>(last - first);
        if (last - first + 1 >= seen.rules.polling_calls && gap >= fastest_polling &&
            gap <= seen.rules.slowest_polling && !is_ticket_poll(seen, *calls[first], gap)) {
            const auto from = !found.empty() && found.back() == calls[first] ? first + 1 : first;
            const auto chain = calls.subspan(from, last - from + 1);
            found.insert(found.end(), chain.begin(), chain.end());
        }
    }
    return found;
}

} // namespace

void check_repeated_calls(const scope& seen) {
    const auto interval = seen.rules.repeat_interval;
    call_list worst;
    auto all = among_identical(
        seen, worst, [&](call_span calls) { return find_crowding(calls, interval, 2).calls; });
    if (!all.empty()) {
        auto message = fmt::format(
            "{} was sent {} times, each less than {} from an identical call.{}",
            seen.describe(*worst[0]), worst.size(), spoken(interval), others_note(all, worst));
        seen.report("repeated_calls", level::warning, std::move(all), std::move(message),
                    "Keep the first reply and share it.");
    }
}

void check_polling(const scope& seen) {
    call_list worst;
    auto all =
        among_identical(seen, worst, [&](call_span calls) { return find_polling(seen, calls); });
    if (!all.empty()) {
        auto message = fmt::format(
            "{} was sent {} times at a steady pace, about every {}.{}", seen.describe(*worst[0]),
            worst.size(), spoken(worst[1]->start - worst[0]->start), others_note(all, worst));
        seen.report("polling", level::warning, std::move(all), std::move(message),
                    is_playfab_host(seen.host) ? "Poll a ticket at most every 6 s, and ask for "
                                                 "anything else only when it is needed."
                                               : "Subscribe to changes through Real-Time Activity, "
                                                 "and write only what has changed.");
    }
}

void check_small_batch(const scope& seen) {
    const auto least = seen.rules.smallest_batch;
    auto calls = calls_where(seen.calls, [&](const traced_call& call) {
        return is_own_idea(call) && call.batch_size >= 0 &&
               static_cast<std::size_t>(call.batch_size) < least;
    });
    if (!calls.empty()) {
        auto message = fmt::format("{} asked for fewer than {}, first {}.",
                                   counted(calls.size(), "batch call"), counted(least, "user"),
                                   seen.describe(*calls[0]));
        seen.report("small_batch", level::warning, std::move(calls), std::move(message),
                    "Put more users in each batch, or use the call for a single user.");
    }
}

void check_sample_title(const scope& seen) {
    const auto title = seen.host.substr(0, seen.host.find('.'));
    const auto& samples = seen.rules.sample_titles;
    if (is_playfab_host(seen.host) && std::ranges::find(samples, title) != samples.end()) {
        seen.report("sample_title", level::warning, {seen.calls.begin(), seen.calls.end()},
                    fmt::format("{} went to {}, the title of a PlayFab sample.",
                                counted(seen.calls.size(), "call"), title),
                    "Use the id of your own title; certification checks this (XR-003).");
    }
}

} // namespace muster::trace
