#include "playfab/backfill/roster.hpp"

#include <algorithm>

namespace muster::playfab {

player* backfill_roster::seat_of(const entity& who) {
    const auto found = std::ranges::find(players_, who, &player::entity);
    return found == players_.end() ? nullptr : &*found;
}

bool backfill_roster::join(const player& who) {
    held_until_.erase(who.entity);
    player* const seat = seat_of(who.entity);
    if (seat == nullptr) {
        players_.push_back(who);
        return true;
    }
    const player before = std::exchange(*seat, who);
    complete(before);
    return *seat != before;
}

bool backfill_roster::leave(const entity& who) {
    held_until_.erase(who);
    return std::erase_if(players_, [&who](const player& each) { return each.entity == who; }) > 0;
}

void backfill_roster::hold(const player& who, time_point until) {
    if (seat_of(who.entity) != nullptr) {
        complete(who);
        return;
    }
    players_.push_back(who);
    held_until_[who.entity] = until;
}

void backfill_roster::complete(const player& who) {
    player* const seat = seat_of(who.entity);
    if (seat != nullptr && seat->team.empty()) {
        seat->team = who.team;
    }
    if (seat != nullptr && seat->attributes.is_null()) {
        seat->attributes = who.attributes;
    }
}

std::vector<entity> backfill_roster::release_due(time_point now) {
    std::vector<entity> late;
    for (const auto& each : players_) {
        const auto held = held_until_.find(each.entity);
        if (held != held_until_.end() && held->second <= now) {
            late.push_back(each.entity);
        }
    }
    for (const auto& each : late) {
        leave(each);
    }
    return late;
}

time_point backfill_roster::next_release() const {
    time_point first = time_point::max();
    for (const auto& [who, until] : held_until_) {
        first = std::min(first, until);
    }
    return first;
}

bool backfill_roster::is_oversold_by(const std::vector<player>& members) const {
    return std::ranges::any_of(players_, [this, &members](const player& each) {
        return std::ranges::count(players_, each.team, &player::team) >
               std::ranges::count(members, each.team, &player::team);
    });
}

} // namespace muster::playfab
