#pragma once

#include "emulator/playfab/queue_config.hpp"
#include "emulator/playfab/records.hpp"

namespace muster::emulator::playfab_title {

/// A member as the engine sees one: a value for each of the queue's rules, and a team. Throws a
/// `refusal` if an attribute is mistyped, or is missing and has no default.
[[nodiscard]] matching::player to_player(const member& source, const queue_config& queue,
                                         bool backfill);

} // namespace muster::emulator::playfab_title
