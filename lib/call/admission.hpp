#pragma once

#include "call/call_state.hpp"

namespace muster::call {

/// Holds a call until it may make its next attempt. A failure is the call's outcome.
[[nodiscard]] task<void> admit(call_state& state);

} // namespace muster::call
