#pragma once

#include <muster/error.hpp>
#include <muster/playfab/entity.hpp>

#include <cstdint>
#include <vector>

namespace muster::playfab {

/// PlayFab's matchmaking error numbers. `code_of` may give others.
enum class service_code : std::int64_t {
    none = 0,
    entity_invalid = 2001,
    player_attributes_invalid = 2002,
    queue_not_found = 2016,
    match_not_found = 2017,
    ticket_not_found = 2018,
    already_joined_ticket = 2028,
    ticket_already_completed = 2029,
    queue_config_invalid = 2031,
    member_profile_invalid = 2032,
    not_enabled = 2035,
    player_attributes_too_large = 2043,
    number_of_players_in_ticket_too_large = 2044,
    attribute_invalid = 2046,
    player_has_not_joined_ticket = 2053,
    rate_limit_exceeded = 2054,
    ticket_membership_limit_exceeded = 2055,
    unauthorized = 2056,
    queue_limit_exceeded = 2057,
    request_type_mismatch = 2058,
    bad_request = 2059,
};

[[nodiscard]] inline service_code code_of(const error& failure) noexcept {
    return static_cast<service_code>(failure.service_error().number);
}

/// The players that `ticket_membership_limit_exceeded` names as being in another ticket. Empty for
/// any other error.
[[nodiscard]] std::vector<entity> blocked_players(const error& failure);

} // namespace muster::playfab
