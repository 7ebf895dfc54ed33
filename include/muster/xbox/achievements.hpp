#pragma once

#include <muster/id.hpp>
#include <muster/open_enum.hpp>
#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

struct achievement_update;

/// Unique within a service configuration.
using achievement_id = text_id<struct achievement_id_tag>;

enum class achievement_state : std::uint8_t { unknown, not_started, in_progress, achieved };
enum class achievement_type : std::uint8_t { unknown, persistent, challenge };
enum class participation_type : std::uint8_t { unknown, individual, group };
enum class media_type : std::uint8_t { unknown, icon, art };
enum class reward_type : std::uint8_t { unknown, gamerscore, in_app, art };

struct achievement_requirement {
    achievement_requirement() = default;
    bool operator==(const achievement_requirement&) const = default;

    std::string id;
    /// Empty until there is progress.
    std::string current;
    std::string target;
};

struct media_asset {
    media_asset() = default;

    std::string name;
    open_enum<media_type> type;
    std::string url;
};

struct achievement_reward {
    achievement_reward() = default;

    std::string name;
    std::string description;
    open_enum<reward_type> type;
    std::string value;
    std::optional<media_asset> media;
};

struct title_association {
    title_association() = default;

    title_id id;
    std::string name;
};

/// An achievement and one user's progress in it.
struct achievement {
    achievement() = default;

    /// The sum of its gamerscore rewards.
    [[nodiscard]] std::uint32_t gamerscore() const noexcept;

    achievement_id id;
    scid config;
    std::string name;
    std::string description;
    /// To show until it is unlocked.
    std::string locked_description;
    std::vector<title_association> titles;

    open_enum<achievement_state> state;
    std::vector<achievement_requirement> requirements;
    std::optional<timestamp> unlocked_at;

    open_enum<achievement_type> type;
    open_enum<participation_type> participation;
    /// When a challenge can be won.
    std::optional<timestamp> available_from;
    std::optional<timestamp> available_until;
    std::vector<achievement_reward> rewards;
    std::vector<media_asset> media;
    std::vector<std::string> platforms;
    std::string product_id;
    std::string deeplink;
    bool is_secret = false;
    bool is_revoked = false;
};

/// A title in which a user has achievements.
struct title_progress {
    title_progress() = default;

    title_id title;
    scid config;
    std::string name;
    std::string platform;
    std::uint32_t earned_achievements = 0;
    std::uint32_t current_gamerscore = 0;
    std::uint32_t max_gamerscore = 0;
    std::optional<timestamp> last_unlock;
};

enum class achievement_order : std::uint8_t { unordered, title, unlock_time };

struct achievement_query {
    achievement_query() = default;
    achievement_query(title_id title) : titles{title} {}

    /// Empty means all.
    std::vector<title_id> titles;
    std::optional<achievement_type> type;
    bool unlocked_only = false;
    achievement_order order = achievement_order::unordered;
    /// How many to pass over at the start.
    std::uint32_t skip = 0;
    /// How many to ask for in each request.
    std::uint32_t page_size = 100;
};

/// Reads any user's achievements and advances the signed-in user's. The streams fetch a page
/// whenever the reader has used up the last, each under `options`; a page that fails ends the
/// stream with its error.
class achievements_service {
public:
    static constexpr std::string_view host = "achievements.xboxlive.com";

    explicit achievements_service(context user) : user_(std::move(user)) {}

    [[nodiscard]] stream<achievement> list(xuid user, const achievement_query& query = {},
                                           call_options options = {}) const;
    [[nodiscard]] stream<title_progress> list_titles(xuid user, call_options options = {}) const;

    /// Fails with `not_found` if there is no such achievement.
    [[nodiscard]] task<achievement> get(xuid user, const scid& config, const achievement_id& id,
                                        call_options options = {}) const;

    /// Raises the progress to `percent`, from 1 to 100, where 100 unlocks. The service keeps the
    /// highest value, so a repeat is harmless and a lower value succeeds without effect.
    [[nodiscard]] task<void> update(const scid& config, title_id title, const achievement_id& id,
                                    int percent, call_options options = {}) const;

    /// Follows a user's progress live; see <muster/xbox/live.hpp>.
    [[nodiscard]] task<stream<achievement_update>> watch(xuid user, scid config, title_id title,
                                                         call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
