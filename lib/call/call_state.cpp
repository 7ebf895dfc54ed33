#include "call/call_state.hpp"

#include "base/encoding.hpp"
#include "base/error_data.hpp"

#include <algorithm>

namespace muster::call {
namespace {

/// A raw call may carry a token of its own, and then that is who the service counts.
std::string identity_of(const invocation& call) {
    if (call.who) {
        return call.who->identity();
    }
    for (const auto* name : {"Authorization", "X-EntityToken", "X-SecretKey"}) {
        if (const auto token = call.request.headers.find(name)) {
            return "token:" + detail::hex_encode(detail::sha256(*token).substr(0, 8));
        }
    }
    return "anonymous";
}

} // namespace

call_state::call_state(invocation& started)
    : call(started), client(*started.client), identity(identity_of(started)),
      id(client.next_call_id()),
      retry(resolve(client.options().policy, started.options), client.now()) {
    const auto service = service_of(*call.op, call.request.host);
    if (client.options().throttle.pace && !service.empty()) {
        account.emplace(service, identity);
    }
}

void call_state::leave(bool sent) {
    if (std::exchange(holds_slot, false)) {
        client.pacer().give_back(*account, client.now(), sent);
    }
    if (std::exchange(probing, false)) {
        client.gate().withdraw(keys());
    }
}

std::string_view call_state::endpoint() const noexcept {
    return call.endpoint.empty() ? call.op->name : std::string_view(call.endpoint);
}

gate_keys call_state::keys() const {
    // Each PlayFab title has a host of its own, and one title's pause is not another's.
    return {call.request.host + ' ' + std::string(endpoint()), identity};
}

boost::asio::awaitable<detail::wake> call_state::wait(time_point until,
                                                      detail::event* ready) const {
    return client.wait({.ready = ready,
                        .deadline = until,
                        .signed_out = call.who ? &call.who->signed_out() : nullptr});
}

error call_state::outcome(const error& cause) const {
    auto failure = detail::error_data::of(cause);
    failure.endpoint = endpoint();
    failure.attempts = retry.failures();
    failure.effect = effect;
    failure.retry_after.reset();
    if (stay_away_until) {
        failure.retry_after = std::max(*stay_away_until - client.now(), duration::zero());
    }
    return error(std::move(failure));
}

attempt_record call_state::record(const net::request& request, time_point started) const {
    return {.op = *call.op,
            .request = request,
            .endpoint = endpoint(),
            .identity = identity,
            .call_id = id,
            .started = started,
            .ended = client.now(),
            .wall_ended = client.wall_now()};
}

} // namespace muster::call
