#include "net/url.hpp"

#include "base/text.hpp"

#include <boost/url/ipv4_address.hpp>
#include <boost/url/ipv6_address.hpp>
#include <boost/url/parse.hpp>

namespace muster::net {
namespace {

error bad_url(const std::string& cause) { return {errc::invalid_argument, "the URL " + cause}; }

} // namespace

result<url> parse_url(std::string_view text) {
    namespace urls = boost::urls;
    const auto parsed = urls::parse_uri(text);
    if (!parsed) {
        return bad_url("is not of the form https://host/path, with spaces and other special "
                       "characters percent-encoded");
    }
    const auto scheme = parsed->scheme_id();
    const bool tls = scheme == urls::scheme::https || scheme == urls::scheme::wss;
    if (!tls && scheme != urls::scheme::http && scheme != urls::scheme::ws) {
        return bad_url("must start with https:// or http://");
    }
    if (parsed->has_userinfo()) {
        return bad_url("must not hold a user name or password");
    }
    const auto host = detail::lower_case(std::string_view(parsed->encoded_host()));
    if (host.empty() || host.find('%') != std::string::npos) {
        return bad_url("has no usable host");
    }
    const std::uint16_t usual_port = tls ? 443 : 80;
    const auto port =
        parsed->port().empty() ? usual_port : detail::parse_number<std::uint16_t>(parsed->port());
    if (!port || *port == 0) {
        return bad_url("has a port outside 1 to 65535");
    }

    url parts;
    parts.destination = {tls, host.starts_with('[') ? host.substr(1, host.size() - 2) : host,
                         *port};
    parts.host = *port == usual_port ? host : host + ':' + std::to_string(*port);
    parts.target = parsed->encoded_path().empty() ? "/" : "";
    parts.target += std::string_view(parsed->encoded_target());
    return parts;
}

std::string authority(const origin& where) {
    const bool bracketed = where.host.find(':') != std::string::npos;
    return (bracketed ? '[' + where.host + ']' : where.host) + ':' + std::to_string(where.port);
}

bool is_loopback(std::string_view host) {
    if (const auto address = boost::urls::parse_ipv4_address(host)) {
        return address->is_loopback();
    }
    if (const auto address = boost::urls::parse_ipv6_address(host)) {
        return address->is_loopback();
    }
    return host == "localhost";
}

} // namespace muster::net
