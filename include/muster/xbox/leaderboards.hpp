#pragma once

#include <muster/open_enum.hpp>
#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/social_group.hpp>
#include <muster/xbox/statistics.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::xbox {

/// Where a board's values come from.
enum class leaderboard_source : std::uint8_t {
    title_managed, ///< `statistics_service::update`.
    event_based,   ///< Rules over the title's events.
};

struct leaderboard_query {
    /// `board` is a statistic's name, but for a global event-based board it is the board's own.
    leaderboard_query(scid of, std::string board) : config(std::move(of)), name(std::move(board)) {}

    scid config;
    std::string name;
    leaderboard_source source = leaderboard_source::title_managed;

    /// Ranks only these people of `owner`, and `owner`. Empty ranks everyone.
    std::optional<social_group> group;
    /// Empty means the signed-in user.
    xuid owner;
    /// Lowest first. Only with `group`: a global board's order is configured.
    bool ascending = false;

    /// How many rows to ask for in each request.
    std::uint32_t page_size = 100;
    /// Where to start; set at most one of these three. Ranks count from 1.
    std::optional<std::uint32_t> start_rank;
    /// The one page around this user, which has no continuation.
    xuid around_user;
    /// From an earlier page of the same query.
    std::string continuation;
};

struct leaderboard_column {
    leaderboard_column() = default;

    std::string statistic_name;
    open_enum<statistic_type> type;
};

struct leaderboard_row {
    leaderboard_row() = default;

    xuid user;
    std::string gamertag;
    std::string modern_gamertag;
    std::string modern_gamertag_suffix;
    std::string unique_modern_gamertag;
    std::uint32_t rank = 0;
    /// The rank among everyone, where the service gives it.
    std::optional<std::uint32_t> global_rank;
    double percentile = 0;
    /// One for each column.
    std::vector<std::string> values;
    /// JSON text that an event-based board keeps with the value; often empty.
    std::string metadata;
};

struct leaderboard_page {
    leaderboard_page() = default;

    /// Of the whole board.
    std::uint32_t total_rows = 0;
    std::vector<leaderboard_column> columns;
    std::vector<leaderboard_row> rows;
    /// Empty on the last page.
    std::string continuation;
};

/// Global and social rankings.
class leaderboards_service {
public:
    static constexpr std::string_view host = "leaderboards.xboxlive.com";

    explicit leaderboards_service(context user) : user_(std::move(user)) {}

    /// One page, with the board's columns and size.
    [[nodiscard]] task<leaderboard_page> get_page(const leaderboard_query& query,
                                                  call_options options = {}) const;

    /// The rows from the query's start on. Fetches a page whenever the reader has used up the last,
    /// each under `options`. A page that fails ends the stream with its error.
    [[nodiscard]] stream<leaderboard_row> list(leaderboard_query query,
                                               call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
