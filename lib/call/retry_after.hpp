#pragma once

#include <muster/http.hpp>
#include <muster/time.hpp>

#include <optional>
#include <string_view>

namespace muster::call {

inline constexpr duration longest_retry_after = std::chrono::hours(24);

/// A count of seconds, whole or not, clamped to a day. Anything else is nothing.
[[nodiscard]] std::optional<duration> read_wait_seconds(std::string_view text);

/// The wait that `Retry-After` asks for. A date is read against the reply's `Date`, or against
/// `wall_now` if it has none.
[[nodiscard]] std::optional<duration> read_retry_after(const http::headers& headers,
                                                       timestamp wall_now);

} // namespace muster::call
