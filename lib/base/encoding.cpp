#include "base/encoding.hpp"

#include <boost/algorithm/hex.hpp>
#include <boost/url/encode.hpp>
#include <boost/url/pct_string_view.hpp>
#include <boost/url/rfc/unreserved_chars.hpp>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <algorithm>
#include <iterator>

namespace muster::detail {
namespace {

const unsigned char* bytes_of(std::string_view text) {
    return reinterpret_cast<const unsigned char*>(text.data());
}

unsigned char* writable_bytes_of(std::string& text) {
    return reinterpret_cast<unsigned char*>(text.data());
}

} // namespace

std::string percent_encode(std::string_view text) {
    if (text == "." || text == "..") {
        return text == "." ? "%2E" : "%2E%2E";
    }
    return boost::urls::encode(text, boost::urls::unreserved_chars);
}

std::optional<std::string> percent_decode(std::string_view text) {
    const auto encoded = boost::urls::make_pct_string_view(text);
    if (!encoded) {
        return std::nullopt;
    }
    return encoded->decode();
}

std::string base64_encode(std::string_view bytes) {
    std::string text(((bytes.size() + 2) / 3 * 4) + 1, '\0');
    const int length =
        EVP_EncodeBlock(writable_bytes_of(text), bytes_of(bytes), static_cast<int>(bytes.size()));
    text.resize(static_cast<std::size_t>(length));
    return text;
}

std::string base64url_encode(std::string_view bytes) {
    auto text = base64_encode(bytes);
    std::ranges::replace(text, '+', '-');
    std::ranges::replace(text, '/', '_');
    std::erase(text, '=');
    return text;
}

std::optional<std::string> base64_decode(std::string_view text) {
    std::string padded(text.substr(0, text.find_last_not_of('=') + 1));
    if (padded.size() % 4 == 1 || padded.find_first_of("= \t\r\n") != std::string::npos) {
        return std::nullopt;
    }
    const auto length = padded.size() * 3 / 4;
    std::ranges::replace(padded, '-', '+');
    std::ranges::replace(padded, '_', '/');
    padded.resize((padded.size() + 3) / 4 * 4, '=');

    std::string bytes(padded.size(), '\0');
    const auto size = static_cast<int>(padded.size());
    if (EVP_DecodeBlock(writable_bytes_of(bytes), bytes_of(padded), size) < 0) {
        return std::nullopt;
    }
    bytes.resize(length);
    return bytes;
}

std::string sha256(std::string_view bytes) {
    std::string digest(SHA256_DIGEST_LENGTH, '\0');
    SHA256(bytes_of(bytes), bytes.size(), writable_bytes_of(digest));
    return digest;
}

std::string hex_encode(std::string_view bytes) {
    std::string text;
    boost::algorithm::hex_lower(bytes.begin(), bytes.end(), std::back_inserter(text));
    return text;
}

} // namespace muster::detail
