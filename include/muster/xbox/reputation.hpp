#pragma once

#include <muster/open_enum.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/session_reference.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

enum class feedback_type : std::uint8_t {
    unknown,
    fair_play_kills_teammates,
    fair_play_cheater,
    fair_play_tampering,
    fair_play_quitter,
    fair_play_kicked,
    fair_play_idler,
    fair_play_unsporting,
    fair_play_leaderboard_cheater,
    fair_play_console_ban_request,
    fair_play_user_ban_request,
    comms_inappropriate_video,
    comms_abusive_voice,
    comms_phishing,
    comms_picture_message,
    comms_spam,
    comms_text_message,
    comms_voice_message,
    user_content_inappropriate_ugc,
    user_content_gamertag,
    user_content_personal_info,
    positive_skilled_player,
    positive_helpful_player,
    positive_high_quality_ugc,
};

struct feedback {
    feedback(xuid about, open_enum<feedback_type> kind, std::string why = {})
        : target(about), type(std::move(kind)), reason(std::move(why)) {}

    xuid target;
    open_enum<feedback_type> type;
    /// For the enforcement team to read.
    std::string reason;
    /// Where it happened.
    std::optional<session_reference> session;
    /// The id of a clip or other resource that shows it.
    std::string evidence_id;
};

/// Reports on players. Feedback counts each time that it arrives, so these calls are **not
/// retried** once sent: `error::effect` says whether a failed one may have counted.
class reputation_service {
public:
    static constexpr std::string_view host = "reputation.xboxlive.com";

    explicit reputation_service(context user) : user_(std::move(user)) {}

    [[nodiscard]] task<void> submit(const feedback& item, call_options options = {}) const;

    /// Always one request, never split, so that one effect describes all of `items`.
    [[nodiscard]] task<void> submit_many(const std::vector<feedback>& items,
                                         call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
