#pragma once

#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace muster::detail {

// Case is ASCII case throughout: these compare protocol words, not people's text.
[[nodiscard]] bool equals_ignoring_case(std::string_view left, std::string_view right) noexcept;
[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] std::string_view trim(std::string_view text) noexcept;

/// Whether `host` is `domain` or a name under it.
[[nodiscard]] bool in_domain(std::string_view host, std::string_view domain) noexcept;

/// A peer's text made fit for one line of a message: no control characters, and cut to `limit`.
[[nodiscard]] std::string printable(std::string_view text, std::size_t limit = 300);

/// The number that all of `text` spells, if it fits `Number`.
template <class Number>
[[nodiscard]] std::optional<Number> parse_number(std::string_view text) noexcept {
    Number value{};
    const char* const last = text.data() + text.size();
    const auto [stop, failure] = std::from_chars(text.data(), last, value);
    if (failure != std::errc{} || stop != last) {
        return std::nullopt;
    }
    return value;
}

} // namespace muster::detail
