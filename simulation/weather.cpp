#include "weather.hpp"

#include "base/time_text.hpp"

namespace muster::simulation {

using emulator::fault;

weather::weather(world& over)
    : world_(over), percent_struck_(over.dice.one_of({5, 15, 30, 60})),
      percent_disturbed_(over.dice.one_of({0, 5, 20})) {
    auto& chance = world_.dice;
    const auto last = chance.percent(30) ? kind::expired_token : kind::lost_reply;
    for (auto count = 1 + chance.below(8); count > 0; --count) {
        kinds_.push_back(static_cast<kind>(chance.below(static_cast<std::size_t>(last) + 1)));
    }
    if (chance.percent(30)) {
        world_.note("the published rate limits are on");
        world_.xbox.set_rate_limits(true);
        world_.playfab.set_rate_limits(emulator::playfab_rate_limits{});
    }
    if (chance.percent(30)) {
        world_.note("PlayFab's tokens last two minutes");
        world_.playfab.set_token_lifetime(2min);
    }
}

std::optional<blow> weather::strike(const std::string& host) {
    last_host_ = host;
    const bool failing = host == failing_host_ && world_.clock.now() < failing_until_;
    if (calm_ || !(failing || world_.dice.percent(percent_struck_))) {
        return std::nullopt;
    }
    const auto what = world_.dice.among(kinds_);
    was_final_ |= what >= kind::any_status;
    ++world_.verdict.faults;
    return make(what);
}

blow weather::refusal(int status, std::size_t percent_with_wait) {
    auto& chance = world_.dice;
    blow made{fault::status(status), std::to_string(status)};
    if (chance.percent(percent_with_wait)) {
        const std::chrono::seconds wait(chance.one_of({0, 1, 2, 5, 14, 19, 21, 40}));
        made.name += fmt::format(", Retry-After {} s", wait.count());
        const auto date = detail::format_http_date(world_.clock.wall_now() + wait);
        made.fault = chance.percent(80) ? made.fault.retry_after(wait)
                                        : made.fault.header("Retry-After", date);
    }
    if (chance.percent(20)) {
        made.fault = made.fault.after(chance.up_to(10s));
    }
    return made;
}

blow weather::make(kind what) {
    auto& chance = world_.dice;
    switch (what) {
    case kind::busy: return refusal(chance.one_of({408, 500, 502, 503, 504}), 40);
    case kind::throttled: return refusal(429, 80);
    case kind::hidden_success: {
        const auto hiding = refusal(chance.one_of({408, 500, 502, 503, 504}), 20);
        return {hiding.fault.after_effect(), hiding.name + " after the effect"};
    }
    case kind::delay: return {fault::delay(chance.up_to(longest_fault)), "slow reply"};
    case kind::late_effect:
        return {fault::late_effect(chance.up_to(longest_fault)), "late delivery", true};
    case kind::silence:
        return chance.percent(50)
                   ? blow{fault::silence(), "silence"}
                   : blow{fault::silence().after_effect(), "silence after the effect"};
    case kind::lost_request: return {fault::reset_before_effect(), "reset before the effect"};
    case kind::lost_reply:
        return {fault::reset_after_effect().after(chance.up_to(5s)), "reset after the effect"};
    case kind::any_status:
        return refusal(chance.percent(70) ? chance.one_of({302, 400, 401, 403, 404, 409, 412, 501})
                                          : 300 + static_cast<int>(chance.below(300)),
                       20);
    case kind::garbled: return {fault::delay(0s).body("<html>"), "garbled reply"};
    case kind::expired_token: break;
    }
    return {fault::expired_token(), "tokens expire"};
}

void weather::step() {
    if (world_.dice.percent(percent_disturbed_)) {
        ++world_.verdict.faults;
        disturb();
    }
}

void weather::disturb() {
    auto& chance = world_.dice;
    const auto& services = world_.services;
    switch (chance.below(9)) {
    case 0: world_.note("fault: {} sockets drop", services.drop_sockets()); break;
    case 1: world_.note("fault: {} sockets fall silent", services.silence_sockets()); break;
    case 2:
        world_.note("fault: RTA loses events");
        world_.xbox.set_losing_events(true);
        world_.after(chance.up_to(10s), [this] {
            world_.note("RTA sends a resync");
            world_.xbox.set_losing_events(false);
            world_.services.resync();
        });
        break;
    case 3:
        world_.note("fault: every token expires");
        // A token that is refused again right after its renewal counts as a sign-out.
        was_final_ |= world_.clock.now() < tokens_expired_at_ + 2 * longest_fault;
        tokens_expired_at_ = world_.clock.now();
        services.expire_tokens();
        break;
    case 4:
        set_reachable(false);
        world_.after(chance.up_to(longest_fault), [this] { set_reachable(true); });
        break;
    case 5:
        failing_host_ = last_host_;
        failing_until_ = world_.clock.now() + chance.up_to(longest_fault);
        world_.note("fault: {} fails for a while", failing_host_);
        break;
    case 6:
        world_.note("fault: PlayFab drops and forgets its notification sessions");
        world_.playfab.drop_notification_sockets();
        world_.playfab.forget_notification_sessions();
        break;
    case 7:
        world_.note("fault: RTA refuses the next subscriptions");
        services.inject("rta.subscribe", fault::status(chance.one_of({1001, 1002})).times(3))
            .value();
        break;
    default:
        world_.note("fault: RTA is slow to confirm the next subscription");
        services.inject("rta.subscribe", fault::delay(chance.up_to(10s))).value();
    }
}

void weather::set_reachable(bool reachable) {
    world_.note("{}", reachable ? "connections are accepted" : "fault: connections are refused");
    reachable_ = reachable;
    world_.services.set_reachable(reachable);
}

void weather::calm() {
    world_.note("no new faults from here on");
    calm_ = true;
}

} // namespace muster::simulation
