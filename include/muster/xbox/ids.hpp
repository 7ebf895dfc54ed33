#pragma once

#include <muster/id.hpp>

#include <charconv>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace muster::xbox {

/// An identifier that is a number. Each `Tag` makes a type of its own. 0, the default, means none.
template <class Tag, class Number>
class number_id {
public:
    constexpr number_id() = default;
    constexpr explicit number_id(Number number) noexcept : number_(number) {}

    /// The id that all of `text` spells in decimal, if it does.
    [[nodiscard]] static std::optional<number_id> parse(std::string_view text) noexcept {
        Number number{};
        const char* const last = text.data() + text.size();
        const auto [stop, failure] = std::from_chars(text.data(), last, number);
        if (failure != std::errc{} || stop != last) {
            return std::nullopt;
        }
        return number_id(number);
    }

    [[nodiscard]] constexpr Number value() const noexcept { return number_; }
    /// In decimal.
    [[nodiscard]] std::string str() const { return std::to_string(number_); }
    [[nodiscard]] constexpr bool empty() const noexcept { return number_ == 0; }

    friend bool operator==(const number_id&, const number_id&) = default;
    friend std::strong_ordering operator<=>(const number_id&, const number_id&) = default;

    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                                        const number_id& id) {
        return out << id.str();
    }

private:
    Number number_ = 0;
};

/// An Xbox user id.
using xuid = number_id<struct xuid_tag, std::uint64_t>;
/// A game or an app.
using title_id = number_id<struct title_id_tag, std::uint32_t>;
/// A service configuration id: the GUID under which a title keeps its statistics and sessions.
using scid = text_id<struct scid_tag>;

} // namespace muster::xbox

template <class Tag, class Number>
struct std::hash<muster::xbox::number_id<Tag, Number>> {
    std::size_t operator()(const muster::xbox::number_id<Tag, Number>& id) const noexcept {
        return std::hash<Number>{}(id.value());
    }
};
