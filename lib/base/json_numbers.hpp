#pragma once

#include <boost/json/value.hpp>

#include <algorithm>
#include <cmath>

namespace muster::detail {

/// Whether `value` can be written as JSON. Boost.JSON reads `1e999` as infinity, which cannot.
[[nodiscard]] inline bool all_numbers_finite(const boost::json::value& value) {
    if (const auto* const items = value.if_array()) {
        return std::all_of(items->begin(), items->end(), all_numbers_finite);
    }
    if (const auto* const fields = value.if_object()) {
        return std::all_of(fields->begin(), fields->end(),
                           [](const auto& field) { return all_numbers_finite(field.value()); });
    }
    return !value.is_double() || std::isfinite(value.get_double());
}

} // namespace muster::detail
