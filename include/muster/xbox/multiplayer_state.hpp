#pragma once

#include <muster/playfab/tickets.hpp>
#include <muster/xbox/session.hpp>
#include <muster/xbox/session_handles.hpp>

#include <boost/json/object.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

/// Which of a `multiplayer_manager`'s two sessions.
enum class session_kind : std::uint8_t {
    lobby, ///< The party: what friends are invited to, and what looks for a match.
    game,
};

/// Who may join a lobby.
enum class joinability : std::uint8_t {
    friends,       ///< Whoever a member follows or invites.
    invite_only,   ///< Whoever is invited.
    between_games, ///< Whoever is invited, but nobody while the lobby has a game.
    closed,        ///< Nobody.
};

/// Someone who has joined a lobby or a game. A reservation does not count.
struct multiplayer_member {
    multiplayer_member() = default;
    bool operator==(const multiplayer_member&) const = default;

    xuid user;
    std::string gamertag;
    /// Whether they are one of this manager's local users.
    bool local = false;
    /// False once they have lost their connection, if the template keeps such members.
    bool active = false;
    /// What their device gave to `set_connection_address`; empty if nothing.
    std::string connection_address;
    /// The team that SmartMatch put them on; empty if none.
    std::string team;
    boost::json::object properties;
};

/// A lobby or a game at one moment.
struct multiplayer_session {
    multiplayer_session() = default;

    /// Null if the user is not a member.
    [[nodiscard]] const multiplayer_member* find(xuid user) const noexcept;

    session_reference reference;
    /// In the order in which they got their seats.
    std::vector<multiplayer_member> members;
    std::size_t max_members = 0;
    /// The first member on the hosting device; empty while there is none.
    xuid host;
    /// Without those that the manager keeps for itself.
    boost::json::object properties;
    /// True from `went_stale` to `recovered`, while this is only the last known state.
    bool stale = false;

    /// Only for a lobby.
    xbox::joinability joinability = xbox::joinability::friends;
    /// Only for a lobby: whether some of its members are in a game, which `join_game` would join.
    bool has_game = false;
    /// Only for a game that this device entered through a PlayFab queue: its teams and server.
    std::optional<playfab::match> playfab_match;
};

/// How far the lobby's search for a match has come.
enum class search_stage : std::uint8_t {
    idle,
    searching, ///< A ticket is being filed, or is waiting.
    joining,   ///< It matched, and the players are gathering.
    measuring, ///< The players are measuring their connections to each other.
};

/// Names a flow that was given to `multiplayer_manager::start`.
using flow_id = number_id<struct flow_id_tag, std::uint64_t>;

enum class multiplayer_event_type : std::uint8_t {
    session_joined,     ///< This device is in `session`. Those who are there now raise no event.
    session_left,       ///< It no longer is; with a `cause` if it did not ask to leave.
    members_joined,     ///< `users` came.
    members_left,       ///< `users` went.
    members_changed,    ///< The properties or the connection address of `users` differ.
    properties_changed, ///< The session's properties differ.
    host_changed,       ///< `users` holds the new host, or is empty.
    went_stale,         ///< Changes to `session` may be missing. Muster is reconnecting.
    recovered,          ///< It is up to date again.
    joinability_changed,
    game_available,  ///< The lobby has a game that this device is not in.
    search_changed,  ///< `multiplayer_manager::search` differs.
    invite_received, ///< `invite` came for the local user in `users`.
    flow_completed,  ///< `flow` has ended; with a `cause` if it failed.
    setback,         ///< Something that no caller awaits failed with `cause`.
};

[[nodiscard]] std::string_view to_string(multiplayer_event_type type) noexcept;

/// Something that a `do_work` found.
struct multiplayer_event {
    multiplayer_event() = default;

    multiplayer_event_type type = multiplayer_event_type::setback;
    session_kind session = session_kind::lobby;
    std::vector<xuid> users;
    std::optional<session_handle> invite;
    flow_id flow;
    std::optional<error> cause;
};

} // namespace muster::xbox
