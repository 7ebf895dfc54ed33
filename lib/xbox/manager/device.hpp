#pragma once

#include <muster/xbox/multiplayer_manager.hpp>
#include <muster/xbox/sessions.hpp>
#include <muster/xbox/smartmatch.hpp>

#include "call/core.hpp"
#include "xbox/manager/chores.hpp"
#include "xbox/manager/picture.hpp"
#include "xbox/services/job.hpp"

#include <atomic>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace muster::xbox::manager {

struct local_user {
    /// Neither handle keeps the client open.
    local_user(context unowned, std::optional<playfab::matchmaking> unowned_queues)
        : services(std::move(unowned)), queues(std::move(unowned_queues)) {}

    context services;
    std::optional<playfab::matchmaking> queues;
    xuid id;
    title_id title;
    /// Written into each session that the user joins.
    boost::json::object properties;
    stream<invite_update> invites;
    /// The stay in a lobby that the user's activity points to.
    std::uint64_t activity = 0;
};
using user_ptr = std::shared_ptr<local_user>;

/// This device's time in one session, from its first seat there to its last.
struct stay {
    struct seat {
        user_ptr user;
        stream<session_update> updates;
        /// Until then an attempt to join that got no answer may still land.
        time_point unsettled_until = time_point::min();
    };

    session_kind kind = session_kind::lobby;
    std::uint64_t number = 0;
    session current{};
    std::vector<seat> seats{};
    /// Makes the calls that are the whole device's. Never null once there has been a seat.
    user_ptr speaker{};
    /// Why the stay is over; unset while it lasts.
    std::optional<error> ended{};
    bool stale = false;

    /// For a game: false while a search or the lobby may yet turn it down.
    bool admitted = true;
    std::optional<playfab::match> playfab_match{};

    /// For a lobby: the outcomes of searches that have been acted on, or came before the stay.
    std::optional<session_reference> seen_target{};
    playfab::ticket_id seen_ticket{};
    /// For a lobby: someone may have been its last member in the advertised game, and has gone.
    bool advert_in_doubt = false;
};
using stay_ptr = std::shared_ptr<stay>;

/// A seat that was given up, or may have been taken by a failed join, and that the service may
/// still hold.
struct departure {
    user_ptr user;
    session_reference from;
    /// Not before this, so that it comes after any join that is still on its way.
    time_point due = time_point::min();
    int failures = 0;
};

/// This device's part in one search for a match.
struct search {
    stay_ptr lobby{};
    search_stage stage = search_stage::searching;
    /// Withdraw the ticket, but take a match that came first.
    bool cancelled = false;
    /// The game no longer wants a match at all.
    bool abandoned = false;
    /// Why the ticket may still be live.
    std::optional<error> not_withdrawn{};
    std::optional<result<multiplayer_session>> outcome{};
};
using search_ptr = std::shared_ptr<search>;

struct fill_ticket {
    fill_terms terms;
    user_ptr filer;
    hopper queue;
    match_ticket_id id;
};

/// What stands behind a manager. All but `news` and `flows` belongs to `strand`. Work in flight
/// holds it, and it does not keep the client open.
class device {
public:
    device(std::shared_ptr<call::core> on, multiplayer_options with);

    [[nodiscard]] stay_ptr& in(session_kind kind) noexcept {
        return kind == session_kind::lobby ? lobby : game;
    }
    /// Fails unless the game can see such a session.
    [[nodiscard]] result<stay_ptr> need(session_kind kind);
    [[nodiscard]] result<user_ptr> need(xuid user) const;
    [[nodiscard]] std::vector<xuid> user_ids() const;
    [[nodiscard]] search_stage stage() const noexcept;
    [[nodiscard]] multiplayer_session view_of(const stay& place) const;

    /// Takes in a version from a watch. Only a watch knows which of two branches is the later.
    void watched(stay& place, const session_update& update);
    /// Takes in the version that a call gave, unless a later one is known.
    void learned(stay& place, const session& version);

    /// Notes a departure for now, and another for `again` if that is still to come.
    void note_departure(const user_ptr& user, const session_reference& from,
                        time_point again = time_point::min());
    /// For a user who is back in a session. Gives when the last of them would have been due.
    time_point call_off_departures(const local_user& user, const session_reference& from);
    /// Ends a stay, and notes a departure for each seat. The game is told of a `loss`.
    void vacate(const stay_ptr& place, const std::optional<error>& loss = std::nullopt);
    /// Takes a user off the device, and out of its sessions in the same way.
    void dismiss(const user_ptr& user, const std::optional<error>& loss = std::nullopt);
    void abandon_search();
    /// Dismisses everyone, for good.
    void stop(const std::optional<error>& loss);

    /// Shows the game the present state, and wakes whoever is in `next_change`.
    void changed();
    void wake_waiters() noexcept;
    /// Fails only when interrupted. Look again at what you wait for after each.
    [[nodiscard]] task<void> next_change(time_point deadline = detail::never);
    void report(const error& setback, session_kind where = session_kind::lobby);

    const std::shared_ptr<call::core> client;
    const multiplayer_options options;
    const boost::asio::any_io_executor strand;
    outbox news;
    std::atomic<std::size_t> flows = 0;

    /// What this device writes as its address; never empty.
    std::string address;
    std::vector<user_ptr> users;
    stay_ptr lobby;
    stay_ptr game;
    std::uint64_t stays = 0;
    std::vector<departure> departures;
    search_ptr searching;
    std::optional<fill_ticket> fill;
    /// Those who wait for their turn, behind the one whose turn it is.
    std::list<detail::event> line;
    bool doing_upkeep = false;
    bool stopped = false;

private:
    void adopt(stay& place, const session& version);

    detail::event change_;
    picture published_;
};
using device_ptr = std::shared_ptr<device>;

/// An error that the manager finds by itself.
[[nodiscard]] error refusal(condition kind, std::string cause);

template <class T>
[[nodiscard]] result<void> without_value(const result<T>& outcome) {
    return outcome ? result<void>() : result<void>(outcome.error());
}

} // namespace muster::xbox::manager
