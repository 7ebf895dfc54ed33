#pragma once

#include <muster/rta/message.hpp>
#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/session.hpp>
#include <muster/xbox/session_delta.hpp>
#include <muster/xbox/session_handles.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

/// What a write demands of the session. If that does not hold, it fails with `conflict`, status
/// 412. The fourth mode, "only if unchanged", is `write_synchronized`.
enum class write_mode : std::uint8_t {
    create_new,       ///< It must not exist.
    update_existing,  ///< It must exist.
    update_or_create, ///< Nothing.
};

/// Says what to change in `current`. An empty delta means nothing; an error ends the update with
/// that error. It may be called many times, so it should do nothing but decide.
using session_edit = std::function<result<session_delta>(const session& current)>;

/// Why a stream of session changes is about to end.
enum class session_end : std::uint8_t {
    gone, ///< The session no longer exists.
    left, ///< The user has left it, or was removed.
};

/// From `sessions_service::watch` and `join`.
struct session_update {
    session_update() = default;

    /// A `gap` repeats the last known version, and the `snapshot` after it has what was missed.
    rta::kind kind = rta::kind::gap;
    session current;
    /// Against the item before. The first item differs from an empty session.
    session_changes changes;
    /// Set in the last item only. A session that is `gone` has no members.
    std::optional<session_end> end;
};

struct joined_session {
    joined_session() = default;

    /// As the join left it.
    session current;
    /// As from `watch`. Keep it for as long as the user should keep the seat.
    stream<session_update> updates;
};

/// Which sessions to list. It needs at least one user or a keyword.
struct session_query {
    explicit session_query(scid of) : config(std::move(of)) {}

    scid config;
    /// Empty means every template.
    std::string template_name;
    std::vector<xuid> users;
    std::string keyword;
    std::optional<session_visibility> visibility;
    /// These three widen a query for the caller's own sessions.
    bool include_private = false;
    bool include_reservations = false;
    bool include_inactive = false;
    /// From 1 to 100.
    std::uint32_t max_results = 100;
};

struct session_listing {
    session_listing() = default;

    session_reference reference;
    /// The user whom it was found for, and that user's status in the service's word.
    xuid user;
    std::string status;
    open_enum<session_visibility> visibility;
    std::optional<timestamp> started_at;
    /// The number of members, without reservations.
    std::uint32_t accepted = 0;
};

/// The session directory (MPSD): documents that the players of a game share.
///
/// Any write makes the caller a member, unless it is a `leave`. A write gives the session as it
/// then is, or nothing if it left no session, as when the last member leaves.
class sessions_service {
public:
    static constexpr std::string_view host = session_handles_service::host;

    explicit sessions_service(context user) : user_(std::move(user)) {}

    /// Nothing if there is no such session. An unknown SCID, template or handle is `not_found`.
    [[nodiscard]] task<std::optional<session>> get(const session_reference& which,
                                                   call_options options = {}) const;
    [[nodiscard]] task<std::optional<session>> get(const handle_id& handle,
                                                   call_options options = {}) const;
    [[nodiscard]] task<std::vector<session_listing>> query(const session_query& which,
                                                           call_options options = {}) const;

    /// One write, **not retried** once sent: `error::effect` says whether it may have landed.
    [[nodiscard]] task<std::optional<session>> write(const session_reference& which,
                                                     const session_delta& delta, write_mode mode,
                                                     call_options options = {}) const;
    /// The same for the existing session behind a handle, with the rights that the handle gives.
    [[nodiscard]] task<std::optional<session>>
    write(const handle_id& handle, const session_delta& delta, call_options options = {}) const;
    /// The same, only if the session is still as in `base`. Otherwise it fails with `conflict`, and
    /// `session_in_conflict` has the version that won.
    [[nodiscard]] task<std::optional<session>> write_synchronized(const session& base,
                                                                  const session_delta& delta,
                                                                  call_options options = {}) const;

    /// `write`, reconciled: after a lost reply it reads the session, and writes again only if that
    /// does not show all of `delta`. For values that do not depend on what was there before.
    [[nodiscard]] task<std::optional<session>> ensure_written(const session_reference& which,
                                                              const session_delta& delta,
                                                              write_mode mode,
                                                              call_options options = {}) const;

    /// Reads the session, and writes what `edit` makes of it only if nobody wrote in between. If
    /// somebody did, `edit` gets their version, and so on within the window; then it is `conflict`.
    /// A missing session is `not_found`. A delta that would change nothing is not sent.
    ///
    /// The edit lands at most once. Each write leaves a receipt in the caller's member property
    /// `muster.receipts`, and after a lost reply the session is read to look for it. Where that
    /// cannot tell, as when the caller has lost the seat, the error's effect is `unknown`.
    ///
    /// On g++ 12, name the lambda before the `co_await` statement.
    [[nodiscard]] task<std::optional<session>> update_session(const session_reference& which,
                                                              session_edit edit,
                                                              call_options options = {}) const;
    /// The same from a version that you hold, which saves the first read.
    [[nodiscard]] task<std::optional<session>>
    update_session(const session& known, session_edit edit, call_options options = {}) const;

    /// Opens the user's RTA connection, then joins as an active member in one reconciled write,
    /// which also holds `delta`, and watches the session. All within one window. The member takes
    /// part in initialisation unless `delta` has `join(false)`. If the error's effect is not
    /// `none`, the seat may have been taken.
    [[nodiscard]] task<joined_session> join(const session_reference& which,
                                            const session_delta& delta = session_delta(),
                                            write_mode mode = write_mode::update_or_create,
                                            call_options options = {}) const;
    /// The same through an invite, or an activity, transfer or search handle.
    [[nodiscard]] task<joined_session> join(const handle_id& handle,
                                            const session_delta& delta = session_delta(),
                                            call_options options = {}) const;
    /// Gives up the seat or reservation; reconciled. Succeeds if the caller has none.
    [[nodiscard]] task<void> leave(const session_reference& which, call_options options = {}) const;

    /// The versions of a session that the caller has joined, never an older after a newer; those
    /// that follow closely may be merged. It waits for the first within the window, and fails with
    /// `not_found` if there is no such session and `forbidden` if the caller has not joined it.
    ///
    /// The stream keeps the seat: it writes each new RTA connection to the session, as an active
    /// member, and never brings back a user who has left. It reads when the service signals a
    /// change or a timeout falls due, and once after a minute in case an older write has landed
    /// late. It retries for ever. After the item with `end` it gives `ended`. Dropping it does not
    /// leave the session. The service signals changes only if the template has
    /// `connectionRequiredForActiveMembers`.
    [[nodiscard]] task<stream<session_update>> watch(const session_reference& which,
                                                     call_options options = {}) const;

private:
    context user_;
};

/// The current version of the session, if `failure` is a `write_synchronized` that lost to it.
[[nodiscard]] std::optional<session> session_in_conflict(const session_reference& which,
                                                         const error& failure);

} // namespace muster::xbox
