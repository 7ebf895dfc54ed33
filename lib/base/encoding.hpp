#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace muster::detail {

/// Escapes all but letters, digits and `-._~`, so that the text stays one path segment, query
/// value or form value. The segments `.` and `..` are escaped too.
[[nodiscard]] std::string percent_encode(std::string_view text);
[[nodiscard]] std::optional<std::string> percent_decode(std::string_view text);

[[nodiscard]] std::string base64_encode(std::string_view bytes);
/// The URL-safe alphabet, without padding.
[[nodiscard]] std::string base64url_encode(std::string_view bytes);
/// Reads either alphabet, padded or not.
[[nodiscard]] std::optional<std::string> base64_decode(std::string_view text);

/// 32 raw bytes.
[[nodiscard]] std::string sha256(std::string_view bytes);
[[nodiscard]] std::string hex_encode(std::string_view bytes);

} // namespace muster::detail
