#pragma once

// Every player service that a `context` gives.

#include <muster/xbox/achievements.hpp>
#include <muster/xbox/leaderboards.hpp>
#include <muster/xbox/people.hpp>
#include <muster/xbox/presence.hpp>
#include <muster/xbox/privacy.hpp>
#include <muster/xbox/profile.hpp>
#include <muster/xbox/relationships.hpp>
#include <muster/xbox/reputation.hpp>
#include <muster/xbox/statistics.hpp>
