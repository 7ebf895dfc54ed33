#pragma once

#include <muster/trace/analyze.hpp>

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace muster::trace {

/// A call for a made-up HAR file. It takes 100 ms.
struct sample_call {
    /// Seconds from the start.
    double at = 0;
    std::string url = "https://peoplehub.xboxlive.com/users/me/people";
    int status = 200;
    std::string method = "GET";
    std::string body{};
    std::string user = "1";
    std::string retry_after{};
    std::string reply{};
    std::map<std::string, std::string> headers{};
};
using sample = std::vector<sample_call>;

[[nodiscard]] std::string har_of(const sample& calls);
/// `count` copies of `call`, `gap` seconds apart.
[[nodiscard]] sample copies(int count, double gap, sample_call call = {});
/// The same, each with a query of its own.
[[nodiscard]] sample distinct(int count, double gap, const sample_call& call = {});

[[nodiscard]] result<report> analyze_text(std::string_view content, std::string_view rules = {},
                                          analysis_options options = {});
/// What `rule` finds at worst: `error`, `warning` or `nothing`.
[[nodiscard]] std::string verdict(std::string_view rule, const sample& calls,
                                  std::string_view rules = {});
[[nodiscard]] std::size_t total_calls(const report& found);

} // namespace muster::trace
