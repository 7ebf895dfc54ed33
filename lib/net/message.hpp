#pragma once

#include <muster/http.hpp>

#include <compare>
#include <cstdint>
#include <memory>
#include <string>

namespace muster::net {

/// Where a connection goes.
struct origin {
    origin() = default;
    origin(bool use_tls, std::string host_name, std::uint16_t port_number)
        : tls(use_tls), host(std::move(host_name)), port(port_number) {}

    friend bool operator==(const origin&, const origin&) = default;
    friend std::strong_ordering operator<=>(const origin&, const origin&) = default;

    bool tls = true;
    /// A lower-case name, or an address without brackets. TLS is verified against it.
    std::string host;
    std::uint16_t port = 443;
};

/// What to present when the server asks for a certificate. Connections are pooled by the address
/// of this object, so make it once.
struct client_certificate {
    client_certificate() = default;

    /// The certificate first, then its chain.
    std::string chain_pem;
    std::string key_pem;
    std::string key_password;
};

/// A request as a transport sends it. The call layer has checked every part for stray bytes.
struct request {
    request() = default;

    origin destination;
    std::string method;
    /// The `Host` header. It names the service even when `destination` is the emulator.
    std::string host;
    /// Path and query, percent-encoded.
    std::string target;
    /// Without `Host`, `Content-Length` and the connection's own headers: the transport writes
    /// those, and `Accept-Encoding` unless it is here.
    http::headers headers;
    std::string body;
    std::shared_ptr<const client_certificate> certificate;
};

} // namespace muster::net
