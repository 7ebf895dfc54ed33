#pragma once

#include <muster/playfab/tickets.hpp>

#include <unordered_map>
#include <vector>

namespace muster::playfab {

/// Who has a seat in the game, and which seats are only held.
class backfill_roster {
public:
    explicit backfill_roster(std::vector<player> present) : players_(std::move(present)) {}

    [[nodiscard]] const std::vector<player>& players() const noexcept { return players_; }

    /// Gives whether a ticket for the roster would now read differently.
    bool join(const player& who);
    /// Gives whether they had a seat.
    bool leave(const entity& who);
    /// Holds a seat for a matched player. One who has a seat only gains what was not known.
    void hold(const player& who, time_point until);
    /// Fills in the team and attributes of one who has a seat, where they were not known.
    void complete(const player& who);

    /// Frees the seats whose time is up, and gives whose they were.
    [[nodiscard]] std::vector<entity> release_due(time_point now);
    [[nodiscard]] time_point next_release() const;

    /// Whether a ticket for `members` offers a seat, on any team, that is in fact taken.
    [[nodiscard]] bool is_oversold_by(const std::vector<player>& members) const;

private:
    [[nodiscard]] player* seat_of(const entity& who);

    std::vector<player> players_;
    std::unordered_map<entity, time_point> held_until_;
};

} // namespace muster::playfab
