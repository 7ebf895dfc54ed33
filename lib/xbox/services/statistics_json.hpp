#pragma once

#include <muster/xbox/statistics.hpp>

#include "xbox/services/id_json.hpp"

namespace muster::xbox {

BOOST_DESCRIBE_ENUM(statistic_type, unknown, integer, real, text)
MUSTER_JSON_RULES(statistic_type, {.member = "real", .key = "Double"},
                  {.member = "text", .key = "String"})

BOOST_DESCRIBE_STRUCT(statistic, (), (name, type, value))
MUSTER_JSON_RULES(statistic, {.member = "name", .alias = "statname"})

} // namespace muster::xbox
