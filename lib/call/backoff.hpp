#pragma once

#include <muster/time.hpp>

namespace muster::call {

/// The wait before retry `n`, counted from 1: `first`·2ⁿ⁻¹·(1 + `jitter`), at most `cap` and at
/// least a millisecond. `jitter` is in [0, 1).
[[nodiscard]] duration backoff(duration first, duration cap, int n, double jitter) noexcept;

} // namespace muster::call
