#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace muster::fuzz {

using text_mutator = std::function<std::string(std::string)>;

/// Changes one value in one of the JSON lines of `input`; nothing if it has none.
/// Changing bytes alone would mostly test the JSON parser, which is not ours.
[[nodiscard]] std::optional<std::string> mutate_json_line(std::string_view input, unsigned seed,
                                                          const text_mutator& mutate_text);

} // namespace muster::fuzz
