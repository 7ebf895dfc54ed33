#pragma once

#include <muster/result.hpp>

#include <cstddef>
#include <string>
#include <string_view>

namespace muster::net {

/// The error for a body that passes `limits::body_bytes`.
[[nodiscard]] error body_too_large(std::size_t limit);

/// Undoes gzip, or deflate with or without its zlib wrapper, and stops as soon as the result
/// passes `limit`.
[[nodiscard]] result<std::string> decompress(std::string_view packed, std::size_t limit);

} // namespace muster::net
