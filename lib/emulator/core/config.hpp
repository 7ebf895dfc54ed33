#pragma once

#include <muster/emulator/server.hpp>

#include "emulator/core/setting.hpp"
#include "emulator/core/world.hpp"

namespace muster::emulator {

/// The document that `options` gives or names, or else an empty one, with its version checked.
[[nodiscard]] result<setting> load_config(const server_options& options);
/// Says which config a mistake is in.
[[nodiscard]] error config_error(const server_options& options, const error& mistake);

[[nodiscard]] title_identity read_title(const setting& root);
/// Scripts the listed faults. Every route must be in place.
void read_faults(world& shared, const setting& list);

} // namespace muster::emulator
