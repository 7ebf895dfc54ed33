#include <muster/xbox/credentials.hpp>

#include "base/encoding.hpp"
#include "base/text.hpp"
#include "xbox/auth/authorizer.hpp"

namespace muster::xbox {
namespace {

class ready_authorizer final : public authorizer {
public:
    ready_authorizer(std::string authorization, xuid user, title_id title)
        : authorization_(std::move(authorization)) {
        claims_.user = user;
        claims_.title = title;
    }

    std::string identity() const override {
        return "xbox:" + (claims_.user.empty()
                              ? detail::hex_encode(detail::sha256(authorization_).substr(0, 8))
                              : claims_.user.str());
    }

    bool serves(std::string_view host) const override {
        return detail::in_domain(host, "xboxlive.com") || host == "playfabapi.com";
    }

    task<call::token_ptr> authorize(std::shared_ptr<call::core> /*client*/, net::request& request,
                                    time_point /*deadline*/) override {
        request.headers.set("Authorization", authorization_);
        co_return call::token_ptr();
    }

    bool on_refusal(call::core& /*client*/, const call::token_ptr& /*used*/,
                    const error& /*refusal*/, bool /*token_refused*/) override {
        return false;
    }

    task<user_claims> claims(std::shared_ptr<call::core> /*client*/,
                             call_options /*options*/) override {
        if (claims_.user.empty()) {
            co_return error(errc::invalid_argument, "the ready header was given no xuid");
        }
        co_return claims_;
    }

private:
    std::string authorization_;
    user_claims claims_;
};

} // namespace

credentials ready_header(std::string authorization, xuid user, title_id title) {
    return credentials(std::make_shared<ready_authorizer>(std::move(authorization), user, title));
}

} // namespace muster::xbox
