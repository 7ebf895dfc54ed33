#pragma once

#include "base/runtime.hpp"

#include <string>

namespace muster::xbox::multiplayer {

/// A random GUID in lower case, for names and not for secrets.
[[nodiscard]] std::string new_guid(detail::runtime& source);

} // namespace muster::xbox::multiplayer
