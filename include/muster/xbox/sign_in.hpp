#pragma once

#include <muster/client.hpp>
#include <muster/result.hpp>
#include <muster/xbox/credentials.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

// Credentials sign in on first use, inside that call's window and under its retry policy. Xbox's
// refusals arrive as `banned`, `forbidden`, `signed_out` or `unavailable`, with a plain message and
// the `XErr` in `service_error().number`.

namespace muster::xbox {

/// How a person's Microsoft account becomes an Xbox sign-in.
enum class sign_in_route : std::uint8_t {
    user,  ///< Through your own Entra application. Calls have no title and are not signed.
    title, ///< Through an Xbox title's client id. Calls are made as that title, and are signed.
};

/// The application that a person signs in to.
struct sign_in_options {
    sign_in_options() = default;
    explicit sign_in_options(std::string id, sign_in_route by = sign_in_route::user)
        : client_id(std::move(id)), route(by) {}

    std::string client_id;
    /// For a confidential application only.
    std::string client_secret;
    sign_in_route route = sign_in_route::user;
    std::string sandbox = "RETAIL";
    /// What the title route says that this machine is. Xbox has no type for Linux.
    std::string device_type = "Win32";
    std::string device_version = "10.0.19045";
};

struct account_record;

/// What is kept of a person's sign-in from one run to the next. It holds secrets.
class account {
public:
    account();
    /// For a refresh token that you got elsewhere, such as from a web site's redirect.
    account(sign_in_options options, std::string refresh_token);

    /// Reads what `serialize` wrote. Fails with `errc::file_failed`, saying what is wrong.
    [[nodiscard]] static result<account> parse(std::string_view text);
    /// The text of a sign-in file.
    [[nodiscard]] std::string serialize() const;

    /// Both are empty for an account made from a refresh token.
    [[nodiscard]] xuid user() const noexcept;
    [[nodiscard]] const std::string& gamertag() const noexcept;

private:
    friend struct account_record;
    explicit account(account_record record);

    std::shared_ptr<const account_record> record_;
};

/// A sign-in that waits for a person to enter `user_code` at `verification_uri`.
struct device_code {
    device_code() = default;

    std::string user_code;
    std::string verification_uri;
    /// On the client's clock.
    time_point expires{};

    // For `await_approval`.
    sign_in_options options;
    std::string secret;
    duration interval{};
};

/// Starts a sign-in. Retried.
[[nodiscard]] task<device_code> request_device_code(const client& on, sign_in_options application,
                                                    call_options options = {});

/// Waits until the person has approved, riding out outages, and then signs in to Xbox once, under
/// `options`, to learn who it is. Fails with `signed_out` if they decline or the code expires.
[[nodiscard]] task<account> await_approval(const client& on, device_code code,
                                           call_options options = {});

/// Credentials for an account that you store yourself. Refresh tokens change as they are used, so
/// store what `on_change` is given. It runs on the client's executor, one call at a time.
[[nodiscard]] credentials account_credentials(const account& who,
                                              std::function<void(const account&)> on_change = {});

/// Writes a sign-in file with mode 0600, replacing an earlier one atomically and making its folder
/// if need be. Fails with `errc::file_failed`, and leaves it, if `file` holds anything else.
[[nodiscard]] task<void> save_sign_in(const client& on, std::filesystem::path file,
                                      const account& who);

/// Credentials that keep a sign-in file up to date. Any number of processes may share the file.
/// Fails with `errc::file_failed`, whose condition is `not_found` if the file is missing or empty.
[[nodiscard]] result<credentials> load_sign_in(const std::filesystem::path& file);

/// A publisher's web service, known to Xbox by its Business Partner Certificate.
struct service_options {
    service_options() = default;

    /// The certificate, then its chain.
    std::string certificate_pem;
    std::string key_pem;
    /// If the key is encrypted.
    std::string key_password;
    std::string sandbox = "RETAIL";
};

class service_identity;

/// A service's own credentials, from which those for its players are made.
class service_credentials : public credentials {
public:
    explicit service_credentials(service_options options);

    /// Acts for the player whose game sent you `delegation_token`. All players share the service's
    /// token, and each is signed out separately. Keep the result: it caches the player's tokens.
    [[nodiscard]] credentials on_behalf_of(std::string delegation_token) const;
    /// The same, from an Xbox user token.
    [[nodiscard]] credentials with_user_token(std::string user_token) const;

private:
    explicit service_credentials(std::shared_ptr<service_identity> service);

    std::shared_ptr<service_identity> service_;
};

/// Gives a new token for a relying party and a sandbox, in that order. It is asked again ahead of
/// `not_after` and when a service refuses the token. Calls share one request, so it must end by
/// itself. Its error, or what it throws, fails those calls.
using token_source = std::function<task<xsts_token>(std::string, std::string)>;

struct token_source_options {
    token_source_options() = default;

    /// Whom the services count these calls against, such as the xuid. It keys gates and budgets,
    /// so give each user their own. Not a secret.
    std::string identity = "token-source";
    std::string sandbox = "RETAIL";
    /// The P-256 private key that the tokens are bound to. Without it, requests are not signed.
    std::string proof_key_pem;
};

/// Credentials whose tokens you get yourself. Muster caches them and signs the requests.
[[nodiscard]] credentials from_token_source(token_source source, token_source_options options = {});

static_assert(!std::is_aggregate_v<sign_in_options> && !std::is_aggregate_v<device_code> &&
              !std::is_aggregate_v<service_options> && !std::is_aggregate_v<token_source_options>);

} // namespace muster::xbox
