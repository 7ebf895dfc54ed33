#pragma once

#include <muster/http.hpp>

#include "trace/capture.hpp"
#include "trace/rules/rule_book.hpp"

#include <boost/json/value.hpp>

namespace muster::trace {

/// A request and its reply as another tool captured them, secrets and all.
struct captured_exchange {
    std::uint64_t id = 0;
    timestamp start{};
    micros elapsed{};
    std::string method;
    /// Absolute, or a path if there is a `Host` header.
    std::string url;
    std::string device;
    /// Where the format names the caller.
    std::string user;
    http::headers headers;
    std::string body;
    http::response reply;
};

/// Adds a `Name: value` line. Other text is ignored.
void add_header_line(http::headers& headers, std::string_view line);

/// The headers under `key` in a line of a Muster trace.
[[nodiscard]] http::headers recorded_headers_at(const boost::json::value& line,
                                                std::string_view key);

/// Boils what the readers find down to what the rules need, and drops every secret.
class intake {
public:
    intake(capture& kept, rule_book& rules) : kept_(kept), rules_(rules) {}

    [[nodiscard]] capture& kept() { return kept_; }

    /// Passes over tunnels and other hosts. False if the URL names no host.
    [[nodiscard]] bool add(const captured_exchange& seen);
    /// Takes a line of a Muster trace that `each_trace_line` has checked.
    void add_own(const boost::json::value& line, std::uint64_t id);

private:
    struct request_parts {
        std::string_view host;
        std::string_view method;
        std::string_view target;
        std::string_view rate_class;
        std::string_view body;
        /// As `list_sizes` gives them, or null.
        const boost::json::value* lists = nullptr;
    };
    void keep(traced_call call, const request_parts& request);
    name_id name(std::string_view text);
    name_id quote_limit(std::int64_t requests, std::int64_t seconds);

    capture& kept_;
    rule_book& rules_;
};

} // namespace muster::trace
