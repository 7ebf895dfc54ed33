#pragma once

#include <muster/client_options.hpp>

namespace muster::tool {

/// Plays a match that loses a player and is refilled, on the emulator, and prints what happens.
/// Throws if a step does not.
void tell_story(client_options options);

} // namespace muster::tool
