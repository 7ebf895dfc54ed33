#pragma once

#include <muster/xbox/presence.hpp>

#include "xbox/services/id_json.hpp"

namespace muster::xbox {

BOOST_DESCRIBE_ENUM(presence_state, unknown, online, away, offline)
BOOST_DESCRIBE_ENUM(title_placement, unknown, full, fill, snapped, background)
BOOST_DESCRIBE_ENUM(title_state, unknown, active, inactive, last_seen)
BOOST_DESCRIBE_ENUM(device_type, unknown, scarlett, xbox_one, xbox_360, windows_one_core, win32, pc,
                    windows_8, web, ios, android, nintendo, playstation)
MUSTER_JSON_RULES(device_type, {.member = "xbox_one", .alias = "MCapensis"},
                  {.member = "pc", .key = "PC"}, {.member = "windows_8", .key = "MoLive"},
                  {.member = "ios", .key = "iOS"}, {.member = "playstation", .key = "PlayStation"})

bool read_json(const json::cursor& in, presence_record& out);

} // namespace muster::xbox
