#pragma once

#include <muster/client.hpp>
#include <muster/credentials.hpp>
#include <muster/playfab/entity.hpp>

#include <memory>
#include <string>

namespace muster::playfab {

class entity_authorizer;

/// A PlayFab sign-in. It happens on first use and is renewed before its token expires; copies
/// share it. The token goes only to the title's own host.
///
/// If what it was made from cannot be right, such as a title id that is not letters and digits,
/// every call fails unsent with `invalid_request`, naming the mistake.
class credentials : public muster::credentials {
public:
    /// Signs in now, unless that has happened, and gives who this is. Retried.
    [[nodiscard]] task<entity> sign_in(const client& on, call_options options = {}) const;

    /// Ends every call that uses this sign-in with `signed_out`, now and from now on.
    void sign_out() const noexcept;

private:
    friend class entity_authorizer;
    explicit credentials(std::shared_ptr<entity_authorizer> authorizer);
};

/// The title itself, by a developer secret key. For servers and tools; never ship it to players.
[[nodiscard]] credentials title_secret(std::string title_id, std::string secret_key);

/// A game server of `title`. The same `custom_id`, of 32 to 100 characters, is the same server.
/// Unlike a title it gets push notifications and its own rate limits. Signed out with `title`.
[[nodiscard]] credentials game_server(const credentials& title, std::string custom_id);

/// What signing in does for a player whom the title has not seen.
enum class new_account : std::uint8_t { create, refuse };

/// A player, by an id that the game chose. Whoever knows the id can sign in, so keep it secret.
[[nodiscard]] credentials player_with_custom_id(std::string title_id, std::string custom_id,
                                                new_account if_new = new_account::create);

/// A player, by their Xbox sign-in. It is signed out along with `xbox`.
[[nodiscard]] credentials player_with_xbox(std::string title_id, const muster::credentials& xbox,
                                           new_account if_new = new_account::create);

} // namespace muster::playfab
