#include "xbox/auth/replies.hpp"

#include "json/read.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace muster::xbox {
namespace {

/// Keeps a peer's number from overflowing a clock or making a busy loop.
bool read_seconds(const json::cursor& in, std::chrono::seconds& out) {
    const bool good = json::read_into(in, out);
    out = std::clamp<std::chrono::seconds>(out, std::chrono::seconds(1), std::chrono::years(1));
    return good;
}

struct claimed_user {
    std::string hash;
    user_claims claims;

    friend bool read_json(const json::cursor& in, claimed_user& out) {
        std::uint64_t id = 0;
        std::string age;
        std::string privileges;
        const bool good = json::read_required(in["uhs"], out.hash) &&
                          json::read_into(in["xid"], id) &&
                          json::read_into(in["gtg"], out.claims.gamertag) &&
                          json::read_into(in["umg"], out.claims.unique_modern_gamertag) &&
                          json::read_into(in["agg"], age) && json::read_into(in["prv"], privileges);
        out.claims.user = xuid(id);
        out.claims.age = json::same_name(age, "adult")   ? age_group::adult
                         : json::same_name(age, "teen")  ? age_group::teen
                         : json::same_name(age, "child") ? age_group::child
                                                         : age_group::unknown;
        std::istringstream numbers(privileges);
        out.claims.privileges.assign(std::istream_iterator<std::uint32_t>(numbers), {});
        return good;
    }
};

struct own_setting {
    std::string id;
    std::string value;

    friend bool read_json(const json::cursor& in, own_setting& out) {
        return json::read_into(in["id"], out.id) && json::read_into(in["value"], out.value);
    }
};

struct own_profile {
    std::uint64_t id = 0;
    std::vector<own_setting> settings;

    friend bool read_json(const json::cursor& in, own_profile& out) {
        return json::read_required(in["id"], out.id) &&
               json::read_into(in["settings"], out.settings);
    }
};

} // namespace

bool read_json(const json::cursor& in, oauth_grant& out) {
    return json::read_required(in["access_token"], out.access_token) &&
           json::read_into(in["refresh_token"], out.refresh_token) &&
           read_seconds(in["expires_in"], out.expires_in);
}

bool read_json(const json::cursor& in, device_code_offer& out) {
    return json::read_required(in["device_code"], out.device_code) &&
           json::read_required(in["user_code"], out.user_code) &&
           json::read_required(in["verification_uri"], out.verification_uri) &&
           read_seconds(in["expires_in"], out.expires_in) &&
           read_seconds(in["interval"], out.interval);
}

bool read_json(const json::cursor& in, xsts_token& out) {
    const auto claims = in["DisplayClaims"];
    const auto title_claims = claims["xti"];
    std::vector<claimed_user> users;
    std::uint32_t title = 0;
    if (!json::read_required(in["Token"], out.token) ||
        !json::read_required(in["NotAfter"], out.not_after) ||
        !json::read_into(claims["xui"], users) || !json::read_into(title_claims["tid"], title)) {
        return false;
    }
    if (!users.empty()) {
        out.user_hash = std::move(users.front().hash);
        out.claims = std::move(users.front().claims);
    }
    out.claims.title = title_id(title);
    return true;
}

bool read_json(const json::cursor& in, sisu_tokens& out) {
    return json::read_required(in["UserToken"], out.user) &&
           json::read_required(in["TitleToken"], out.title) &&
           json::read_required(in["AuthorizationToken"], out.authorization);
}

result<oauth_grant> read_oauth_grant(const http::response& reply) {
    return json::read<oauth_grant>(reply.body);
}

result<device_code_offer> read_device_code_offer(const http::response& reply) {
    return json::read<device_code_offer>(reply.body);
}

result<xsts_token> read_issued_token(const http::response& reply) {
    return json::read<xsts_token>(reply.body);
}

result<sisu_tokens> read_sisu_tokens(const http::response& reply) {
    return json::read<sisu_tokens>(reply.body);
}

result<user_claims> read_own_profile(const http::response& reply) {
    const auto profiles =
        json::read<std::vector<own_profile>>(reply.body, limits{}.json_depth, "profileUsers");
    if (!profiles) {
        return profiles.error();
    }
    if (profiles->empty()) {
        return error(errc::unreadable_reply, "profileUsers is empty");
    }
    user_claims claims;
    claims.user = xuid(profiles->front().id);
    for (const auto& [id, value] : profiles->front().settings) {
        if (json::same_name(id, "Gamertag")) {
            claims.gamertag = value;
        }
    }
    return claims;
}

} // namespace muster::xbox
