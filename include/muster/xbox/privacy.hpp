#pragma once

#include <muster/open_enum.hpp>
#include <muster/xbox/context.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace muster::xbox {

enum class permission : std::uint8_t {
    unknown,
    communicate_using_text,
    communicate_using_video,
    communicate_using_voice,
    view_target_profile,
    view_target_game_history,
    view_target_video_history,
    view_target_music_history,
    view_target_exercise_info,
    view_target_presence,
    view_target_video_status,
    view_target_music_status,
    view_target_user_created_content,
    play_multiplayer,
    broadcast_with_twitch,
    write_comment,
    share_item,
    share_target_content_to_external_networks,
};

/// A player on another network, who has no xuid.
enum class anonymous_user : std::uint8_t { cross_network_user, cross_network_friend };

using permission_target = std::variant<xuid, anonymous_user>;

enum class denial_reason : std::uint8_t {
    unknown,
    not_allowed,
    missing_privilege,
    privilege_restricts_target,
    block_list_restricts_target,
    mute_list_restricts_target,
    privacy_setting_restricts_target,
    cross_network_user_must_be_friend,
};

struct permission_denial {
    permission_denial() = default;

    open_enum<denial_reason> reason;
    /// The privilege or privacy setting in the way, where the service names it.
    std::string restricted_setting;
};

struct permission_verdict {
    permission_verdict() = default;

    permission_target target;
    open_enum<permission> asked;
    bool allowed = false;
    std::vector<permission_denial> reasons;
};

/// What the signed-in user may do with others. A denial is a successful call: test `allowed`.
class privacy_service {
public:
    static constexpr std::string_view host = "privacy.xboxlive.com";

    explicit privacy_service(context user) : user_(std::move(user)) {}

    [[nodiscard]] task<permission_verdict> check(const open_enum<permission>& asked,
                                                 permission_target target,
                                                 call_options options = {}) const;

    /// Any number of targets, 100 to a request. Gives a verdict for each permission of the first
    /// target, then of the second, and so on. A reply that lacks one is a `bad_reply`.
    [[nodiscard]] task<std::vector<permission_verdict>>
    check_many(std::vector<open_enum<permission>> asked, std::vector<permission_target> targets,
               call_options options = {}) const;

    /// Those whom the signed-in user has blocked.
    [[nodiscard]] task<std::vector<xuid>> get_avoid_list(call_options options = {}) const;
    [[nodiscard]] task<std::vector<xuid>> get_mute_list(call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
