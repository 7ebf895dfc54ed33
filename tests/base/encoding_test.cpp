#include "base/encoding.hpp"

#include "base/text.hpp"
#include "base/utf8.hpp"
#include "support/catch.hpp"

namespace muster::detail {
namespace {

TEST_CASE("user text stays one path segment") {
    CHECK(percent_encode("a b#/)é~") == "a%20b%23%2F%29%C3%A9~");
    CHECK(percent_encode("..") == "%2E%2E");
    CHECK(percent_decode("a%20b%23+") == "a b#+");
    CHECK_FALSE(percent_decode("%2"));
}

TEST_CASE("base64 gives RFC 4648's answers") {
    CHECK(base64_encode("fooba") == "Zm9vYmE=");
    CHECK(base64url_encode("\xfb\xff") == "-_8");
    CHECK(base64_decode("Zm9vYg==") == "foob");
    CHECK(base64_decode("-_8") == "\xfb\xff");
    CHECK(base64_decode("") == "");
    CHECK_FALSE(base64_decode("Zm9v!A=="));
}

TEST_CASE("sha256 gives FIPS 180's answer") {
    CHECK(hex_encode(sha256("abc")) ==
          "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("a host is in a domain only at a label boundary") {
    CHECK(in_domain("profile.xboxlive.com", "xboxlive.com"));
    CHECK(in_domain("XboxLive.com", "xboxlive.com"));
    CHECK_FALSE(in_domain("notxboxlive.com", "xboxlive.com"));
    CHECK_FALSE(in_domain("xboxlive.com.example.test", "xboxlive.com"));
}

TEST_CASE("a peer's text becomes one line and is cut between characters") {
    CHECK(printable("a\r\nb\x1b") == "a  b ");
    CHECK(printable("aé", 2) == "a...");
}

TEST_CASE("bytes that are not UTF-8 are replaced, and the rest is kept") {
    CHECK(well_formed_utf8("aé€😀") == "aé€😀");
    CHECK(well_formed_utf8("a\xff-\xc3-\xe2\x82") == "a\uFFFD-\uFFFD-\uFFFD\uFFFD");
    CHECK(well_formed_utf8("\xed\xa0\x80") == "\uFFFD\uFFFD\uFFFD");
}

} // namespace
} // namespace muster::detail
