#pragma once

#include "trace/read/intake.hpp"
#include "trace/read/source.hpp"

#include <functional>

namespace muster::trace {

[[nodiscard]] bool is_muster_trace(std::string_view head);
[[nodiscard]] bool is_xsapi_csv(std::string_view head);

// Each skips a bad record with a warning, and throws `unreadable` if it cannot go on at all.
void read_muster_trace(source& input, intake& calls);
void read_saz(source& input, intake& calls, std::uint64_t inflated_bytes);
void read_har(source& input, intake& calls);
void read_xsapi_csv(source& input, intake& calls);

/// Why a line of a Muster trace cannot be used; empty if it can.
[[nodiscard]] std::string_view fault_of_line(const boost::json::value& line);
/// Visits each sound line of a Muster trace that tells of a call or a socket.
void each_trace_line(source& input, capture& notes,
                     const std::function<void(const boost::json::value&)>& visit);

} // namespace muster::trace
