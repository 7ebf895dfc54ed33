#pragma once

#include "world.hpp"

namespace muster::simulation {

/// Runs one seed: a storm of work and faults, a calm in which all must come right, and a shutdown.
[[nodiscard]] verdict run_seed(std::uint64_t seed, bool narrated);

} // namespace muster::simulation
