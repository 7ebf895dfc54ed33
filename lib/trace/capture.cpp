#include "trace/capture.hpp"

#include <fmt/format.h>

namespace muster::trace {

name_id name_pool::add(std::string_view text) {
    if (const auto known = ids_.find(text); known != ids_.end()) {
        return known->second;
    }
    const auto id = static_cast<name_id>(texts_.size());
    ids_.emplace(texts_.emplace_back(text), id);
    return id;
}

void capture::warn(std::string message) {
    constexpr std::size_t most_warnings = 20;
    if (warnings.size() < most_warnings) {
        warnings.push_back(std::move(message));
        return;
    }
    warnings.resize(most_warnings + 1);
    warnings.back() = fmt::format("and {} more like these", ++further_warnings);
}

void capture::skip(std::string_view where, std::string_view why) {
    ++skipped;
    warn(fmt::format("{} was skipped: {}", where, why));
}

} // namespace muster::trace
