#include "emulator/core/areas.hpp"

namespace muster::emulator {

void install_xbox_auth(world& /*shared*/, const setting& /*config*/) {}

} // namespace muster::emulator
