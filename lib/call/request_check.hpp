#pragma once

#include <muster/result.hpp>

#include "net/message.hpp"

namespace muster::call {

/// Refuses text that would change the request's shape on the wire. The error names the part, but
/// never repeats a value, which may be a secret.
[[nodiscard]] result<void> check_request(const net::request& request);

} // namespace muster::call
