#pragma once

#include <muster/client.hpp>
#include <muster/credentials.hpp>
#include <muster/result.hpp>
#include <muster/xbox/ids.hpp>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace muster::xbox {

class authorizer;

enum class age_group : std::uint8_t { unknown, child, teen, adult };

/// What a sign-in says of its user. Only `user` is always there.
struct user_claims {
    user_claims() = default;

    xuid user;
    std::string gamertag;
    /// `name#suffix`, in any script.
    std::string unique_modern_gamertag;
    age_group age = age_group::unknown;
    /// By number: 254 is multiplayer, 252 communications and 185 cross-play.
    std::vector<std::uint32_t> privileges;
    /// The title that calls are made as; empty if the sign-in has none.
    title_id title;
};

/// A token for one relying party in one sandbox. It is a secret.
struct xsts_token {
    xsts_token() = default;

    /// The value of an `Authorization` header.
    [[nodiscard]] std::string authorization() const;

    std::string token;
    /// Empty for a service that acts for no user.
    std::string user_hash;
    timestamp not_after = timestamp::max();
    /// Xbox fills these only for the relying party `http://xboxlive.com`.
    user_claims claims;
};

/// An Xbox sign-in. `ready_header` and the functions of <muster/xbox/sign_in.hpp> make one.
class credentials : public muster::credentials {
public:
    /// Nobody: calls carry no token, and `claims` fails with `signed_out`.
    credentials() = default;

    /// Who is signed in. It signs in if that has not happened yet, retried like an idempotent
    /// call, and after that answers from memory. Fails with `invalid_request` for a service that
    /// acts for no user.
    [[nodiscard]] task<user_claims> claims(const client& on, call_options options = {}) const;

    /// The token for `relying_party`, such as your own web service's. Calls made through Muster
    /// need none of this. Cached and retried like `claims`. A ready header gives its one token.
    [[nodiscard]] task<xsts_token> token_for(const client& on, std::string relying_party,
                                             call_options options = {}) const;

    /// The same sign-in in another sandbox, whose name is case-sensitive. The two are signed out
    /// together. A ready header stays in the sandbox that it was issued for.
    [[nodiscard]] credentials in_sandbox(const std::string& sandbox) const;

    /// Ends the calls and streams of these credentials and their copies with `signed_out`, now and
    /// from now on. A sign-in file stays as it is. Safe from any thread, and more than once.
    void sign_out() const noexcept;

private:
    friend class xbox::authorizer;
    explicit credentials(std::shared_ptr<authorizer> sign_in);

    std::shared_ptr<authorizer> sign_in_;
};

/// Credentials that send `authorization`, an `XBL3.0 x=<user hash>;<token>` value, as it is. It is
/// never renewed and requests are not signed. Without `user`, `claims` asks the profile service.
[[nodiscard]] credentials ready_header(std::string authorization, xuid user = {},
                                       title_id title = {});

} // namespace muster::xbox
