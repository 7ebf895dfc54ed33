#pragma once

#include <muster/limits.hpp>
#include <muster/observe.hpp>
#include <muster/policy.hpp>
#include <muster/throttle.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace muster {

namespace detail {
class clock;
} // namespace detail

namespace net {
class transport;
} // namespace net

/// A client's settings. The defaults suit the live services. A setting that cannot be used makes
/// every call fail with `invalid_request`, naming it.
struct client_options {
    client_options() = default;

    call_policy policy;
    muster::limits limits;
    throttle_options throttle;

    /// Sends every call to this address, such as the emulator's `https://127.0.0.1:8443`. The
    /// `Host` header still names the service; TLS is verified against this address. Plain `http`
    /// is accepted for loopback only.
    std::string endpoint;
    /// A PEM file of certificate authorities to trust besides the system's.
    std::string ca_file;
    /// The same, as PEM text.
    std::string ca_pem;

    /// Tunnels every connection through `http://[user:password@]host[:port]`. If empty, TLS
    /// connections follow `HTTPS_PROXY` and `NO_PROXY`, except those to loopback.
    std::string proxy;
    /// False ignores `HTTPS_PROXY`.
    bool proxy_from_environment = true;
    /// Offers HTTP/2 in the TLS handshake. A server that declines is spoken to in HTTP/1.1.
    bool http2 = true;
    /// A connection that has been idle for longer is not used again, because a firewall or a load
    /// balancer may have forgotten it without a word.
    duration max_idle = std::chrono::seconds(55);

    /// Records every attempt in this file, without secrets. Nothing is recorded if empty.
    std::string trace_file;
    /// Whether the trace holds the bodies of requests and replies too.
    bool trace_bodies = false;

    /// Silent if empty.
    log_hook log;
    attempt_hook on_attempt;

    /// For tests: `testing::manual_clock::attach` and the emulator's `client_options` fill these.
    std::shared_ptr<detail::clock> clock;
    std::shared_ptr<net::transport> transport;
    /// Makes jitter repeatable. Leave it unset in production, or a fleet retries in step.
    std::optional<std::uint64_t> random_seed;
};

} // namespace muster
