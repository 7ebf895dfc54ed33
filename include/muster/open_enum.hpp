#pragma once

#include <iosfwd>
#include <string>
#include <utility>

namespace muster {

/// One of a set of words that a service may add to. It converts to `Enum`, so compare it and
/// switch on it as you would the enum. A word that Muster does not know is `Enum::unknown`, and is
/// kept: `text` gives it, and it is sent back as it came.
template <class Enum>
class open_enum {
public:
    open_enum() = default;
    open_enum(Enum value) noexcept : value_(value) {}
    /// To send a word that Muster does not know, pass it with `Enum::unknown`.
    open_enum(Enum value, std::string text) : value_(value), text_(std::move(text)) {}

    operator Enum() const noexcept { return value_; }
    [[nodiscard]] Enum value() const noexcept { return value_; }
    /// The word as the service spelled it; empty if this was made from an enumerator alone.
    [[nodiscard]] const std::string& text() const noexcept { return text_; }

    friend bool operator==(const open_enum& left, Enum right) noexcept {
        return left.value_ == right;
    }
    friend bool operator==(const open_enum& left, const open_enum& right) noexcept {
        return left.value_ == right.value_ &&
               (left.value_ != Enum::unknown || left.text_ == right.text_);
    }

    /// Prints the service's word, or the enumerator's number if there is none.
    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                                        const open_enum& word) {
        if (word.text_.empty()) {
            return out << static_cast<int>(word.value_);
        }
        return out << word.text_;
    }

private:
    Enum value_ = Enum::unknown;
    std::string text_;
};

} // namespace muster
