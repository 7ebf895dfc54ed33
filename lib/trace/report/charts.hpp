#pragma once

#include "trace/analysis.hpp"

namespace muster::trace {

/// The time that every chart of a page spans.
struct time_axis {
    timestamp start{};
    micros length{};
};

/// The class by which the page colours a call: `ok`, `failed` or `throttled`.
[[nodiscard]] std::string_view outcome_class(const traced_call& call);

// Each gives SVG whose size does not grow with the number of calls.
[[nodiscard]] std::string timeline_chart(call_span calls, const time_axis& axis);
/// The calls in the `period` up to each moment, against `limit`.
[[nodiscard]] std::string rate_chart(call_span calls, micros period, std::size_t limit,
                                     std::size_t peak, const time_axis& axis);
[[nodiscard]] std::string axis_labels(const time_axis& axis);

} // namespace muster::trace
