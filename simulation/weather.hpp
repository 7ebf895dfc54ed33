#pragma once

#include "world.hpp"

#include <optional>

namespace muster::simulation {

/// A fault for one request.
struct blow {
    emulator::fault fault;
    std::string name{};
    /// The service acts on the request long after it arrived.
    bool late = false;
};

/// Draws a run's faults. Each run has a mix of its own, since a few kinds at a high rate reach
/// states that all kinds at once do not.
///
/// The services never lie: a 4xx has no effect, and a 2xx has.
class weather {
public:
    explicit weather(world& over);

    /// The fault, if any, for a request that is leaving for `host` now.
    [[nodiscard]] std::optional<blow> strike(const std::string& host);
    /// Now and then does something to the sockets, the tokens or the network.
    void step();
    /// No new fault from now on. Those under way last up to `longest_fault`.
    void calm();

    /// Whether a fault so far was of a kind that may end a stream or a backfill for good.
    [[nodiscard]] bool was_final() const noexcept { return was_final_; }
    [[nodiscard]] bool reachable() const noexcept { return reachable_; }

    static constexpr std::chrono::seconds longest_fault{40};

private:
    enum class kind : std::uint8_t {
        busy,
        throttled,
        hidden_success,
        delay,
        late_effect,
        silence,
        lost_request,
        lost_reply,
        // These may be final.
        any_status,
        garbled,
        expired_token,
    };

    [[nodiscard]] blow make(kind what);
    [[nodiscard]] blow refusal(int status, std::size_t percent_with_wait);
    void disturb();
    void set_reachable(bool reachable);

    world& world_;
    std::vector<kind> kinds_;
    std::size_t percent_struck_;
    std::size_t percent_disturbed_;
    std::string last_host_;
    std::string failing_host_;
    time_point failing_until_{};
    time_point tokens_expired_at_{};
    bool calm_ = false;
    bool was_final_ = false;
    bool reachable_ = true;
};

} // namespace muster::simulation
