#pragma once

#include <openssl/types.h>

#include <chrono>
#include <memory>
#include <string>

namespace muster::test {

/// A certificate and its key, as PEM.
struct identity {
    std::string certificate;
    std::string key;
};

/// A certificate authority made on the spot.
class authority {
public:
    authority();

    /// `names` is a subjectAltName. A negative `life` gives a certificate that has expired.
    [[nodiscard]] identity
    issue(const std::string& names = "IP:127.0.0.1,DNS:localhost,DNS:*.muster.test",
          std::chrono::hours life = std::chrono::hours(24)) const;
    [[nodiscard]] std::string pem() const;

    /// The one that the tests' clients trust.
    [[nodiscard]] static const authority& trusted();

private:
    std::shared_ptr<EVP_PKEY> key_;
    std::shared_ptr<X509> certificate_;
};

} // namespace muster::test
