#include "call/admission.hpp"

#include <boost/asio/this_coro.hpp>

namespace muster::call {
namespace {

/// What the gate makes of a call now.
struct ruling {
    /// Wait until this, or for `sooner`, and then ask again unless `refused`.
    std::optional<time_point> until = std::nullopt;
    std::shared_ptr<detail::event> sooner = nullptr;
    bool refused = false;
};

ruling ask_gate(call_state& state, time_point now) {
    auto& gate = state.client.gate();
    if (gate.empty()) {
        return {};
    }
    const auto keys = state.keys();
    const bool waits = state.retry.failures() > 0 || state.retry.policy().wait_for_gate;
    if (const auto closure = gate.closed(keys, now)) {
        state.last_failure = closure->failure;
        state.stay_away_until = closure->until;
        const auto next = waits ? state.retry.held_until(closure->until, now) : step{true, now};
        return {.until = next.at, .refused = next.done};
    }
    if (!waits) {
        return {};
    }
    auto turn = gate.take_turn(keys, now);
    state.probing = turn.probes;
    if (!turn.behind) {
        return {};
    }
    const auto last_start = state.retry.last_start();
    if (now >= last_start) {
        return {.until = now, .refused = true};
    }
    return {.until = std::min(turn.until, last_start), .sooner = std::move(turn.behind)};
}

error refusal_of(const call_state& state) {
    const auto failure = state.outcome(
        state.last_failure.code() ? state.last_failure
                                  : error(errc::timed_out, "still waiting at the gate"));
    if (state.retry.failures() == 0) {
        auto record = state.record(state.call.request, state.client.now());
        record.failure = &failure;
        state.client.report(record);
    }
    return failure;
}

std::optional<detail::wake> interruption(const call_state& state, bool cancelled) {
    if (cancelled) {
        return detail::wake::cancelled;
    }
    if (state.client.is_closed()) {
        return detail::wake::closed;
    }
    if (state.call.who && state.call.who->signed_out().is_set()) {
        return detail::wake::signed_out;
    }
    return std::nullopt;
}

} // namespace

task<void> admit(call_state& state) {
    const auto cancellation = co_await boost::asio::this_coro::cancellation_state;
    for (;;) {
        const bool cancelled = cancellation.cancelled() != boost::asio::cancellation_type::none;
        if (const auto reason = interruption(state, cancelled)) {
            co_return state.outcome(detail::error_for(*reason));
        }
        const auto now = state.client.now();
        // A stalled process may wake from its back-off when the window is already over.
        if (state.last_failure.code() && now >= state.retry.window_end()) {
            co_return refusal_of(state);
        }
        const auto ruled = ask_gate(state, now);
        if (!ruled.until) {
            co_return result<void>();
        }
        if (*ruled.until > now) {
            const auto reason = co_await state.wait(*ruled.until, ruled.sooner.get());
            if (detail::interrupted(reason)) {
                co_return state.outcome(detail::error_for(reason));
            }
        }
        if (ruled.refused) {
            co_return refusal_of(state);
        }
    }
}

} // namespace muster::call
