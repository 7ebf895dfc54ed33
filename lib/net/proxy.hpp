#pragma once

#include <muster/client_options.hpp>
#include <muster/result.hpp>

#include "net/message.hpp"
#include "net/socket_settings.hpp"

#include <optional>
#include <string>

namespace muster::net {

/// An HTTP proxy that tunnels with CONNECT.
struct proxy {
    proxy() = default;

    [[nodiscard]] std::string connect_request(const origin& destination) const;
    /// Why `status` in answer to that request means no tunnel.
    [[nodiscard]] error refusal(int status, const origin& destination) const;
    /// `cause`, met on the way to the proxy or through it, as the proxy's failure.
    [[nodiscard]] error blame(const error& cause) const;

    origin address;
    /// The `Proxy-Authorization` value, or empty. A secret.
    std::string authorization;
};

/// Which destinations go through which proxy.
class proxy_rules {
public:
    /// Fails if `options.proxy` is unusable. An unusable `HTTPS_PROXY` fails only the connections
    /// that would have gone through it.
    [[nodiscard]] static result<proxy_rules> make(const client_options& options,
                                                  const socket_settings& settings);

    /// Nothing means a direct connection.
    [[nodiscard]] result<std::optional<proxy>> route(const origin& destination) const;

private:
    std::optional<result<proxy>> proxy_;
    bool from_environment_ = false;
    std::string exceptions_;
};

} // namespace muster::net
