#pragma once

#include <muster/result.hpp>

#include <boost/json/object.hpp>

#include <memory>
#include <string>
#include <string_view>

struct evp_pkey_st;

namespace muster::xbox {

/// The ECDSA P-256 key that tokens are bound to and requests are signed with. Safe on any thread.
/// OpenSSL fails here only when it is out of memory or entropy, and that throws.
class proof_key {
public:
    [[nodiscard]] static proof_key generate();
    [[nodiscard]] static result<proof_key> from_pem(std::string_view pem);

    [[nodiscard]] std::string pem() const;
    /// The public half, as the token services take it.
    [[nodiscard]] boost::json::object jwk() const;
    /// r and s over the SHA-256 of `bytes`, 32 bytes each.
    [[nodiscard]] std::string sign(std::string_view bytes) const;

private:
    explicit proof_key(evp_pkey_st* owned);

    std::shared_ptr<evp_pkey_st> key_;
};

} // namespace muster::xbox
