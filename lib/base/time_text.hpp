#pragma once

#include <muster/time.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace muster::detail {

/// ISO 8601 with any number of fraction digits, ending in `Z`, an offset, or nothing (UTC).
[[nodiscard]] std::optional<timestamp> parse_iso_time(std::string_view text);
/// `2026-01-01T00:00:00.000Z`, with six fraction digits if three would lose something.
[[nodiscard]] std::string format_iso_time(timestamp time);

/// Any of the three forms that HTTP allows.
[[nodiscard]] std::optional<timestamp> parse_http_date(std::string_view text);
/// `Thu, 01 Jan 2026 00:00:00 GMT`
[[nodiscard]] std::string format_http_date(timestamp time);

/// A number and one of `ms`, `s`, `m`, `h`: `0s`, `250ms`, `1.5s`. Not negative, at most a year.
[[nodiscard]] std::optional<duration> parse_duration(std::string_view text);
/// `250ms` or `1.5s`, to the millisecond.
[[nodiscard]] std::string format_duration(duration length);

} // namespace muster::detail
