#pragma once

#include <boost/json/object.hpp>

#include <string_view>

namespace muster::trace {

inline constexpr std::string_view format_name = "muster-trace";
inline constexpr int format_version = 1;

/// The length of each array in the top two levels of a JSON body, by dotted path. It lets the batch
/// rules work on a trace without bodies.
[[nodiscard]] boost::json::object list_sizes(std::string_view body);

} // namespace muster::trace
