#include <muster/xbox/credentials.hpp>

#include "call/core.hpp"
#include "xbox/auth/authorizer.hpp"

namespace muster::xbox {
namespace {

task<user_claims> claims_of(std::shared_ptr<authorizer> who, std::shared_ptr<call::core> client,
                            call_options options) {
    if (!who) {
        co_return error(errc::signed_out, "these credentials are nobody's");
    }
    if (who->signed_out().is_set()) {
        co_return detail::error_for(detail::wake::signed_out);
    }
    auto claims = co_await who->claims(std::move(client), options);
    co_return claims;
}

} // namespace

credentials::credentials(std::shared_ptr<authorizer> sign_in)
    : muster::credentials(sign_in), sign_in_(std::move(sign_in)) {}

task<user_claims> credentials::claims(const client& on, call_options options) const {
    return detail::guarded(claims_of(sign_in_, detail::access::core_of(on), options));
}

void credentials::sign_out() const noexcept {
    if (sign_in_) {
        sign_in_->signed_out().set();
    }
}

} // namespace muster::xbox
