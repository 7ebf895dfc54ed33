#include "call/backoff.hpp"

#include <algorithm>
#include <cmath>

namespace muster::call {

duration backoff(duration first, duration cap, int n, double jitter) noexcept {
    constexpr duration shortest = std::chrono::milliseconds(1);
    // In floating point, where a late attempt's doubling cannot overflow.
    const double ticks = std::ldexp(static_cast<double>(std::max(first, shortest).count()),
                                    std::clamp(n - 1, 0, 100)) *
                         (1 + jitter);
    if (ticks >= static_cast<double>(cap.count())) {
        return std::max(cap, shortest);
    }
    return duration(static_cast<duration::rep>(ticks));
}

} // namespace muster::call
