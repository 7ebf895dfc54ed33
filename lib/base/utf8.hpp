#pragma once

#include <string>
#include <string_view>

namespace muster::detail {

/// `bytes` with U+FFFD for each byte that is not part of a UTF-8 character, so that it can go into
/// JSON.
[[nodiscard]] std::string well_formed_utf8(std::string_view bytes);

} // namespace muster::detail
