#pragma once

#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

struct relationship_update;

/// Someone on a user's list.
struct relationship {
    relationship() = default;
    bool operator==(const relationship&) const = default;

    xuid user;
    /// Each is on the other's list.
    bool is_friend = false;
    bool is_favorite = false;
    std::vector<std::string> social_networks;
};

enum class relationship_view : std::uint8_t { friends, favorites, legacy_friends };

struct relationship_query {
    /// Whose list. Empty means the signed-in user's.
    xuid owner{};
    relationship_view view = relationship_view::friends;
    /// How many to ask for in each request.
    std::uint32_t page_size = 1000;
};

/// A user's following, and how the signed-in user stands to them.
struct social_summary {
    std::uint32_t following_count = 0;
    std::uint32_t follower_count = 0;
    bool followed_by_caller = false;
    bool following_caller = false;
    bool is_favorite = false;
};

/// Friends lists, as ids. `people_service` gives them with names and presence.
class relationships_service {
public:
    static constexpr std::string_view host = "social.xboxlive.com";

    explicit relationships_service(context user) : user_(std::move(user)) {}

    /// Fetches a page whenever the reader has used up the last, each under `options`. A page that
    /// fails ends the stream with its error.
    [[nodiscard]] stream<relationship> list(relationship_query query = {},
                                            call_options options = {}) const;

    [[nodiscard]] task<social_summary> get_summary(xuid user, call_options options = {}) const;

    /// Follows the signed-in user's list live; see <muster/xbox/live.hpp>.
    [[nodiscard]] task<stream<relationship_update>> watch(call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
