#include "base/text.hpp"

#include <algorithm>

namespace muster::detail {
namespace {

char lower_letter(char letter) noexcept {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

bool continues_character(char byte) noexcept {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

} // namespace

bool equals_ignoring_case(std::string_view left, std::string_view right) noexcept {
    return std::ranges::equal(left, right, {}, lower_letter, lower_letter);
}

std::string lower_case(std::string_view text) {
    std::string lowered(text);
    std::ranges::transform(lowered, lowered.begin(), lower_letter);
    return lowered;
}

std::string_view trim(std::string_view text) noexcept {
    constexpr std::string_view blanks = " \t\r\n";
    const auto first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

bool in_domain(std::string_view host, std::string_view domain) noexcept {
    if (host.size() < domain.size()) {
        return false;
    }
    const auto start = host.size() - domain.size();
    return equals_ignoring_case(host.substr(start), domain) &&
           (start == 0 || host[start - 1] == '.');
}

std::string printable(std::string_view text, std::size_t limit) {
    auto length = std::min(text.size(), limit);
    while (length > 0 && length < text.size() && continues_character(text[length])) {
        --length;
    }
    std::string line(text.substr(0, length));
    std::ranges::replace_if(
        line, [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; }, ' ');
    if (length < text.size()) {
        line += "...";
    }
    return line;
}

} // namespace muster::detail
