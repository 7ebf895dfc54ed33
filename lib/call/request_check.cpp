#include "call/request_check.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace muster::call {
namespace {

bool is_alphanumeric(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '0' && byte <= '9');
}

bool made_of(std::string_view text, std::string_view marks) {
    return !text.empty() && std::ranges::all_of(text, [marks](char byte) {
        return is_alphanumeric(byte) || marks.find(byte) != std::string_view::npos;
    });
}

bool is_http_token(std::string_view text) { return made_of(text, "-!#$%&'*+.^_`|~"); }

bool is_framing_header(std::string_view name) {
    return std::ranges::any_of(
        std::initializer_list<std::string_view>{"Host", "Content-Length", "Transfer-Encoding",
                                                "Connection", "Upgrade"},
        [name](std::string_view own) { return detail::equals_ignoring_case(name, own); });
}

error malformed(std::string cause) { return {errc::invalid_argument, std::move(cause)}; }

} // namespace

result<void> check_request(const net::request& request) {
    if (!is_http_token(request.method)) {
        return malformed("the method is not a word such as GET");
    }
    if (!made_of(request.host, "-._:[]")) {
        return malformed("the host is not a name or an address");
    }
    const auto needs_escape = [](unsigned char byte) { return byte <= ' ' || byte >= 0x7F; };
    if (!request.target.starts_with('/') || std::ranges::any_of(request.target, needs_escape)) {
        return malformed("the path must start with / and be percent-encoded");
    }
    const auto is_control = [](unsigned char byte) {
        return (byte < ' ' && byte != '\t') || byte == 0x7F;
    };
    for (const auto& [name, value] : request.headers) {
        if (!is_http_token(name)) {
            return malformed("a header's name is empty or holds a space, a colon or a line break");
        }
        if (std::ranges::any_of(value, is_control)) {
            return malformed("header " + name + " holds a line break or other control character");
        }
        if (is_framing_header(name)) {
            return malformed("header " + name + " is written by Muster and cannot be set");
        }
    }
    return {};
}

} // namespace muster::call
