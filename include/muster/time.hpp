#pragma once

#include <chrono>

namespace muster {

/// A length of time. Every wait and deadline is measured on a steady clock.
using duration = std::chrono::steady_clock::duration;

/// A moment on the client's steady clock.
using time_point = std::chrono::steady_clock::time_point;

/// A calendar time in UTC. Microseconds, because the services send years that nanoseconds cannot
/// hold.
using timestamp = std::chrono::sys_time<std::chrono::microseconds>;

} // namespace muster
