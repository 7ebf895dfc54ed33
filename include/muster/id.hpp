#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <iosfwd>
#include <string>
#include <utility>

namespace muster {

/// An identifier that is text. Each `Tag` makes a type of its own, so ids cannot be mixed up.
template <class Tag>
class text_id {
public:
    text_id() = default;
    explicit text_id(std::string text) : text_(std::move(text)) {}

    [[nodiscard]] const std::string& str() const noexcept { return text_; }
    [[nodiscard]] bool empty() const noexcept { return text_.empty(); }

    friend bool operator==(const text_id&, const text_id&) = default;
    friend std::strong_ordering operator<=>(const text_id&, const text_id&) = default;

    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                                        const text_id& id) {
        return out << id.text_;
    }

private:
    std::string text_;
};

} // namespace muster

template <class Tag>
struct std::hash<muster::text_id<Tag>> {
    std::size_t operator()(const muster::text_id<Tag>& id) const noexcept {
        return std::hash<std::string>{}(id.str());
    }
};
