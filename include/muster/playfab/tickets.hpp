#pragma once

#include <muster/id.hpp>
#include <muster/open_enum.hpp>
#include <muster/playfab/entity.hpp>
#include <muster/playfab/server_details.hpp>
#include <muster/time.hpp>

#include <boost/json/value.hpp>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace muster::playfab {

using ticket_id = text_id<struct ticket_id_tag>;
using backfill_ticket_id = text_id<struct backfill_ticket_id_tag>;
using match_id = text_id<struct match_id_tag>;

/// A member of a ticket or a match.
struct player {
    player() = default;
    player(playfab::entity who) : entity(std::move(who)) {}
    player(playfab::entity who, boost::json::object rule_attributes, std::string team_name = {})
        : entity(std::move(who)), attributes(std::move(rule_attributes)),
          team(std::move(team_name)) {}

    friend bool operator==(const player&, const player&) = default;

    playfab::entity entity;
    /// What the queue's rules look at, such as `{"skill": 25}`. Null if there are none.
    boost::json::value attributes;
    /// Empty without teams. Only matches and backfill tickets carry it.
    std::string team;
};

enum class ticket_status : std::uint8_t {
    unknown,
    waiting_for_players, ///< Someone who was invited has not joined yet.
    waiting_for_match,
    waiting_for_server, ///< Matched, and PlayFab is allocating a server.
    matched,            ///< Final.
    canceled,           ///< Final.
};

enum class cancellation_reason : std::uint8_t {
    unknown,
    requested,
    user,
    server,
    timeout, ///< The ticket's `give_up_after` ran out.
    server_allocation_failed,
    ticket_unmatchable, ///< It can never satisfy the queue's rules.
    retry_required,     ///< A new ticket may succeed.
    internal,           ///< A new ticket may succeed.
};

/// PlayFab's word, such as `WaitingForMatch`.
[[nodiscard]] std::string to_string(const open_enum<ticket_status>& status);
[[nodiscard]] std::string to_string(const open_enum<cancellation_reason>& reason);

/// What both kinds of ticket have.
struct ticket_state {
    ticket_state() = default;

    /// Whether it is matched or canceled, and so will not change again.
    [[nodiscard]] bool ended() const noexcept {
        return status == ticket_status::matched || status == ticket_status::canceled;
    }

    std::string queue;
    open_enum<ticket_status> status;
    /// Those who have joined so far.
    std::vector<player> members;
    timestamp created;
    std::chrono::seconds give_up_after{};
    /// Always there once the status is `matched`.
    std::optional<match_id> match;
    std::optional<open_enum<cancellation_reason>> canceled_because;
};

struct ticket : ticket_state {
    ticket() = default;

    ticket_id id;
    entity creator;
    std::vector<entity> invited;
    /// Grows with each change.
    std::optional<std::uint32_t> change_number;
};

struct backfill_ticket : ticket_state {
    backfill_ticket() = default;

    backfill_ticket_id id;
    server_details server;
};

struct match {
    match() = default;

    match_id id;
    std::vector<player> members;
    /// Best first. Only a queue with a region rule gives them.
    std::vector<std::string> region_preferences;
    /// The server that PlayFab allocated, or the one whose backfill ticket was matched.
    std::optional<server_details> server;
    /// Lets the members join one PlayFab lobby.
    std::string arrangement;
};

inline constexpr std::chrono::seconds default_give_up_after{120};

/// A ticket for the signed-in player, alone or as the head of a party.
struct ticket_request {
    explicit ticket_request(std::string queue_name, boost::json::object own_attributes = {})
        : queue(std::move(queue_name)), attributes(std::move(own_attributes)) {}

    std::string queue;
    boost::json::object attributes;
    /// The rest of the party. Matching starts once each has sent a `join_request`.
    std::vector<entity> invited;
    std::chrono::seconds give_up_after = default_give_up_after;
};

/// The signed-in player's answer to an invitation.
struct join_request {
    join_request(std::string queue_name, ticket_id invited_to,
                 boost::json::object own_attributes = {})
        : queue(std::move(queue_name)), ticket(std::move(invited_to)),
          attributes(std::move(own_attributes)) {}

    std::string queue;
    ticket_id ticket;
    boost::json::object attributes;
};

/// A ticket that a server files for players, who stay together.
struct server_ticket_request {
    server_ticket_request(std::string queue_name, std::vector<player> players)
        : queue(std::move(queue_name)), members(std::move(players)) {}

    std::string queue;
    std::vector<player> members;
    std::chrono::seconds give_up_after = default_give_up_after;
};

/// A ticket that seeks more players for a game in progress.
struct backfill_ticket_request {
    backfill_ticket_request(std::string queue_name, std::vector<player> roster,
                            server_details where = {})
        : queue(std::move(queue_name)), members(std::move(roster)), server(std::move(where)) {}

    std::string queue;
    /// Everyone in the game. One without a team may be put on any.
    std::vector<player> members;
    server_details server;
    std::chrono::seconds give_up_after = default_give_up_after;
    /// Say so if the queue has a region rule, and a missing `server.region` is refused unsent.
    bool needs_region = false;
};

enum class resource_type : std::uint8_t { match_ticket_status_change, match_invite };

/// A subscription on a notification connection of your own. The waits of `matchmaking` and
/// `backfill` manage theirs by themselves.
struct subscription_request {
    subscription_request(resource_type kind, std::string resource_id, std::string handle,
                         entity who)
        : type(kind), resource(std::move(resource_id)), connection_handle(std::move(handle)),
          subscriber(std::move(who)) {}

    resource_type type;
    /// `QUEUE|TICKET` for a ticket, `@me` for invitations.
    std::string resource;
    std::string connection_handle;
    entity subscriber;
    std::uint32_t version = 1;
};

} // namespace muster::playfab
