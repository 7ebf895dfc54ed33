#include <muster/http.hpp>

#include "base/text.hpp"

namespace muster::http {

void headers::add(std::string name, std::string value) {
    constexpr std::size_t usual_count = 8;
    fields_.reserve(usual_count);
    fields_.emplace_back(std::move(name), std::move(value));
}

void headers::set(std::string name, std::string value) {
    erase(name);
    add(std::move(name), std::move(value));
}

void headers::erase(std::string_view name) {
    std::erase_if(fields_, [name](const field& line) {
        return detail::equals_ignoring_case(line.name, name);
    });
}

std::optional<std::string_view> headers::find(std::string_view name) const noexcept {
    for (const auto& line : fields_) {
        if (detail::equals_ignoring_case(line.name, name)) {
            return line.value;
        }
    }
    return std::nullopt;
}

} // namespace muster::http
