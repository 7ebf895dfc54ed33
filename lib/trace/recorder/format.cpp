#include "trace/recorder/format.hpp"

#include <boost/json/parse.hpp>
#include <boost/json/value.hpp>

#include <string>

namespace muster::trace {

boost::json::object list_sizes(std::string_view body) {
    boost::json::object sizes;
    boost::system::error_code failure;
    const auto parsed = boost::json::parse(body, failure);
    if (!parsed.is_object()) {
        return sizes;
    }
    for (const auto& outer : parsed.get_object()) {
        if (const auto* const list = outer.value().if_array()) {
            sizes[outer.key()] = list->size();
        } else if (const auto* const members = outer.value().if_object()) {
            for (const auto& inner : *members) {
                if (const auto* const nested = inner.value().if_array()) {
                    sizes[std::string(outer.key()) + '.' + std::string(inner.key())] =
                        nested->size();
                }
            }
        }
    }
    return sizes;
}

} // namespace muster::trace
