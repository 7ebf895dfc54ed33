#pragma once

#include <muster/xbox/session.hpp>

#include <boost/json/value.hpp>

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

/// The quality of the connection to one other device.
struct qos_measurement {
    qos_measurement(device_token to, std::chrono::milliseconds delay, std::uint64_t down,
                    std::uint64_t up)
        : peer(std::move(to)), latency(delay), kbps_down(down), kbps_up(up) {}

    device_token peer;
    std::chrono::milliseconds latency;
    std::uint64_t kbps_down;
    std::uint64_t kbps_up;
};

/// What one write changes in a session. Only what is set here is sent, so a write never undoes
/// another member's change to something else. Setting a thing again replaces the earlier value.
///
/// A property is replaced whole, and a null value erases it. "Member" means the caller.
class session_delta {
public:
    session_delta() = default;

    // The session's constants. They are fixed when it is created: a different value is a
    // `conflict`.

    session_delta& set_max_members(std::uint32_t count);
    session_delta& set_visibility(session_visibility visibility);
    /// The users who start the session together. The creator must be one of them.
    session_delta& set_initiators(const std::vector<xuid>& users);
    session_delta& set_constant(std::string_view name, boost::json::value value);

    // The session's properties.

    session_delta& set_property(std::string_view name, boost::json::value value);
    /// An empty token means no host. The service drops a token that no member has.
    session_delta& set_host(const device_token& device);
    session_delta& set_join_restriction(session_restriction who);
    session_delta& set_read_restriction(session_restriction who);
    session_delta& set_closed(bool closed);
    session_delta& set_locked(bool locked);
    session_delta& set_keywords(const std::vector<std::string>& keywords);
    /// On a ticket's session: search again, because the match did not pass initialisation.
    session_delta& resubmit_matchmaking();
    /// Ends the `evaluating` stage.
    session_delta& set_initialization_succeeded(bool succeeded);

    // The caller's own seat.

    /// Takes a seat, or claims the caller's reservation. With `initialize`, the member takes part
    /// in initialisation if the session has any.
    session_delta& join(bool initialize = true);
    /// Replaces all that was set for the member. Setting more afterwards undoes it.
    session_delta& leave();
    /// A template may demand an RTA connection of active members; `sessions_service::join` and
    /// `watch` supply it.
    session_delta& set_active(bool active);
    /// Any text that tells peers how to reach this device. It gives the member a device token.
    session_delta& set_address(std::string_view address);
    /// Fixed once the member has joined.
    session_delta& set_member_constant(std::string_view name, boost::json::value value);
    session_delta& set_member_property(std::string_view name, boost::json::value value);
    session_delta& set_measurements(const std::vector<qos_measurement>& measurements);

    // Other members.

    /// Holds a seat for `user` until the session's reservation timeout, 30 s by default.
    session_delta& reserve(xuid user, boost::json::object constants = {}, bool initialize = true);
    /// Only a service or an owner of the session may.
    session_delta& remove_member(std::uint32_t index);

    /// Adds fields that have no setter, in the service's own layout:
    /// `{"properties":{"system":{"turn":[0]}}}`.
    session_delta& merge(const boost::json::object& fields);

    [[nodiscard]] bool empty() const noexcept { return body_.empty(); }
    /// The body of the write.
    [[nodiscard]] const boost::json::object& json() const noexcept { return body_; }

private:
    boost::json::object body_;
};

} // namespace muster::xbox
