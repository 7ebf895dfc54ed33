#pragma once

#include <muster/open_enum.hpp>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Every rule has a `name`, unique in its queue. One with `optional_after` stops filtering once
// tickets have waited that long. A `weight` only ranks candidates that pass every rule. A rule
// takes at most one expansion.

namespace muster::playfab {

enum class attribute_source : std::uint8_t {
    unknown,
    user,          ///< The attributes in the ticket; the path is a name or a dotted path.
    player_entity, ///< The player's stored objects; the path is a JSONPath.
};

/// Where a rule finds a player's value.
struct rule_attribute {
    std::string path{};
    open_enum<attribute_source> source = attribute_source::user;
};

/// What a rule does with a player who lacks its attribute.
enum class missing_attribute : std::uint8_t { unknown, use_default, match_any };

/// How the values of a ticket's players become one.
enum class merge_function : std::uint8_t { unknown, min, max, average };

/// Loosens a rule by `delta` each `interval`, as far as `limit`.
template <class T>
struct linear_expansion {
    T delta{};
    /// A region rule needs it, and a set intersection rule has none.
    std::optional<T> limit{};
    std::chrono::seconds interval{};
};

/// A rule's threshold for each `interval` in turn. An empty step turns the rule off for its time.
template <class T>
struct custom_expansion {
    std::vector<std::optional<T>> steps{};
    std::chrono::seconds interval{};
};

/// Whether a string equality rule applies, for each `interval` in turn.
struct string_equality_expansion {
    std::vector<bool> enabled{};
    std::chrono::seconds interval{};
};

/// A match total rule's bounds for each `interval` in turn. An empty list keeps the rule's own.
struct match_total_expansion {
    std::vector<std::optional<double>> min_steps{};
    std::vector<std::optional<double>> max_steps{};
    std::chrono::seconds interval{};
};

/// All tickets have the same string.
struct string_equality_rule {
    std::string name{};
    rule_attribute attribute{};
    open_enum<missing_attribute> if_missing = missing_attribute::match_any;
    std::optional<std::string> default_value{};
    std::optional<string_equality_expansion> expansion{};
    std::optional<std::chrono::seconds> optional_after{};
    double weight = 1;
};

/// Every two tickets are within `difference`.
struct difference_rule {
    std::string name{};
    rule_attribute attribute{};
    double difference = 0;
    open_enum<merge_function> merge = merge_function::average;
    open_enum<missing_attribute> if_missing = missing_attribute::match_any;
    std::optional<double> default_value{};
    std::optional<linear_expansion<double>> linear{};
    std::optional<custom_expansion<double>> custom{};
    std::optional<std::chrono::seconds> optional_after{};
    double weight = 1;
};

/// All tickets have at least `min_intersection_size` strings in common.
struct set_intersection_rule {
    std::string name{};
    rule_attribute attribute{};
    std::uint32_t min_intersection_size = 1;
    open_enum<missing_attribute> if_missing = missing_attribute::match_any;
    std::optional<std::vector<std::string>> default_value{};
    std::optional<linear_expansion<std::uint32_t>> linear{};
    std::optional<custom_expansion<std::uint32_t>> custom{};
    std::optional<std::chrono::seconds> optional_after{};
    double weight = 1;
};

/// The sum over all players is from `min` to `max`.
struct match_total_rule {
    std::string name{};
    rule_attribute attribute{};
    double min = 0;
    double max = 0;
    std::optional<match_total_expansion> expansion{};
    std::optional<std::chrono::seconds> optional_after{};
    double weight = 1;
};

/// Some one region is within `max_latency` for every player.
struct region_selection_rule {
    std::string name{};
    /// The attribute that holds `[{"region": "WestEurope", "latency": 35}]`.
    std::string path{};
    std::chrono::milliseconds max_latency{};
    std::optional<linear_expansion<std::chrono::milliseconds>> linear{};
    std::optional<custom_expansion<std::chrono::milliseconds>> custom{};
    std::optional<std::chrono::seconds> optional_after{};
    double weight = 1;
};

/// Every two teams' averages are within `difference`.
struct team_difference_rule {
    std::string name{};
    rule_attribute attribute{};
    double difference = 0;
    double default_value = 0;
    std::optional<linear_expansion<double>> linear{};
    std::optional<custom_expansion<double>> custom{};
    std::optional<std::chrono::seconds> optional_after{};
};

/// The largest team has at most `difference` players more than the smallest.
struct team_size_balance_rule {
    std::string name{};
    std::uint32_t difference = 0;
    std::optional<linear_expansion<std::uint32_t>> linear{};
    std::optional<custom_expansion<std::uint32_t>> custom{};
    std::optional<std::chrono::seconds> optional_after{};
};

/// Every team has a large party, or none has. Backfill ignores it.
struct team_ticket_size_similarity_rule {
    std::string name{};
    std::optional<std::chrono::seconds> optional_after{};
};

struct team_config {
    std::string name{};
    std::uint32_t min_size = 1;
    std::uint32_t max_size = 1;
};

/// What `get_queue_statistics` tells players.
struct statistics_visibility {
    bool players_matching = false;
    bool time_to_match = false;
};

struct queue_config {
    queue_config() = default;
    queue_config(std::string queue_name, std::uint32_t min_players, std::uint32_t max_players)
        : name(std::move(queue_name)), min_match_size(min_players), max_match_size(max_players) {}

    std::string name;
    std::uint32_t min_match_size = 2;
    std::uint32_t max_match_size = 2;
    std::optional<std::uint32_t> max_ticket_size;
    std::vector<team_config> teams;

    std::vector<string_equality_rule> string_equality_rules;
    std::vector<difference_rule> difference_rules;
    std::vector<set_intersection_rule> set_intersection_rules;
    std::vector<match_total_rule> match_total_rules;
    std::optional<region_selection_rule> region_selection;
    std::vector<team_difference_rule> team_difference_rules;
    std::optional<team_size_balance_rule> team_size_balance;
    std::optional<team_ticket_size_similarity_rule> team_ticket_size_similarity;

    /// Needs a region rule, and `build_id` or `build_alias_id`.
    bool server_allocation_enabled = false;
    std::string build_id;
    std::string build_alias_id;
    std::optional<statistics_visibility> visible_to_players;
};

struct wait_statistics {
    std::chrono::duration<double> average{};
    std::chrono::duration<double> percentile_50{};
    std::chrono::duration<double> percentile_90{};
    std::chrono::duration<double> percentile_99{};
};

/// A part is missing if the queue hides it from the caller. Backfill tickets are not counted.
struct queue_statistics {
    std::optional<std::uint32_t> players_matching{};
    std::optional<wait_statistics> time_to_match{};
};

} // namespace muster::playfab
