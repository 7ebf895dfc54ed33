#pragma once

#include <muster/xbox/achievements.hpp>

#include "xbox/services/id_json.hpp"

namespace muster::xbox {

BOOST_DESCRIBE_ENUM(achievement_state, unknown, not_started, in_progress, achieved)
BOOST_DESCRIBE_STRUCT(achievement_requirement, (), (id, current, target))

bool read_json(const json::cursor& in, achievement& out);

} // namespace muster::xbox
