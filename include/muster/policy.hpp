#pragma once

#include <muster/time.hpp>

#include <optional>

namespace muster {

/// How a client's calls retry and when they give up.
struct call_policy {
    /// No call outlasts this. Zero means one attempt, limited by `attempt_timeout`.
    duration window = std::chrono::seconds(20);
    /// The wait before retry n is uniform in [d·2ⁿ⁻¹, d·2ⁿ), where d is this.
    duration retry_delay = std::chrono::seconds(2);
    /// The longest back-off. A Retry-After may ask for more.
    duration backoff_cap = std::chrono::seconds(60);
    /// A retry starts only if this much of the window is left.
    duration min_remaining = std::chrono::seconds(5);
    /// The longest attempt, from asking for a token to the last byte of the reply.
    duration attempt_timeout = std::chrono::seconds(30);
    /// When Retry-After lies past the window: return at once, not at the window's end.
    bool fail_early = false;
    /// When the endpoint's gate is closed: wait for it within the window, not fail at once.
    bool wait_for_gate = false;
};

/// One call's departures from the client's `call_policy`: `{.window = 5s}`.
struct call_options {
    std::optional<duration> window = std::nullopt;
    std::optional<duration> retry_delay = std::nullopt;
    std::optional<duration> backoff_cap = std::nullopt;
    std::optional<duration> min_remaining = std::nullopt;
    std::optional<duration> attempt_timeout = std::nullopt;
    std::optional<bool> fail_early = std::nullopt;
    std::optional<bool> wait_for_gate = std::nullopt;
};

} // namespace muster
