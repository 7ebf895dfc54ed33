#pragma once

#include <muster/error.hpp>

#include <boost/json/value.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace muster::rta {

/// The statuses of a reply that have a known meaning.
namespace status {
inline constexpr std::uint32_t success = 0;
inline constexpr std::uint32_t unknown_resource = 1;
inline constexpr std::uint32_t subscription_limit = 2;
inline constexpr std::uint32_t no_resource_data = 3;
inline constexpr std::uint32_t throttled = 1001;
inline constexpr std::uint32_t unavailable = 1002;
} // namespace status

enum class frame_type : std::uint8_t { subscribe = 1, unsubscribe = 2, event = 3, resync = 4 };

/// One message from the service.
struct frame {
    frame() = default;

    frame_type type = frame_type::resync;
    /// Of a reply: the request's number, and how it went.
    std::uint32_t sequence = 0;
    std::uint32_t status = 0;
    /// The service's name for a subscription. It holds on one socket only, and may be 0.
    std::uint32_t id = 0;
    /// The snapshot, the event, or the words of a refusal.
    boost::json::value data;
};

/// Nothing for a message of an unknown type or shape. An event whose JSON cannot be read counts as
/// a resync, since its news is lost.
[[nodiscard]] std::optional<frame> parse_frame(std::string_view text, std::size_t depth_limit);

[[nodiscard]] std::string subscribe_request(std::uint32_t sequence, std::string_view uri);
[[nodiscard]] std::string unsubscribe_request(std::uint32_t sequence, std::uint32_t id);

/// The error for a reply that refuses the subscription to `uri`.
[[nodiscard]] error refusal_of(const frame& reply, std::string_view uri);

} // namespace muster::rta
