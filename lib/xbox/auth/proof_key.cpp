#include "xbox/auth/proof_key.hpp"

#include "base/encoding.hpp"

#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/pem.h>

#include <array>
#include <stdexcept>

namespace muster::xbox {
namespace {

template <class T, auto Free>
using openssl_ptr = std::unique_ptr<T, std::integral_constant<decltype(Free), Free>>;

void ensure_openssl(bool succeeded) {
    if (!succeeded) {
        ERR_clear_error();
        throw std::runtime_error("OpenSSL could not work with a P-256 key");
    }
}

std::string padded_to_32(const BIGNUM* number) {
    std::array<unsigned char, 32> bytes{};
    ensure_openssl(BN_bn2binpad(number, bytes.data(), bytes.size()) > 0);
    return {bytes.begin(), bytes.end()};
}

std::string coordinate_of(const EVP_PKEY* key, const char* name) {
    BIGNUM* number = nullptr;
    ensure_openssl(EVP_PKEY_get_bn_param(key, name, &number) == 1);
    const openssl_ptr<BIGNUM, BN_free> owned(number);
    return detail::base64url_encode(padded_to_32(number));
}

bool is_p256(const EVP_PKEY* key) {
    std::array<char, 64> group{};
    return key != nullptr &&
           EVP_PKEY_get_group_name(key, group.data(), group.size(), nullptr) == 1 &&
           std::string_view(group.data()) == SN_X9_62_prime256v1;
}

} // namespace

proof_key::proof_key(EVP_PKEY* owned) : key_(owned, EVP_PKEY_free) {}

proof_key proof_key::generate() {
    proof_key made(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    ensure_openssl(made.key_ != nullptr);
    return made;
}

result<proof_key> proof_key::from_pem(std::string_view pem) {
    const openssl_ptr<BIO, BIO_free> text(
        BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
    // Without this, OpenSSL would ask the terminal for an encrypted key's password.
    const auto no_password = [](char*, int, int, void*) { return -1; };
    proof_key read(text ? PEM_read_bio_PrivateKey(text.get(), nullptr, no_password, nullptr)
                        : nullptr);
    const bool usable = is_p256(read.key_.get());
    ERR_clear_error();
    if (!usable) {
        return error(errc::invalid_argument,
                     "the proof key is not an unencrypted P-256 private key in PEM");
    }
    return read;
}

std::string proof_key::pem() const {
    const openssl_ptr<BIO, BIO_free> text(BIO_new(BIO_s_mem()));
    ensure_openssl(text && PEM_write_bio_PrivateKey(text.get(), key_.get(), nullptr, nullptr, 0,
                                                    nullptr, nullptr) == 1);
    char* first = nullptr;
    const auto size = BIO_get_mem_data(text.get(), &first);
    return {first, static_cast<std::size_t>(size)};
}

boost::json::object proof_key::jwk() const {
    return {{"kty", "EC"},
            {"crv", "P-256"},
            {"alg", "ES256"},
            {"use", "sig"},
            {"x", coordinate_of(key_.get(), OSSL_PKEY_PARAM_EC_PUB_X)},
            {"y", coordinate_of(key_.get(), OSSL_PKEY_PARAM_EC_PUB_Y)}};
}

std::string proof_key::sign(std::string_view bytes) const {
    const openssl_ptr<EVP_MD_CTX, EVP_MD_CTX_free> context(EVP_MD_CTX_new());
    std::array<unsigned char, 80> der{};
    std::size_t size = der.size();
    ensure_openssl(context &&
                   EVP_DigestSignInit(context.get(), nullptr, EVP_sha256(), nullptr, key_.get()) ==
                       1 &&
                   EVP_DigestSignUpdate(context.get(), bytes.data(), bytes.size()) == 1 &&
                   EVP_DigestSignFinal(context.get(), der.data(), &size) == 1);
    const unsigned char* next = der.data();
    const openssl_ptr<ECDSA_SIG, ECDSA_SIG_free> pair(
        d2i_ECDSA_SIG(nullptr, &next, static_cast<long>(size)));
    ensure_openssl(pair != nullptr);
    return padded_to_32(ECDSA_SIG_get0_r(pair.get())) + padded_to_32(ECDSA_SIG_get0_s(pair.get()));
}

} // namespace muster::xbox
