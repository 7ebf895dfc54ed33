#pragma once

#include "emulator/core/setting.hpp"
#include "emulator/core/world.hpp"

namespace muster::emulator {

// Each adds its area and routes, given its own section of the config. They run in this order,
// under the lock.
void install_xbox(world& shared, const setting& config);
void install_xbox_auth(world& shared, const setting& config);
void install_playfab(world& shared, const setting& config);
void install_multiplayer(world& shared, const setting& config);

} // namespace muster::emulator
