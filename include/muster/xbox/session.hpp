#pragma once

// The session directory's document, as read.

#include <muster/open_enum.hpp>
#include <muster/time.hpp>
#include <muster/xbox/ids.hpp>
#include <muster/xbox/session_reference.hpp>

#include <boost/json/value.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace muster::xbox {

/// Stands for a member's device. The service derives it from the member's address.
using device_token = text_id<struct device_token_tag>;

enum class session_visibility : std::uint8_t {
    unknown,
    open,         ///< The join and read restrictions decide.
    visible,      ///< Others may read it, but joining takes a reservation.
    members_only, ///< The service's `private`: only members, reserved ones too, read or join.
};

/// Who may join or read an open session without a reservation or an invite.
enum class session_restriction : std::uint8_t {
    unknown,
    none,     ///< Anyone.
    local,    ///< Users on the device of an active member.
    followed, ///< Those, and users whom a member follows.
};

enum class member_status : std::uint8_t {
    reserved, ///< A seat is held for the user, who has not joined yet.
    inactive, ///< Joined and not playing. By default the service removes such a member at once.
    ready,    ///< The title is being started.
    active,   ///< Playing.
};

/// Why a member did not pass initialisation.
enum class initialization_failure : std::uint8_t {
    unknown,
    timeout,
    latency,
    bandwidth_down,
    bandwidth_up,
    network,
    group,   ///< Another member of the same group failed.
    episode, ///< Too few members passed.
};

struct session_member {
    session_member() = default;
    bool operator==(const session_member&) const = default;

    /// Rises in order of arrival. A user who leaves and joins again gets a new one.
    std::uint32_t index = 0;
    xuid user;
    std::string gamertag;
    member_status status = member_status::inactive;
    /// Empty until the member has written an address.
    device_token device;
    /// What the member gave to `session_delta::set_address`.
    std::string address;
    title_id active_title;
    std::optional<timestamp> joined_at;
    /// The initialisation that the member is part of; 0 if none.
    std::uint32_t initialization_episode = 0;
    std::optional<open_enum<initialization_failure>> failure;
    /// The title's own constants and properties.
    boost::json::object constants;
    boost::json::object properties;
};

enum class initialization_stage : std::uint8_t { unknown, joining, measuring, evaluating, failed };

/// How far the members are with joining a matched session and measuring their connections.
struct session_initialization {
    session_initialization() = default;
    bool operator==(const session_initialization&) const = default;

    open_enum<initialization_stage> stage;
    std::optional<timestamp> stage_started_at;
    std::uint32_t episode = 0;
};

enum class matchmaking_status : std::uint8_t {
    unknown,
    searching,
    found,
    expired,
    canceled,
    failed,
};

/// What SmartMatch has written to a ticket's session. It stays there until the next ticket.
struct matchmaking_progress {
    matchmaking_progress() = default;
    bool operator==(const matchmaking_progress&) const = default;

    open_enum<matchmaking_status> status;
    std::string details;
    std::chrono::seconds typical_wait{};
    /// The session to join, once the status is `found`.
    std::optional<session_reference> target;
};

/// One version of a session.
struct session {
    session() = default;
    bool operator==(const session&) const = default;

    /// Null if `user` has neither a seat nor a reservation. The pointer is into `members`.
    [[nodiscard]] const session_member* find(xuid user) const noexcept;
    /// The first member on the host device; null if there is none.
    [[nodiscard]] const session_member* host_member() const noexcept;

    session_reference reference;
    std::string etag;
    /// Change numbers are ordered only within one branch.
    std::string branch;
    std::uint64_t change_number = 0;
    /// The same for the session's whole life.
    std::string correlation_id;
    std::optional<timestamp> started_at;
    /// When the next timeout falls due, by the service's clock.
    std::optional<timestamp> next_timer;

    std::uint32_t max_members = 100;
    open_enum<session_visibility> visibility = session_visibility::open;
    open_enum<session_restriction> join_restriction = session_restriction::none;
    open_enum<session_restriction> read_restriction = session_restriction::none;
    /// Only users with a reservation may join.
    bool closed = false;
    /// Members who leave keep a reservation.
    bool locked = false;
    std::vector<std::string> keywords;
    device_token host;
    /// Best first, after the members have measured their connections.
    std::vector<device_token> host_candidates;
    std::optional<session_initialization> initializing;
    std::optional<matchmaking_progress> matchmaking;

    /// In order of index, reservations included. A large session lists only the caller.
    std::vector<session_member> members;
    /// The index that the next member will get.
    std::uint32_t next_index = 0;

    /// The title's own constants and properties.
    boost::json::object constants;
    boost::json::object properties;
    /// The whole document as it came, for the fields that have no member above.
    boost::json::object document;
};

/// Whether `candidate` should replace `known`: it has a higher change number, or is on another
/// branch. Branches have no order, so pass the one that was read later as `candidate`.
[[nodiscard]] bool is_newer(const session& candidate, const session& known) noexcept;

/// How one member differs between two versions of a session.
struct member_changes {
    member_changes() = default;

    xuid user;
    bool status = false;
    /// The address or the device token.
    bool address = false;
    /// The episode or the failure.
    bool initialization = false;
    /// The names of the properties that were set, changed or erased, in order.
    std::vector<std::string> properties;
};

/// How two versions of a session differ.
struct session_changes {
    session_changes() = default;

    [[nodiscard]] bool empty() const noexcept;

    /// New entries, reservations included. A user who left and came back is in both lists.
    std::vector<session_member> added;
    std::vector<session_member> removed;
    /// A reservation that was claimed shows here, as a change of status.
    std::vector<member_changes> members;
    /// The names of the session's properties that were set, changed or erased, in order.
    std::vector<std::string> properties;
    bool host = false;
    /// A restriction, `closed` or `locked`.
    bool joinability = false;
    /// `initializing` or `host_candidates`.
    bool initialization = false;
    bool matchmaking = false;
};

[[nodiscard]] session_changes compare(const session& before, const session& after);

} // namespace muster::xbox
