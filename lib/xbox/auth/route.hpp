#pragma once

#include <muster/xbox/credentials.hpp>

#include "base/encoding.hpp"
#include "xbox/auth/token_exchange.hpp"

#include <memory>
#include <string>

namespace muster::xbox {

/// One way of getting XSTS tokens. Safe on any thread.
class token_route {
public:
    explicit token_route(token_holder holder) : holder_(std::move(holder)) {}
    virtual ~token_route() = default;

    [[nodiscard]] const token_holder& holder() const noexcept { return holder_; }

    /// A new `issued_token`. If a token service refuses tokens that the route has cached, the
    /// route forgets them, so that asking again starts afresh. The caller keeps the route alive.
    [[nodiscard]] virtual task<call::token_ptr>
    issue(std::shared_ptr<call::core> client, std::string relying_party, std::string sandbox) = 0;

private:
    token_holder holder_;
};

/// Credentials that cache the route's tokens and sign requests by the endpoint list.
[[nodiscard]] credentials credentials_by(std::shared_ptr<token_route> route,
                                         const std::string& sandbox);

/// Tells secrets apart without giving them away.
[[nodiscard]] inline std::string fingerprint(std::string_view secret) {
    return detail::hex_encode(detail::sha256(secret).substr(0, 8));
}

} // namespace muster::xbox
