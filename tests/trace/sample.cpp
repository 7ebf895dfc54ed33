#include "sample.hpp"

#include "base/time_text.hpp"
#include "support/catch.hpp"
#include "support/evidence.hpp"
#include "support/temp_dir.hpp"

#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>

#include <cmath>

namespace muster::trace {

std::string har_of(const sample& calls) {
    using boost::json::array;
    using boost::json::object;
    const timestamp start(std::chrono::seconds(1'800'000'000));
    array entries;
    for (const auto& call : calls) {
        auto headers = call.headers;
        if (!call.user.empty()) {
            headers["Authorization"] = "XBL3.0 x=" + call.user + ";hunter2";
        }
        array sent;
        for (const auto& [name, value] : headers) {
            sent.push_back(object{{"name", name}, {"value", value}});
        }
        array received;
        received.push_back(object{{"name", "retry-after"}, {"value", call.retry_after}});
        const auto time = start + std::chrono::milliseconds(std::llround(call.at * 1000));
        entries.push_back(object{{"startedDateTime", detail::format_iso_time(time)},
                                 {"time", 100},
                                 {"request", object{{"method", call.method},
                                                    {"url", call.url},
                                                    {"headers", sent},
                                                    {"postData", object{{"text", call.body}}}}},
                                 {"response", object{{"status", call.status},
                                                     {"headers", received},
                                                     {"content", object{{"text", call.reply}}}}}});
    }
    return R"({"log":{"version":"1.2","entries":)" + boost::json::serialize(entries) + "}}";
}

sample copies(int count, double gap, sample_call call) {
    sample calls;
    for (int i = 0; i < count; ++i, call.at += gap) {
        calls.push_back(call);
    }
    return calls;
}

sample distinct(int count, double gap, const sample_call& call) {
    auto calls = copies(count, gap, call);
    for (std::size_t i = 0; i < calls.size(); ++i) {
        calls[i].url += "?n=" + std::to_string(i);
    }
    return calls;
}

result<report> analyze_text(std::string_view content, std::string_view rules,
                            analysis_options options) {
    const test::temp_dir folder;
    test::write_file(folder.path() / "capture", content);
    if (!rules.empty()) {
        options.rules_file = folder.path() / "rules";
        test::write_file(options.rules_file, rules);
    }
    return analyze(folder.path() / "capture", options);
}

std::string verdict(std::string_view rule, const sample& calls, std::string_view rules) {
    const auto found = test::must(analyze_text(har_of(calls), rules));
    REQUIRE(total_calls(found) == calls.size());
    for (const auto& each : found.findings()) {
        if (each.rule == rule) {
            CHECK_FALSE(each.advice.empty());
            return each.level == level::error ? "error" : "warning";
        }
    }
    return "nothing";
}

std::size_t total_calls(const report& found) {
    std::size_t total = 0;
    for (const auto& each : found.hosts()) {
        total += each.second.calls;
    }
    return total;
}

} // namespace muster::trace
