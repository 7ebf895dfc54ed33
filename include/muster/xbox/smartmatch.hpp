#pragma once

#include <muster/xbox/context.hpp>
#include <muster/xbox/session.hpp>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace muster::xbox {

using match_ticket_id = text_id<struct match_ticket_id_tag>;

/// A SmartMatch queue. Only tickets in one hopper match each other.
struct hopper {
    hopper(scid of, std::string hopper_name)
        : config(std::move(of)), name(std::move(hopper_name)) {}

    scid config;
    std::string name;
};

struct match_ticket_request {
    match_ticket_request(hopper in, session_reference party)
        : queue(std::move(in)), ticket_session(std::move(party)) {}

    hopper queue;
    /// Its members at this moment are matched together. Make a new ticket if they change.
    session_reference ticket_session;
    /// Above zero.
    std::chrono::seconds give_up_after{60};
    /// Fill the ticket's session with the players found, in place of making a new one.
    bool preserve_session = false;
    /// For the hopper's rules. They override each member's `matchAttrs` property.
    boost::json::object attributes;
};

struct created_match_ticket {
    created_match_ticket() = default;

    match_ticket_id id;
    std::chrono::seconds typical_wait{};
};

struct match_ticket {
    match_ticket() = default;

    open_enum<matchmaking_status> status;
    std::chrono::seconds typical_wait{};
    bool preserve_session = false;
    session_reference ticket_session;
    std::optional<session_reference> target;
    boost::json::object attributes;
};

struct hopper_statistics {
    hopper_statistics() = default;

    std::string name;
    std::chrono::seconds typical_wait{};
    /// The number of players who are waiting.
    std::uint32_t population = 0;
};

/// SmartMatch. A ticket's progress and result arrive in its session, as `session::matchmaking`, so
/// watch that session; there is no need to poll. An unknown hopper or ticket is `not_found`.
class smartmatch_service {
public:
    static constexpr std::string_view host = "smartmatch.xboxlive.com";

    explicit smartmatch_service(context user) : user_(std::move(user)) {}

    /// **Not retried** once sent: `error::effect` says whether a ticket may exist.
    [[nodiscard]] task<created_match_ticket> create_ticket(const match_ticket_request& request,
                                                           call_options options = {}) const;

    /// `create_ticket`, reconciled: it reads the ticket's session first, and again after a lost
    /// reply, and creates again only if no search has begun. The session does not name the ticket,
    /// so after a lost reply the id is empty, and the ticket cannot be deleted. Fails with
    /// `conflict` if the session is searching already.
    [[nodiscard]] task<created_match_ticket> ensure_ticket(const match_ticket_request& request,
                                                           call_options options = {}) const;

    [[nodiscard]] task<match_ticket> get_ticket(const hopper& queue, const match_ticket_id& id,
                                                call_options options = {}) const;
    /// Succeeds if the ticket is gone already. A match may have come first: the session tells.
    [[nodiscard]] task<void> delete_ticket(const hopper& queue, const match_ticket_id& id,
                                           call_options options = {}) const;

    [[nodiscard]] task<hopper_statistics> get_statistics(const hopper& queue,
                                                         call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
