#pragma once

// The steps that a manager's operations are made of. All run on the device's strand, and need the
// turn unless they say that they take their own.

#include "xbox/manager/device.hpp"
#include "xbox/manager/reserved.hpp"

#include <optional>
#include <string>
#include <vector>

namespace muster::xbox::manager {

// seats.cpp

/// The way into a session.
struct entrance {
    entrance(session_kind as, session_reference to) : kind(as), target(std::move(to)) {}

    session_kind kind;
    session_reference target;
    /// If empty, the session is joined by its name.
    handle_id handle;
    /// Goes in first, if local.
    xuid invited;
    /// Written with the first seat.
    session_delta delta;
    write_mode mode = write_mode::update_or_create;
    /// Whether the users take part in the session's initialisation.
    bool initialize = false;
};

/// Seats every local user, or none. The stay is not yet the device's lobby or game.
[[nodiscard]] task<stay_ptr> enter(device_ptr self, entrance way);
/// Seats one more user beside those who are there.
[[nodiscard]] task<void> seat_beside(device_ptr self, stay_ptr place, user_ptr user,
                                     bool initialize = false);
/// Tries each departure that is due. Fails with the first failure; those that may pass are kept.
[[nodiscard]] task<void> depart(device_ptr self);

/// A reconciled write by `writer`, whose reply the stay learns.
[[nodiscard]] task<void> write(device_ptr self, stay_ptr place, user_ptr writer,
                               session_delta delta);
/// The same by the stay's speaker, synchronized.
[[nodiscard]] task<void> update(device_ptr self, stay_ptr place, session_edit edit);
[[nodiscard]] task<void> refresh(device_ptr self, stay_ptr place, user_ptr reader);

// lobby.cpp

[[nodiscard]] task<void> add_user(device_ptr self, user_ptr user);
[[nodiscard]] task<void> remove_user(device_ptr self, xuid user);
[[nodiscard]] task<multiplayer_session> create_lobby(device_ptr self);
[[nodiscard]] task<multiplayer_session> join_lobby(device_ptr self, handle_id handle);
[[nodiscard]] task<void> leave_lobby(device_ptr self);
[[nodiscard]] task<void> invite(device_ptr self, std::vector<xuid> users);

// game.cpp

/// Takes its own turns.
[[nodiscard]] task<multiplayer_session> join_lobby_game(device_ptr self);
[[nodiscard]] task<multiplayer_session> join_named_game(device_ptr self, std::string name,
                                                        std::vector<xuid> others);
/// Gives false if the advert leads to no game that another member of the lobby is in.
[[nodiscard]] task<bool> join_advertised_game(device_ptr self, stay_ptr lobby, handle_id handle);
[[nodiscard]] task<void> leave_game(device_ptr self);
/// Makes `game` the device's, unless it has been lost already.
[[nodiscard]] result<multiplayer_session> admit(device& self, const stay_ptr& game);
/// Puts `wanted` in the place of `expected`. The lobby then shows whether another came first.
[[nodiscard]] task<void> swap_advert(device_ptr self, stay_ptr lobby, advert expected,
                                     advert wanted);
/// The same, with a new way into `game`, which it gives.
[[nodiscard]] task<advert> advertise(device_ptr self, stay_ptr lobby, stay_ptr game,
                                     advert expected);
[[nodiscard]] task<void> audit_advert(device_ptr self, stay_ptr lobby);

// properties.cpp

[[nodiscard]] task<void> set_properties(device_ptr self, session_kind where,
                                        boost::json::object changes);
[[nodiscard]] task<void> update_properties(device_ptr self, session_kind where, property_edit edit);
[[nodiscard]] task<void> set_member_properties(device_ptr self, xuid user,
                                               boost::json::object changes);
[[nodiscard]] task<void> set_address(device_ptr self, std::string address);
[[nodiscard]] task<void> set_host(device_ptr self, session_kind where, xuid host, xuid expected);
[[nodiscard]] task<void> set_joinability(device_ptr self, joinability who);
[[nodiscard]] task<void> set_auto_fill(device_ptr self, std::optional<match_request> request);

// search.cpp. All take their own turns.

[[nodiscard]] result<void> check_request(const match_request& request);
[[nodiscard]] task<multiplayer_session> find_match(device_ptr self, match_request request);
[[nodiscard]] task<void> cancel_match(device_ptr self);
/// Runs `leaving` in its turn, and then waits until a search that it abandoned is withdrawn.
[[nodiscard]] task<void> leave_and_wind_down(device_ptr self, task<void> leaving);
/// Takes part in the searches that other members start, for as long as the stay lasts.
[[nodiscard]] boost::asio::awaitable<void> follow_searches(device_ptr self, stay_ptr lobby);

// tickets.cpp and admission.cpp. All take their own turns.

/// Keeps a SmartMatch ticket for the lobby's present members until it matches or ends.
[[nodiscard]] task<session_reference> seek_in_hopper(device_ptr self, search_ptr run,
                                                     match_request request, time_point deadline);
/// Files the party's PlayFab ticket, and tells the other members to join it.
[[nodiscard]] task<playfab::match> lead_in_queue(device_ptr self, search_ptr run,
                                                 match_request request);
[[nodiscard]] task<playfab::match> follow_in_queue(device_ptr self, search_ptr run,
                                                   playfab::join_request ticket);
/// Joins a matched session and sees its initialisation through. A device that does not pass that
/// fails with `failed_initialization`.
[[nodiscard]] task<multiplayer_session> enter_match(device_ptr self, search_ptr run,
                                                    session_reference target,
                                                    std::optional<playfab::match> found);
[[nodiscard]] bool failed_initialization(const error& failure) noexcept;

// upkeep.cpp

/// Does the chores from now on, for as long as there is a local user or anything to tidy up.
void start_upkeep(const device_ptr& self);
[[nodiscard]] task<void> withdraw_fill(device_ptr self);

} // namespace muster::xbox::manager
