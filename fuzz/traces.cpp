#include "targets.hpp"

#include <muster/trace/analyze.hpp>

#include "support/temp_dir.hpp"

#include <boost/json/parse.hpp>

#include <fstream>
#include <sstream>

namespace muster::fuzz {
namespace {

bool is_json(std::string_view text) {
    boost::system::error_code failure;
    boost::json::parse_options options;
    options.max_depth = 128;
    return boost::json::parse(text, failure, {}, options).is_object();
}

} // namespace

bool traces(std::string_view input) {
    static const test::temp_dir folder;
    const auto file = folder.path() / "capture";
    require((std::ofstream(file, std::ios::binary) << input << std::flush).good(),
            "the input can be saved");

    std::ostringstream har;
    require(!trace::convert_to_har(file, har) || is_json(har.view()), "a HAR is JSON");

    trace::analysis_options options;
    options.inflated_bytes = std::uint64_t{1} << 20U;
    const auto report = trace::analyze(file, options);
    if (!report) {
        require(report.error().code() == errc::file_failed, "an unreadable trace is file_failed");
        return false;
    }
    require(is_json(report->json()), "a JSON report is JSON");
    require(report->html().find("<script") == std::string::npos, "a trace cannot add a script");
    require(report->text().find('\x1b') == std::string::npos, "a trace cannot drive the terminal");
    return !report->hosts().empty() && report->warnings().empty();
}

} // namespace muster::fuzz
