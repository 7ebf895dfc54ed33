#include "trace/rules/rules.hpp"

#include <fmt/format.h>

namespace muster::trace {
namespace {

constexpr std::string_view slow_down = "Cache replies, ask for many users in one batch call, and "
                                       "subscribe to changes instead of asking again.";

double share_of_limit(const limit_use& use) {
    const auto share = [](std::size_t peak, std::size_t most) {
        return most == 0 ? 0 : static_cast<double>(peak) / static_cast<double>(most);
    };
    return std::max(share(use.burst_peak, use.limit.burst),
                    share(use.sustain_peak, use.limit.sustain));
}

void check_limit(const scope& seen, call_span calls) {
    const auto index = calls.front()->limit;
    const auto& limit = seen.rules.limits[static_cast<std::size_t>(index)];
    const auto over = [&](std::string_view kind, micros period, std::size_t most) {
        auto found = find_crowding(calls, period, most + 1);
        if (most > 0 && found.peak > most) {
            seen.report("call_frequency", level::warning, std::move(found.calls),
                        fmt::format("{} calls in {}; the {} limit ({}) is {}.", found.peak,
                                    spoken(period), kind, limit.name, most),
                        slow_down);
        }
        return found.peak;
    };
    auto fatal = find_crowding(calls, limit.sustain_period, limit.certification);
    if (limit.certification > 0 && !fatal.calls.empty()) {
        seen.report("call_frequency", level::error, std::move(fatal.calls),
                    fmt::format("{} calls in {}; reaching {} ({}) fails certification.", fatal.peak,
                                spoken(limit.sustain_period), limit.certification, limit.name),
                    slow_down);
    } else {
        over("sustain", limit.sustain_period, limit.sustain);
    }
    limit_use use{limit,
                  {calls.begin(), calls.end()},
                  over("burst", limit.burst_period, limit.burst),
                  fatal.peak};
    auto& busiest = seen.outcome.limits[seen.host][index];
    if (share_of_limit(use) > share_of_limit(busiest)) {
        busiest = std::move(use);
    }
}

} // namespace

void check_call_frequency(const scope& seen) {
    // Retries count here, as they do at the service.
    each_group(
        calls_where(seen.calls, [](const traced_call& call) { return call.limit >= 0; }),
        [](const traced_call& call) { return call.limit; },
        [&](call_span calls) { check_limit(seen, calls); });
}

void check_burst(const scope& seen) {
    const auto calls =
        calls_where(seen.calls, [](const traced_call& call) { return call.retry_of == nullptr; });
    if (calls.empty()) {
        return;
    }
    // A steady rate is no burst, however high: a window must hold over twice its usual share.
    const auto window = seen.rules.burst_window;
    const auto span =
        std::max<micros>({calls.back()->start - calls.front()->start, window * 15, micros(1)});
    const auto twice_usual = 2.0 * static_cast<double>(calls.size()) *
                             static_cast<double>(window.count()) /
                             static_cast<double>(span.count());
    auto found = find_crowding(
        calls, window, std::max(seen.rules.burst_size, static_cast<std::size_t>(twice_usual) + 1));
    if (!found.calls.empty()) {
        seen.report(
            "burst", level::warning, std::move(found.calls),
            fmt::format("A burst of {} within {}.", counted(found.peak, "call"), spoken(window)),
            "Spread the calls out, or merge them into one batch call.");
    }
}

void check_batch_frequency(const scope& seen) {
    // The parts of a list too long for one call cannot be merged.
    constexpr int full_batch = 100;
    const auto calls = calls_where(seen.calls, [](const traced_call& call) {
        return call.batch && call.retry_of == nullptr && call.batch_size < full_batch;
    });
    auto found = find_crowding(calls, seen.rules.batch_window, 2);
    if (!found.calls.empty()) {
        seen.report(
            "batch_frequency", level::warning, std::move(found.calls),
            fmt::format("{} batch calls within {}.", found.peak, spoken(seen.rules.batch_window)),
            "Collect the ids for a moment and send them in one batch.");
    }
}

void check_throttled(const scope& seen) {
    auto calls =
        calls_where(seen.calls, [](const traced_call& call) { return call.status == 429; });
    if (calls.empty()) {
        return;
    }
    auto message = fmt::format("The service refused {} with 429.", counted(calls.size(), "call"));
    const auto quoting = std::ranges::find_if(
        calls, [](const traced_call* call) { return call->quoted_limit != 0; });
    if (quoting != calls.end()) {
        message += fmt::format(" It allows {}.", seen.name((*quoting)->quoted_limit));
    }
    seen.report("throttled", level::warning, std::move(calls), std::move(message),
                "Call less often: refused calls count against the limit too.");
}

} // namespace muster::trace
