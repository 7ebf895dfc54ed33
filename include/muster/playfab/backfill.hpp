#pragma once

#include <muster/playfab/matchmaking.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace muster::playfab {

/// A player whom backfill found, with their team and attributes.
struct newcomer : player {
    newcomer() = default;
    newcomer(player who, match_id found_in) : player(std::move(who)), match(std::move(found_in)) {}

    /// The match that the player was given, and may present when connecting.
    match_id match;
};

enum class backfill_event_type : std::uint8_t {
    ticket_filed,   ///< A new ticket is live, for `players`.
    ticket_adopted, ///< This server's own ticket was found, after a lost reply or a restart.
    ticket_ended,   ///< It was canceled or ran out, without a match.
    matched,        ///< It matched, and `players` are the newcomers.
    seat_released,  ///< `players` did not connect in time. Stop expecting them.
    players_freed,  ///< Another ticket held `players`, and was canceled.
    setback,        ///< `cause` happened, and backfill carries on.
};

[[nodiscard]] std::string_view to_string(backfill_event_type type) noexcept;

/// Something that a backfill did or met.
struct backfill_event {
    backfill_event() = default;

    backfill_event_type type = backfill_event_type::setback;
    /// Empty if there was none.
    backfill_ticket_id ticket;
    std::vector<entity> players;
    std::optional<error> cause;
};

/// The callbacks run one at a time on the client's executor. They may call the backfill, and must
/// neither block nor throw.
struct backfill_options {
    backfill_options() = default;

    /// How many players make the game full: normally the queue's `max_match_size`. By default, as
    /// many as the match has.
    std::optional<std::size_t> seats;
    /// How long a newcomer has until `player_joined`, before the seat is offered again.
    duration seat_hold = std::chrono::seconds(60);
    /// Roster changes within this of the first become one new ticket.
    duration merge_delay = std::chrono::seconds(2);
    /// When a ticket runs out, another is filed.
    std::chrono::seconds give_up_after = default_give_up_after;
    /// The default is PlayFab's published limit.
    std::size_t creates_per_minute = 5;
    /// Say so if the queue has a region rule, and a missing region is refused at once.
    bool needs_region = false;

    /// After a restart: everyone who had a seat, a held one too, in the last `give_up_after` and a
    /// minute. PlayFab finds a ticket only by its players. With these, the one that was left behind
    /// is found even if they have all gone or the game is now full. Each may cost a list call.
    std::vector<entity> earlier_players;

    /// Asked before another server's ticket is canceled because one of our players is in it. That
    /// server may be alive. On false the ticket stays, and backfill tries again later. If empty,
    /// the answer is yes.
    std::function<bool(const entity& blocked)> may_cancel_other_ticket;
    /// How many times running to cancel other tickets, before the backfill fails.
    int max_recoveries = 3;

    std::function<void(const backfill_event&)> on_event;
};

/// Keeps a game full. Tell it who joins and leaves, and await the players that it finds.
///
/// While the game has players and free seats it keeps one live backfill ticket, through roster
/// changes, expiry, lost replies, throttling, and tickets left by a server that crashed. It reads
/// the ticket as `matchmaking_options` say. It knows its own tickets by their `server_details`, so
/// give games that share an address each its own `server_id`.
///
/// Copies are handles, usable from any thread. It gives the executor work until it is closed.
/// Dropping the last handle closes it, but gives the cancel under half a second if that was the
/// client's last handle too; await `close` to be sure.
class backfill {
public:
    /// `game` is the match that the server hosts, as `get_match` gave it. After a restart, put the
    /// players who are there in `game.members`, and set `seats` and `earlier_players`.
    backfill(const matchmaking& service, std::string queue, const match& game,
             server_details server, backfill_options options = {});

    /// A player connected: a newcomer, whose seat is now theirs, or anyone else, who takes one.
    /// An entity alone will do; a team or attributes, if given, replace those known.
    void player_joined(const player& who) const;
    /// Frees the seat, a held one too. Someone who has none is ignored.
    void player_left(const entity& who) const;

    /// Waits for the next newcomer, and gives each once. A full game does not end the wait, since
    /// someone may leave. Fails with `ended` after `close`, or with what backfill cannot get past,
    /// such as a missing queue or a wrong setting. Cancelling the wait loses nobody.
    [[nodiscard]] task<newcomer> next() const;

    /// Everyone who has a seat, held ones included.
    [[nodiscard]] std::vector<player> roster() const;
    /// The ticket that is live, as far as is known.
    [[nodiscard]] std::optional<backfill_ticket_id> ticket() const;

    /// Stops, and waits within the window for the ticket to be canceled. If it matched first,
    /// `next` still gives those newcomers. After a failure the ticket may live until it runs out.
    [[nodiscard]] task<void> close(call_options options = {}) const;

private:
    class handle;
    std::shared_ptr<handle> handle_;
};

} // namespace muster::playfab
