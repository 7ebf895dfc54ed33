#include "mutate.hpp"

#include "targets.hpp"

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>

#include <random>

namespace muster::fuzz {
namespace {

constexpr std::string_view awkward_values = R"([null, true, false, 0, 1, 2, -1, 100, 0.5, 1e308,
    -1e308, 1e-308, 2147483647, 4294967296, 9223372036854775807, -9223372036854775808,
    18446744073709551615, "", "0", "-1", "NaN", "1e999", "\u0000", "\n\u001b", "<script>", "é",
    "0000-01-01T00:00:00+23:59", "9999-12-31T23:59:59.9999999-23:59", [], {}, [null], [[]]])";

void list_values(boost::json::value& root, std::vector<boost::json::value*>& all) {
    all.push_back(&root);
    if (auto* const items = root.if_array()) {
        for (auto& item : *items) {
            list_values(item, all);
        }
    } else if (auto* const fields = root.if_object()) {
        for (auto& field : *fields) {
            list_values(field.value(), all);
        }
    }
}

void mutate_value(boost::json::value& root, std::minstd_rand& random,
                  const text_mutator& mutate_text) {
    static const auto awkward = boost::json::parse(awkward_values).as_array();
    std::vector<boost::json::value*> all;
    list_values(root, all);
    auto& chosen = *all[random() % all.size()];
    auto other =
        random() % 3 == 0 ? *all[random() % all.size()] : awkward[random() % awkward.size()];
    if (random() % 2 == 0) {
        chosen = std::move(other);
    } else if (auto* const text = chosen.if_string()) {
        *text = mutate_text(std::string(*text));
    } else if (auto* const items = chosen.if_array(); items != nullptr && !items->empty()) {
        auto repeated = (*items)[random() % items->size()];
        items->push_back(std::move(repeated));
    } else if (auto* const fields = chosen.if_object(); fields != nullptr && !fields->empty()) {
        auto* const field = fields->begin() + random() % fields->size();
        if (random() % 2 == 0) {
            fields->erase(field);
        } else {
            auto copy = field->value();
            (*fields)[mutate_text(std::string(field->key()))] = std::move(copy);
        }
    } else {
        chosen = static_cast<std::int64_t>(random() % (random() % 2 == 0 ? 16 : 4096));
    }
}

} // namespace

std::optional<std::string> mutate_json_line(std::string_view input, unsigned seed,
                                            const text_mutator& mutate_text) {
    std::minstd_rand random(seed);
    const auto lines = lines_of(input);
    const auto first = random() % lines.size();
    for (std::size_t tried = 0; tried < lines.size(); ++tried) {
        const auto line = lines[(first + tried) % lines.size()];
        boost::system::error_code not_json;
        auto value = boost::json::parse(line, not_json);
        if (value.is_structured()) {
            mutate_value(value, random, mutate_text);
            return std::string(input).replace(static_cast<std::size_t>(line.data() - input.data()),
                                              line.size(), boost::json::serialize(value));
        }
    }
    return std::nullopt;
}

} // namespace muster::fuzz
