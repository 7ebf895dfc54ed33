#include "targets.hpp"

#include "base/time_text.hpp"
#include "call/retry_after.hpp"

namespace muster::fuzz {
namespace {

void check_times(std::string_view text) {
    if (const auto time = detail::parse_iso_time(text)) {
        require(detail::parse_iso_time(detail::format_iso_time(*time)) == time,
                "an ISO time reads back as it was written");
    }
    if (const auto time = detail::parse_http_date(text)) {
        require(detail::parse_http_date(detail::format_http_date(*time)) == time,
                "an HTTP date reads back as it was written");
    }
    if (const auto length = detail::parse_duration(text)) {
        require(*length >= duration::zero() && *length <= std::chrono::days(366),
                "a duration is from zero to a year");
    }
}

} // namespace

bool dates(std::string_view input) {
    const auto lines = lines_of(input);
    http::headers headers;
    headers.add("Retry-After", std::string(lines[0]));
    if (lines.size() > 1) {
        headers.add("Date", std::string(lines[1]));
    }
    for (const auto line : lines) {
        check_times(line);
    }
    const auto wait = call::read_retry_after(headers, timestamp(std::chrono::years(56)));
    require(!wait || (*wait >= duration::zero() && *wait <= call::longest_retry_after),
            "a Retry-After is from zero to a day");
    return wait.has_value();
}

} // namespace muster::fuzz
