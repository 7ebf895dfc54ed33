#pragma once

#include <cstdint>

namespace muster::xbox {

/// Some of the people that a user knows.
enum class social_group : std::uint8_t { friends, favorites };

} // namespace muster::xbox
