#include "emulator/core/areas.hpp"
#include "emulator/xbox/accounts.hpp"
#include "emulator/xbox/rate_limits.hpp"
#include "emulator/xbox/rta_hub.hpp"

namespace muster::emulator {

void install_xbox(world& shared, const setting& config) {
    auto& accounts = shared.add<xbox_accounts>(shared);
    shared.add<rate_limits>().enforced = config["rate_limits"].flag();
    shared.add<rta_hub>(shared);
    for (const auto* const gamertag : {"Aster", "Birch", "Cedar", "Dahlia", "Elm", "Fern", "Gorse",
                                       "Hazel", "Iris", "Juniper"}) {
        accounts.add(gamertag);
    }
}

} // namespace muster::emulator
