#pragma once

#include <muster/playfab/matchmaking.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/multiplayer_state.hpp>

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace muster::xbox {

/// Another device in a match, and what your own networking measured of the way to it.
struct qos_peer {
    qos_peer() = default;

    /// The first member on that device.
    xuid user;
    std::string connection_address;

    /// Leave it unset if the peer could not be reached.
    std::optional<std::chrono::milliseconds> latency;
    std::uint64_t kbps_down = 0;
    std::uint64_t kbps_up = 0;
};

/// Gives the peers back with their measurements. It runs on the client's executor, and is cancelled
/// if the service stops waiting for it.
using qos_probe = std::function<task<std::vector<qos_peer>>(std::vector<qos_peer>)>;

struct multiplayer_options {
    explicit multiplayer_options(scid of) : config(std::move(of)) {}

    scid config;
    /// Empty means the title of each sign-in. Without either, invites are neither sent nor heard.
    title_id title;
    /// Both need the capabilities `connectivity` and `connectionRequiredForActiveMembers`.
    std::string lobby_template = "lobby";
    std::string game_template = "game";
    /// Whether a session without a host gets one: the service's best candidate after QoS, or else
    /// the member who has been there longest. Turn it off to choose with `set_host`.
    bool elect_host = true;
    /// How long a member who is creating the lobby's game may take, before another does it.
    duration creator_timeout = std::chrono::seconds(15);
    /// Needed for a match whose template has QoS requirements.
    qos_probe measure;
};

enum class matchmaker : std::uint8_t { smartmatch, playfab };

/// What kind of match to look for.
struct match_request {
    explicit match_request(std::string hopper_or_queue, matchmaker service = matchmaker::smartmatch)
        : pool(std::move(hopper_or_queue)), through(service) {}

    /// The SmartMatch hopper or the PlayFab queue.
    std::string pool;
    matchmaker through;
    /// For the whole party. They override each member's own, which are the object in the member
    /// property `matchAttrs`.
    boost::json::object attributes;
    std::chrono::seconds give_up_after{60};
};

/// Is given a session's properties, and returns those to write. A null deletes one. It runs on the
/// client's executor, again after each conflict, and must neither block nor throw.
using property_edit = std::function<boost::json::object(const boost::json::object& current)>;

/// One device's lobby and game. Its local users join and leave both together.
///
/// Each operation is a flow: await it from any thread, or give it to `start` in a game loop. Flows
/// take turns in the order in which they begin. Their calls are retried or reconciled under the
/// client's policy, but for invites, which are sent at most once. A flow that lacks the local user
/// or the session that it needs fails with `invalid_request`, unsent.
///
/// `do_work`, `next_events`, `lobby`, `game` and `search` are for one thread at a time, which need
/// not be one of the client's. What they show changes only in `do_work`.
///
/// Copies are handles. It gives the executor work while it has a local user. Dropping the last
/// handle leaves both sessions if the client stays open; await `remove_local_user` to be sure.
class multiplayer_manager {
public:
    /// The most flows that may be under way. One more fails with `throttled`.
    static constexpr std::size_t flow_limit = 256;

    multiplayer_manager(client owner, multiplayer_options options);

    /// Starts to listen for the user's invites, and seats them in the lobby and the game, if any.
    /// `queues` is the same player's PlayFab sign-in, which a search in a PlayFab queue needs of
    /// every member. Fails with `invalid_request` if the user has been added already.
    [[nodiscard]] task<void>
    add_local_user(const context& user,
                   const std::optional<playfab::matchmaking>& queues = std::nullopt) const;
    /// The user leaves both sessions, as in `leave_lobby`.
    [[nodiscard]] task<void> remove_local_user(xuid user) const;

    /// Opens a new lobby that friends may join, and then leaves the old lobby and game.
    [[nodiscard]] task<multiplayer_session> create_lobby() const;
    /// Accepts an invite, or joins a friend by their activity handle. Only then does it leave the
    /// old lobby and game. If the new lobby has a game it joins that too, or raises `setback`.
    [[nodiscard]] task<multiplayer_session> join_lobby(handle_id handle) const;
    /// Leaves the lobby and the game, and ends a search. Even if it fails this device is out, and
    /// goes on trying to tell the service.
    [[nodiscard]] task<void> leave_lobby() const;

    /// Invites users to the lobby. It tries them all, and fails with the first failure.
    [[nodiscard]] task<void> invite(std::vector<xuid> users) const;
    [[nodiscard]] task<void> set_joinability(joinability who) const;

    /// Joins the lobby's game, or creates it if there is none. Members who call it at once end up
    /// in the same game. Fails with `conflict` during a search.
    [[nodiscard]] task<multiplayer_session> join_game() const;
    /// Joins or creates the game of this name, and reserves seats in it for `others`. It becomes
    /// the lobby's game if that has none. Fails with `conflict` in another game or during a search.
    [[nodiscard]] task<multiplayer_session> join_game(std::string name,
                                                      std::vector<xuid> others = {}) const;
    /// Leaves the game and ends a search. It fails as `leave_lobby` does.
    [[nodiscard]] task<void> leave_game() const;

    /// Finds a game for the whole lobby. The other members' managers follow by themselves. Fails
    /// with `timeout` after `give_up_after`, and with `conflict` in a game or during a search.
    /// Cancelling the wait is `cancel_match`.
    [[nodiscard]] task<multiplayer_session> find_match(match_request request) const;
    /// Withdraws this device's ticket, so that `find_match` fails with `cancelled`. If the ticket
    /// matched first, the match is joined after all. Fails with `invalid_request` if the SmartMatch
    /// ticket is another member's.
    [[nodiscard]] task<void> cancel_match() const;
    /// Has SmartMatch fill the game's free seats from now on, whoever leaves; with nothing, stops
    /// that. A PlayFab queue is refused, since only a server may backfill there.
    [[nodiscard]] task<void> set_auto_fill(std::optional<match_request> request) const;

    /// Writes only these properties; a null deletes one. The last writer of each wins. It refuses
    /// `Joinability`, `GameSessionTransferHandle` and names that start with `muster.`.
    [[nodiscard]] task<void> set_properties(session_kind where, boost::json::object changes) const;
    /// A synchronized write: it lands at most once, and only on the properties that `edit` was
    /// given.
    [[nodiscard]] task<void> update_properties(session_kind where, property_edit edit) const;
    /// Writes a local user's own properties in both sessions, and in those that they join later.
    [[nodiscard]] task<void> set_member_properties(xuid user, boost::json::object changes) const;
    /// Tells the other members, now and in later sessions, how your networking reaches this device.
    /// The service tells devices apart by it, so no two may give the same.
    [[nodiscard]] task<void> set_connection_address(std::string address) const;
    /// Makes a member's device the host, provided that the host is still `expected` (empty for
    /// none). Fails with `conflict` if it is not, and with `not_found` if there is no such member.
    [[nodiscard]] task<void> set_host(session_kind where, xuid host, xuid expected) const;

    /// Runs a flow in the background. Its end is a `flow_completed` event with this id.
    flow_id start(task<void> flow) const;
    flow_id start(task<multiplayer_session> flow) const;

    /// Applies what has arrived, the work of every ended flow included, and says what changed. The
    /// events last until the next call. With nothing to do it takes no lock and allocates nothing.
    std::span<const multiplayer_event> do_work() const;
    /// For coroutines: waits until `do_work` has events, and gives them. Fails only with
    /// `cancelled`, as when the last handle is dropped.
    [[nodiscard]] task<std::vector<multiplayer_event>> next_events() const;

    /// Null while this device is not in one. It lasts until the next `do_work`.
    [[nodiscard]] const multiplayer_session* lobby() const noexcept;
    [[nodiscard]] const multiplayer_session* game() const noexcept;
    [[nodiscard]] search_stage search() const noexcept;

private:
    class state;
    std::shared_ptr<state> state_;
};

} // namespace muster::xbox
