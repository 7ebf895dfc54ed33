#pragma once

#include <boost/json/value.hpp>

#include <cstdint>
#include <string_view>

namespace muster::rta {

/// What an item of a live stream is.
enum class kind : std::uint8_t {
    snapshot, ///< The subscription has begun, or begun again. This is the state at that moment.
    event,    ///< Something changed.
    gap,      ///< Events may have been lost.
};

/// Why events may have been lost.
enum class gap_reason : std::uint8_t {
    reconnect, ///< The socket was lost or replaced. A snapshot follows once it is back.
    resync,    ///< The service says that it dropped events. Read the resource again.
    overflow,  ///< The reader fell behind by more than its buffer. Read the resource again.
};

[[nodiscard]] std::string_view to_string(kind value) noexcept;
[[nodiscard]] std::string_view to_string(gap_reason value) noexcept;

/// One item of a subscription.
struct message {
    message() = default;

    rta::kind kind = kind::gap;
    /// As the service sent it. Null in a gap, and in the snapshot of a resource that has none.
    boost::json::value data;
    /// Only a gap has one.
    gap_reason reason = gap_reason::reconnect;
};

} // namespace muster::rta
