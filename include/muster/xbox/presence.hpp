#pragma once

#include <muster/open_enum.hpp>
#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/social_group.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

struct device_update;
struct title_update;

enum class presence_state : std::uint8_t { unknown, online, away, offline };

enum class device_type : std::uint8_t {
    unknown,
    scarlett, ///< Xbox Series X and S.
    xbox_one,
    xbox_360,
    windows_one_core,
    win32,
    pc,
    windows_8,
    web,
    ios,
    android,
    nintendo,
    playstation,
};

enum class title_placement : std::uint8_t { unknown, full, fill, snapped, background };

enum class title_state : std::uint8_t {
    unknown,
    active,
    inactive,
    last_seen, ///< Only from the people service: what an offline user ran last.
};

/// A game or app that is running.
struct title_presence {
    title_presence() = default;
    bool operator==(const title_presence&) const = default;

    title_id id;
    std::string name;
    open_enum<title_placement> placement;
    open_enum<title_state> state;
    std::optional<timestamp> last_modified;
    /// What the title says that the user is doing, in the context's language.
    std::string rich_presence;
};

struct device_presence {
    device_presence() = default;
    bool operator==(const device_presence&) const = default;

    open_enum<device_type> type;
    std::vector<title_presence> titles;
};

/// What an offline user ran last.
struct last_sighting {
    last_sighting() = default;
    bool operator==(const last_sighting&) const = default;

    open_enum<device_type> device;
    title_id title;
    std::string title_name;
    std::optional<timestamp> time;
};

struct presence_record {
    presence_record() = default;
    bool operator==(const presence_record&) const = default;

    /// The title on the first device that runs it, or null. It points into this record.
    [[nodiscard]] const title_presence* find_title(title_id title) const noexcept;

    xuid user;
    open_enum<presence_state> state;
    std::vector<device_presence> devices;
    std::optional<last_sighting> last_seen;
};

/// How much a record holds. Each level adds to the one before.
enum class presence_level : std::uint8_t {
    user,   ///< The state.
    device, ///< The devices.
    title,  ///< Their titles.
    all,    ///< Rich presence.
};

/// Narrows a read of many users. The default narrows nothing.
struct presence_filter {
    presence_filter() = default;

    presence_level level = presence_level::all;
    bool online_only = false;
    bool broadcasting_only = false;
    std::vector<open_enum<device_type>> devices;
    std::vector<title_id> titles;
};

/// One of the title's configured rich presence strings.
struct rich_presence {
    rich_presence(scid of, std::string string_id)
        : config(std::move(of)), id(std::move(string_id)) {}

    scid config;
    std::string id;
    /// The ids of the strings that fill its placeholders.
    std::vector<std::string> parameters;
};

/// What the signed-in user is doing in the calling title.
struct title_activity {
    title_activity() = default;
    title_activity(rich_presence doing) : rich(std::move(doing)) {}

    /// False while the title is in the background.
    bool active = true;
    std::optional<rich_presence> rich;
};

/// The service's answer to `presence_service::set`.
struct presence_lease {
    /// Set the presence again after this long, or it lapses. Empty if the service did not say.
    std::optional<std::chrono::seconds> renew_after = std::nullopt;
};

/// Who is online, on what, and doing what.
class presence_service {
public:
    static constexpr std::string_view host = "userpresence.xboxlive.com";

    explicit presence_service(context user) : user_(std::move(user)) {}

    /// The whole record. Concurrent calls share requests, 1,100 users to each. Fails with
    /// `not_found` for a user who is unknown or hidden from the caller.
    [[nodiscard]] task<presence_record> get(xuid user, call_options options = {}) const;

    /// Any number of users, 1,100 to a request. Gives each once, in the order asked, and leaves out
    /// those who are unknown, hidden or filtered out. If one request fails, the call does.
    [[nodiscard]] task<std::vector<presence_record>> get_many(std::vector<xuid> users,
                                                              const presence_filter& filter = {},
                                                              call_options options = {}) const;

    /// The signed-in user's friends or favourites, in one request.
    [[nodiscard]] task<std::vector<presence_record>> get_group(social_group group,
                                                               const presence_filter& filter = {},
                                                               call_options options = {}) const;

    /// Shows the signed-in user in the calling title. Fails with `forbidden` if the sign-in has no
    /// title.
    [[nodiscard]] task<presence_lease> set(const title_activity& activity = {},
                                           call_options options = {}) const;
    /// Undoes `set`.
    [[nodiscard]] task<void> clear(call_options options = {}) const;

    /// Follows a user's devices live; see <muster/xbox/live.hpp>.
    [[nodiscard]] task<stream<device_update>> watch_devices(xuid user,
                                                            call_options options = {}) const;
    /// Follows live whether a user runs a title; see <muster/xbox/live.hpp>.
    [[nodiscard]] task<stream<title_update>> watch_title(xuid user, title_id title,
                                                         call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
