#pragma once

#include <muster/xbox/ids.hpp>
#include <muster/xbox/session_reference.hpp>

#include "json/read.hpp"
#include "json/write.hpp"

namespace muster::xbox {

template <class Tag, class Number>
bool read_json(const json::cursor& in, number_id<Tag, Number>& out) {
    Number number = 0;
    const bool good = json::read_into(in, number);
    out = number_id<Tag, Number>(number);
    return good;
}

/// As text, which is what most services take.
template <class Tag, class Number>
boost::json::value write_json(const number_id<Tag, Number>& id, json::style as) {
    return json::write(id.str(), as);
}

BOOST_DESCRIBE_STRUCT(session_reference, (), (config, template_name, name))
MUSTER_JSON_RULES(session_reference, {.member = "config", .key = "scid", .required = true},
                  {.member = "template_name", .required = true},
                  {.member = "name", .required = true})

} // namespace muster::xbox
