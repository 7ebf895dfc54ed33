#pragma once

#include <muster/open_enum.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/presence.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

/// One title on one device.
struct presence_detail {
    presence_detail() = default;
    bool operator==(const presence_detail&) const = default;

    open_enum<device_type> device;
    title_id title;
    open_enum<title_state> state;
    /// The title's name and its rich presence, ready to show.
    std::string presence_text;
    std::string rich_presence_text;
    bool is_primary = false;
    bool is_game = false;
    bool is_broadcasting = false;
};

/// Each is six hexadecimal digits.
struct color_scheme {
    color_scheme() = default;
    bool operator==(const color_scheme&) const = default;

    std::string primary;
    std::string secondary;
    std::string tertiary;
};

/// A user as the signed-in user sees them. What the service leaves out is empty, zero or false.
struct person {
    person() = default;
    bool operator==(const person&) const = default;

    xuid user;
    /// Each is on the other's list.
    bool is_friend = false;
    bool is_favorite = false;
    bool is_followed_by_caller = false;
    bool is_following_caller = false;

    std::string gamertag;
    std::string modern_gamertag;
    std::string modern_gamertag_suffix;
    std::string unique_modern_gamertag;
    std::string display_name;
    std::string real_name;
    std::string picture_url;
    bool use_avatar = false;
    std::uint32_t gamerscore = 0;

    open_enum<presence_state> state;
    std::string presence_text;

    /// With `people_details::presence`.
    std::vector<presence_detail> presence_details;
    /// With `people_details::preferred_color`.
    std::optional<color_scheme> preferred_color;
    /// With `people_details::title_history`. Empty if they have never played that title.
    std::optional<timestamp> last_played;
};

/// What to fetch besides names and relationships.
struct people_details {
    bool presence = true;
    bool preferred_color = false;
    /// The title that `person::last_played` is about.
    title_id title_history{};
};

enum class people_list : std::uint8_t { friends, followed, followers, recommendations };

/// The peoplehub service: relationship, profile and presence in one read. A reply that the service
/// marks as made of defaults, because one behind it failed, is an `unavailable` error.
class people_service {
public:
    static constexpr std::string_view host = "peoplehub.xboxlive.com";

    explicit people_service(context user) : user_(std::move(user)) {}

    /// One of the signed-in user's lists, whole, in one request.
    [[nodiscard]] task<std::vector<person>> get_list(people_list which = people_list::friends,
                                                     people_details details = {},
                                                     call_options options = {}) const;

    /// Any number of users, 100 to a request. Gives each once, in the order asked, and leaves out
    /// those that the service does not know. If one request fails, the call does.
    [[nodiscard]] task<std::vector<person>>
    get_many(std::vector<xuid> users, people_details details = {}, call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
