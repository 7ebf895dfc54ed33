#pragma once

#include <muster/xbox/context.hpp>
#include <muster/xbox/social_group.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

/// What the service leaves out is empty or zero.
struct user_profile {
    user_profile() = default;

    xuid user;
    /// The classic form, in ASCII.
    std::string gamertag;
    /// In any script, and not unique without its suffix.
    std::string modern_gamertag;
    std::string modern_gamertag_suffix;
    /// `name#suffix`, or the name alone if it has no suffix.
    std::string unique_modern_gamertag;
    /// What a game shows.
    std::string game_display_name;
    std::string game_picture_url;
    /// What an app shows. The name may be the real one.
    std::string app_display_name;
    std::string app_picture_url;
    std::uint32_t gamerscore = 0;
    /// Any other setting that came, by the service's name for it.
    std::map<std::string, std::string> other_settings;
};

/// Names, pictures and gamerscore.
class profile_service {
public:
    static constexpr std::string_view host = "profile.xboxlive.com";

    explicit profile_service(context user) : user_(std::move(user)) {}

    /// Concurrent calls share requests, 100 users to each. Fails with `not_found` for a user that
    /// the service does not know.
    [[nodiscard]] task<user_profile> get(xuid user, call_options options = {}) const;

    /// Any number of users, 100 to a request. Gives each once, in the order asked, and leaves out
    /// those that the service does not know. If one request fails, the call does.
    [[nodiscard]] task<std::vector<user_profile>> get_many(std::vector<xuid> users,
                                                           call_options options = {}) const;

    /// By classic or unique modern gamertag. Fails with `not_found` if nobody has it.
    [[nodiscard]] task<user_profile> find(std::string_view gamertag,
                                          call_options options = {}) const;

    /// The signed-in user's friends or favourites, in one request.
    [[nodiscard]] task<std::vector<user_profile>> get_group(social_group group,
                                                            call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
