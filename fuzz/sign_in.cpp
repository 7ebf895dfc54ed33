#include "targets.hpp"

#include <muster/xbox/sign_in.hpp>

#include "xbox/auth/endpoint_list.hpp"
#include "xbox/auth/replies.hpp"

#include <algorithm>

namespace muster::fuzz {
namespace {

bool is_usable_wait(std::chrono::seconds wait) {
    return wait >= std::chrono::seconds(1) && wait <= std::chrono::years(1);
}

bool as_oauth_reply(const http::response& reply) {
    const auto grant = xbox::read_oauth_grant(reply);
    require(!grant || is_usable_wait(grant->expires_in), "a grant lasts from a second to a year");
    const auto offer = xbox::read_device_code_offer(reply);
    require(!offer || (is_usable_wait(offer->expires_in) && is_usable_wait(offer->interval)),
            "a device code is polled neither without pause nor for ever");
    return grant || offer;
}

bool as_endpoint_list(const http::response& reply) {
    const auto list = xbox::endpoint_list::read(reply);
    if (list) {
        const auto* const rule = list->find("social.xboxlive.com", "/users/me?view=all");
        require(rule == nullptr || rule->port == 443, "a rule for another port gives no token");
    }
    return list.has_value();
}

bool as_sign_in_file(std::string_view text) {
    const auto read = xbox::account::parse(text);
    if (read) {
        const auto again = xbox::account::parse(read->serialize());
        require(again && again->serialize() == read->serialize(),
                "a sign-in file reads back as it was written");
    }
    return read.has_value();
}

} // namespace

bool sign_in(std::string_view input) {
    const http::response reply(200, std::string(input));
    const std::array understood{as_oauth_reply(reply),
                                xbox::read_issued_token(reply).has_value(),
                                xbox::read_sisu_tokens(reply).has_value(),
                                xbox::read_own_profile(reply).has_value(),
                                as_endpoint_list(reply),
                                as_sign_in_file(input)};
    return std::ranges::count(understood, true) > 0;
}

} // namespace muster::fuzz
