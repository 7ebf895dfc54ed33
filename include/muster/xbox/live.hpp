#pragma once

// The items of the services' `watch` streams.
//
// A `watch` call waits, within its window, until the first snapshot is ready. It fails as
// `rta::connection::subscribe` does, or as the read of the snapshot did. The stream then outlives
// reconnects, and dropping it unsubscribes.
//
// Each item holds the whole state, and how that differs from the item before; the first differs
// from nothing. After a `gap`, which repeats the last known state, the stream reads the state again
// by itself and gives a `snapshot` whose differences are what was missed. So a reader that takes
// the state and a reader that applies the differences both end up right.
//
// A stream ends with an error only if it is refused for good, the user signs out or the client
// closes.

#include <muster/rta/message.hpp>
#include <muster/xbox/achievements.hpp>
#include <muster/xbox/presence.hpp>
#include <muster/xbox/relationships.hpp>
#include <muster/xbox/statistics.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace muster::xbox {

/// From `presence_service::watch_devices`.
struct device_update {
    device_update() = default;

    [[nodiscard]] bool online() const noexcept { return !devices.empty(); }

    rta::kind kind = rta::kind::gap;
    xuid user;
    /// Where the user is signed in.
    std::vector<open_enum<device_type>> devices;
    std::vector<open_enum<device_type>> signed_in;
    std::vector<open_enum<device_type>> signed_out;
};

/// From `presence_service::watch_title`.
struct title_update {
    rta::kind kind = rta::kind::gap;
    xuid user{};
    title_id title{};
    bool running = false;
    bool changed = false;
};

/// From `statistics_service::watch`.
struct statistic_update {
    statistic_update() = default;

    rta::kind kind = rta::kind::gap;
    xuid user;
    /// Empty while the statistic has no value.
    std::optional<statistic> current;
    bool changed = false;
};

/// From `relationships_service::watch`. Each list is in order of XUID.
struct relationship_update {
    relationship_update() = default;

    rta::kind kind = rta::kind::gap;
    std::vector<xuid> friends;
    std::vector<xuid> added;
    std::vector<xuid> removed;
    /// Something about these friends may have changed, such as the favourite mark.
    std::vector<xuid> changed;
    /// Empty until the service has told it since the last snapshot.
    std::optional<std::uint32_t> incoming_requests;
};

/// How far a user is with one achievement.
struct achievement_progress {
    achievement_progress() = default;
    bool operator==(const achievement_progress&) const = default;

    achievement_id id;
    open_enum<achievement_state> state;
    std::vector<achievement_requirement> requirements;
    std::optional<timestamp> unlocked_at;
};

/// From `achievements_service::watch`. Each list is in order of id.
struct achievement_update {
    achievement_update() = default;

    rta::kind kind = rta::kind::gap;
    xuid user;
    std::vector<achievement_progress> achievements;
    std::vector<achievement_progress> changed;
};

} // namespace muster::xbox
