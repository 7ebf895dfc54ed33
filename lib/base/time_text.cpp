#include "base/time_text.hpp"

#include "base/text.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <iomanip>
#include <locale>
#include <sstream>

namespace muster::detail {
namespace {

namespace chrono = std::chrono;

constexpr std::string_view decimal_digits = "0123456789";

std::optional<timestamp> from_calendar(const std::tm& parts) {
    const chrono::year_month_day date(chrono::year(parts.tm_year + 1900),
                                      chrono::month(static_cast<unsigned>(parts.tm_mon + 1)),
                                      chrono::day(static_cast<unsigned>(parts.tm_mday)));
    if (!date.ok() || parts.tm_hour > 23 || parts.tm_min > 59 || parts.tm_sec > 60) {
        return std::nullopt;
    }
    return chrono::sys_days(date) + chrono::hours(parts.tm_hour) + chrono::minutes(parts.tm_min) +
           chrono::seconds(parts.tm_sec);
}

/// A zone can carry the last day of 9999, which services send for "never", into a year of five
/// digits that could be written but not read back.
timestamp within_four_digit_years(timestamp time) {
    constexpr timestamp first = chrono::sys_days(chrono::year(0) / 1 / 1);
    constexpr timestamp past_last = chrono::sys_days(chrono::year(10000) / 1 / 1);
    return std::clamp(time, first, past_last - timestamp::duration(1));
}

std::tm to_calendar(timestamp time) {
    return fmt::gmtime(
        std::time_t{chrono::floor<chrono::seconds>(time).time_since_epoch().count()});
}

/// Whether `text` is `shape` with a digit for each `0`.
bool has_shape(std::string_view text, std::string_view shape) {
    return std::ranges::equal(text, shape, [](char given, char wanted) {
        return wanted == '0' ? given >= '0' && given <= '9' : given == wanted;
    });
}

int digits_at(std::string_view text, std::size_t start, std::size_t count) {
    return parse_number<int>(text.substr(start, count)).value_or(0);
}

std::optional<chrono::minutes> parse_zone(std::string_view zone) {
    if (zone.empty() || zone == "Z" || zone == "z") {
        return chrono::minutes(0);
    }
    const auto offset = zone.substr(1);
    if ((zone[0] != '+' && zone[0] != '-') ||
        !(has_shape(offset, "00:00") || has_shape(offset, "0000"))) {
        return std::nullopt;
    }
    const chrono::minutes size((digits_at(offset, 0, 2) * 60) +
                               digits_at(offset, offset.size() - 2, 2));
    return zone[0] == '+' ? size : -size;
}

} // namespace

// By hand because g++ 12 has no chrono::parse, and a stream per field is too slow for replies.
std::optional<timestamp> parse_iso_time(std::string_view text) {
    const auto head = text.substr(0, 19);
    if (!has_shape(head, "0000-00-00T00:00:00") && !has_shape(head, "0000-00-00 00:00:00")) {
        return std::nullopt;
    }
    std::tm parts{};
    parts.tm_year = digits_at(head, 0, 4) - 1900;
    parts.tm_mon = digits_at(head, 5, 2) - 1;
    parts.tm_mday = digits_at(head, 8, 2);
    parts.tm_hour = digits_at(head, 11, 2);
    parts.tm_min = digits_at(head, 14, 2);
    parts.tm_sec = digits_at(head, 17, 2);

    auto rest = text.substr(head.size());
    std::string fraction;
    if (rest.starts_with('.')) {
        const auto end = std::min(rest.find_first_not_of(decimal_digits, 1), rest.size());
        fraction = rest.substr(1, end - 1);
        rest.remove_prefix(end);
    }
    fraction.resize(6, '0');

    const auto time = from_calendar(parts);
    const auto zone = parse_zone(rest);
    if (!time || !zone) {
        return std::nullopt;
    }
    return within_four_digit_years(*time + chrono::microseconds(digits_at(fraction, 0, 6)) - *zone);
}

std::string format_iso_time(timestamp time) {
    time = within_four_digit_years(time);
    const auto parts = to_calendar(time);
    const auto micros = (time - chrono::floor<chrono::seconds>(time)).count();
    const bool whole_millis = micros % 1000 == 0;
    return fmt::format("{:04}-{:%m-%dT%H:%M:%S}.{:0{}}Z", parts.tm_year + 1900, parts,
                       whole_millis ? micros / 1000 : micros, whole_millis ? 3 : 6);
}

std::optional<timestamp> parse_http_date(std::string_view text) {
    // The last mark makes sure that the whole text was read: get_time accepts an early end.
    for (const char* form :
         {"%a, %d %b %Y %H:%M:%S GMT|", "%a, %d-%b-%y %H:%M:%S GMT|", "%a %b %d %H:%M:%S %Y|"}) {
        std::istringstream input(std::string(trim(text)) + "|$");
        input.imbue(std::locale::classic());
        std::tm parts{};
        std::string rest;
        if (input >> std::get_time(&parts, form) >> rest && rest == "$") {
            return from_calendar(parts);
        }
    }
    return std::nullopt;
}

std::string format_http_date(timestamp time) {
    return fmt::format("{:%a, %d %b %Y %H:%M:%S} GMT", to_calendar(time));
}

std::optional<duration> parse_duration(std::string_view text) {
    static constexpr std::array<std::pair<std::string_view, double>, 4> seconds_in{
        {{"ms", 0.001}, {"s", 1}, {"m", 60}, {"h", 3600}}};
    const auto split = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto count = parse_number<double>(text.substr(0, split));
    for (const auto& [unit, scale] : seconds_in) {
        if (count && text.substr(split) == unit) {
            const chrono::duration<double> length(*count * scale);
            if (length <= chrono::years(1)) {
                return chrono::round<duration>(length);
            }
        }
    }
    return std::nullopt;
}

std::string format_duration(duration length) {
    const auto millis = chrono::round<chrono::milliseconds>(length).count();
    if (millis != 0 && std::abs(millis) < 1000) {
        return fmt::format("{}ms", millis);
    }
    return fmt::format("{}s", static_cast<double>(millis) / 1000);
}

} // namespace muster::detail
