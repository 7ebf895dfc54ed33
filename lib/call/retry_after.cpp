#include "call/retry_after.hpp"

#include "base/text.hpp"
#include "base/time_text.hpp"

#include <algorithm>

namespace muster::call {

std::optional<duration> read_wait_seconds(std::string_view text) {
    text = detail::trim(text);
    if (text.find_first_not_of("0123456789.") != std::string_view::npos) {
        return std::nullopt;
    }
    const auto seconds = detail::parse_number<double>(text);
    if (!seconds) {
        // All digits and still no double: too large for one.
        const bool huge = !text.empty() && text.find('.') == std::string_view::npos;
        return huge ? std::optional(longest_retry_after) : std::nullopt;
    }
    const std::chrono::duration<double> wait(*seconds);
    return wait < longest_retry_after ? std::chrono::round<duration>(wait) : longest_retry_after;
}

std::optional<duration> read_retry_after(const http::headers& headers, timestamp wall_now) {
    const auto text = headers.find("Retry-After");
    if (!text) {
        return std::nullopt;
    }
    if (const auto wait = read_wait_seconds(*text)) {
        return wait;
    }
    const auto until = detail::parse_http_date(*text);
    if (!until) {
        return std::nullopt;
    }
    const auto sent = detail::parse_http_date(headers.find("Date").value_or("")).value_or(wall_now);
    return std::clamp<timestamp::duration>(
        *until - sent, {}, std::chrono::floor<timestamp::duration>(longest_retry_after));
}

} // namespace muster::call
