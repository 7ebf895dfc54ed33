#include "emulator/core/areas.hpp"

namespace muster::emulator {

void install_playfab(world& /*shared*/, const setting& /*config*/) {}

} // namespace muster::emulator
