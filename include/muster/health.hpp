#pragma once

#include <muster/client.hpp>
#include <muster/stream.hpp>

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

enum class health : std::uint8_t {
    up,        ///< It answers, if only to refuse.
    degraded,  ///< It failed, and has since answered neither three times nor after 30 s.
    throttled, ///< It answered 429, and has not answered otherwise since that wait ended.
    down,      ///< Its last three attempts failed.
};

[[nodiscard]] std::string_view to_string(health value) noexcept;
std::ostream& operator<<(std::ostream& out, health value);

struct service_health {
    service_health() = default;

    /// In lower case, such as `userpresence.xboxlive.com`.
    std::string host;
    health state = health::up;
    /// When it came into this state, on the client's clock and on the calendar.
    time_point since{};
    timestamp wall_since{};
    /// The last failure that counted against it. It stays after recovery.
    std::optional<error> last_error;
};

/// How each service has answered one client, from its first call on. Services fail one at a time,
/// so there is no figure for all of them together. The monitor sends nothing itself: a state
/// changes only when an attempt ends.
///
/// A failure is a network error, a 408, a 5xx, or a timeout of a second or more. A failed sign-in
/// counts against the sign-in service alone. The client remembers the 256 hosts heard from last.
/// The monitor is a cheap handle, usable from any thread, and keeps its client open.
class health_monitor {
public:
    explicit health_monitor(client on) : client_(std::move(on)) {}

    /// Empty until an attempt to `host` has ended. Each Xbox service class names its `host`.
    [[nodiscard]] std::optional<service_health> of(std::string_view host) const;
    /// By host name.
    [[nodiscard]] std::vector<service_health> all() const;

    /// First `all()`, then a service's first state and each change. A reader that falls 1,024
    /// items behind gets `all()` again in their place.
    [[nodiscard]] stream<service_health> changes() const;

private:
    client client_;
};

} // namespace muster
