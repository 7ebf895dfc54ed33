#pragma once

#include <muster/rta/message.hpp>
#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/session.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

using handle_id = text_id<struct handle_id_tag>;

enum class handle_type : std::uint8_t {
    unknown,
    activity, ///< The session that a user is playing in, for friends to join.
    invite,   ///< Lets one user in.
    transfer, ///< Lets the members of another session in.
    search,   ///< Lists the session for `search`.
};

/// What a session can be found by.
struct search_attributes {
    search_attributes() = default;

    std::vector<std::string> tags;
    std::map<std::string, std::string> strings;
    std::map<std::string, double> numbers;
};

/// What a query tells of the session behind a handle.
struct session_outline {
    session_outline() = default;

    std::uint32_t members = 0;
    std::uint32_t max_members = 0;
    open_enum<session_visibility> visibility;
    open_enum<session_restriction> join_restriction = session_restriction::none;
    bool closed = false;
};

/// A pointer to a session that carries a right to it. It never changes, and may outlive the
/// session.
struct session_handle {
    session_handle() = default;

    handle_id id;
    open_enum<handle_type> type;
    session_reference target;
    xuid owner;
    title_id title;
    std::optional<timestamp> created_at;

    // Only an invite has these.
    xuid sender;
    xuid invited;
    std::optional<timestamp> expires_at;
    std::string context;

    /// Only a search handle has any.
    search_attributes attributes;

    // Only the results of a query have these.
    std::optional<session_outline> outline;
    boost::json::object session_properties;
};

struct invitation {
    invitation(session_reference to, xuid whom, title_id game)
        : target(std::move(to)), invited(whom), title(game) {}

    session_reference target;
    xuid invited;
    title_id title;
    /// Handed to the invited user's title; at most 256 characters.
    std::string context;
    /// The id of a string in the title's configuration, shown with the invite.
    std::string context_string_id;
};

/// From `session_handles_service::watch_invites`.
struct invite_update {
    invite_update() = default;

    /// An `event` is an invite. The service does not keep those sent between a `gap` and the next
    /// `snapshot`, which only says that the stream is listening.
    rta::kind kind = rta::kind::gap;
    std::optional<session_handle> invite;
};

struct session_search {
    session_search(scid of, std::string session_template)
        : config(std::move(of)), template_name(std::move(session_template)) {}

    scid config;
    std::string template_name;
    /// In the service's subset of OData, such as `numbers/skill gt 3`. Sent as it is.
    std::string filter;
    /// Such as `numbers/skill desc`.
    std::string order_by;
};

/// Handles: the ways in which users find sessions and are let into them. Read or join the session
/// behind one with `sessions_service`.
class session_handles_service {
public:
    static constexpr std::string_view host = "sessiondirectory.xboxlive.com";

    explicit session_handles_service(context user) : user_(std::move(user)) {}

    /// Fails with `not_found` if there is no such handle.
    [[nodiscard]] task<session_handle> get(const handle_id& id, call_options options = {}) const;
    /// Succeeds if the handle is gone already.
    [[nodiscard]] task<void> remove(const handle_id& id, call_options options = {}) const;

    /// Makes `target` the caller's activity, in place of any other, until the caller leaves it.
    [[nodiscard]] task<void> set_activity(const session_reference& target,
                                          call_options options = {}) const;
    /// The activities of those of `users` who have one.
    [[nodiscard]] task<std::vector<session_handle>> get_activities(const scid& config,
                                                                   const std::vector<xuid>& users,
                                                                   call_options options = {}) const;
    /// The activities of the people whom the caller follows.
    [[nodiscard]] task<std::vector<session_handle>>
    get_friends_activities(const scid& config, call_options options = {}) const;

    /// **Not retried** once sent, since each invite notifies its user and no query lists them:
    /// `error::effect` says whether a failed one may have arrived. It reserves no seat.
    [[nodiscard]] task<session_handle> invite(const invitation& what,
                                              call_options options = {}) const;
    /// The invites to `title` that reach the caller from now on. It waits, and fails, as
    /// `rta::connection::subscribe` does.
    [[nodiscard]] task<stream<invite_update>> watch_invites(title_id title,
                                                            call_options options = {}) const;

    /// Lets the members of `origin` join `target`. Fails with `forbidden` if `target` is missing.
    [[nodiscard]] task<session_handle> create_transfer(const session_reference& target,
                                                       const session_reference& origin,
                                                       call_options options = {}) const;

    /// Lists `target`, which needs the `searchable` capability. A session has one search handle.
    [[nodiscard]] task<session_handle> create_search(const session_reference& target,
                                                     const search_attributes& attributes,
                                                     call_options options = {}) const;
    /// At most 100 results. The service allows one search in 15 s.
    [[nodiscard]] task<std::vector<session_handle>> search(const session_search& query,
                                                           call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
