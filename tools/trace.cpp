#include "command.hpp"

#include <muster/trace/analyze.hpp>

#include "base/error_data.hpp"

#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <iostream>
#include <memory>
#include <system_error>

namespace muster::tool {
namespace {

struct trace_arguments {
    std::string file;
    std::string rules;
    std::string html;
    std::string har;
    std::uint32_t inflated_mib = 512;
    bool json = false;
};

result<trace::report> analyze_with_progress(const trace_arguments& given) {
    trace::analysis_options options;
    options.rules_file = given.rules;
    options.inflated_bytes = std::uint64_t{given.inflated_mib} * 1024 * 1024;
    int shown = -1;
    if (isatty(STDERR_FILENO) != 0) {
        options.on_progress = [&shown](double share) {
            if (const auto percent = static_cast<int>(share * 100); percent != shown) {
                shown = percent;
                std::cerr << "\rReading " << percent << '%' << std::flush;
            }
        };
    }
    auto found = trace::analyze(given.file, options);
    if (shown >= 0) {
        std::cerr << "\r\033[K" << std::flush;
    }
    return found;
}

/// Says why, and returns false, if the file was not written.
bool save_output(const std::string& path, const trace_arguments& given,
                 const std::function<result<void>(std::ostream&)>& write) {
    std::error_code absent;
    if (std::filesystem::equivalent(path, given.file, absent) ||
        std::filesystem::equivalent(path, given.rules, absent)) {
        print_message("will not write over the input " + path);
        return false;
    }
    std::ofstream out(path, std::ios::binary);
    const auto written = out ? write(out) : result<void>();
    if (!out.flush()) {
        print_message("cannot write " + path + ": " + std::generic_category().message(errno));
    } else if (!written) {
        print_message(detail::error_data::of(written.error()).cause);
    }
    return out && written;
}

exit_code run_trace(const trace_arguments& given) {
    const auto found = analyze_with_progress(given);
    if (!found) {
        print_message(detail::error_data::of(found.error()).cause);
        return exit_code::bad_usage;
    }
    if (!given.har.empty() && found->format() != trace::format::muster) {
        print_message("--har converts only Muster's own traces");
        return exit_code::bad_usage;
    }
    for (const auto& warning : found->warnings()) {
        print_message("warning: " + warning);
    }
    print_line(given.json ? found->json() : found->text());

    const auto write_page = [&](std::ostream& out) {
        out << found->html();
        return result<void>();
    };
    const auto write_har = [&](std::ostream& out) {
        const auto converted = trace::convert_to_har(given.file, out);
        return converted ? result<void>() : result<void>(converted.error());
    };
    if ((!given.html.empty() && !save_output(given.html, given, write_page)) ||
        (!given.har.empty() && !save_output(given.har, given, write_har))) {
        return exit_code::bad_usage;
    }
    return found->has_errors() ? exit_code::failure : exit_code::success;
}

} // namespace

action define_trace(CLI::App& command) {
    const auto given = std::make_shared<trace_arguments>();
    command.description("Check a trace for throttling, waste and unsafe retries");
    command.add_option("file", given->file, "A Muster trace, Fiddler SAZ, HAR or XSAPI CSV")
        ->type_name("FILE")
        ->required();
    command.add_flag("--json", given->json, "Print the report as one JSON object");
    command.add_option("--html", given->html, "Also write the report as a web page")
        ->type_name("FILE");
    command.add_option("--har", given->har, "Also convert a Muster trace to HAR")
        ->type_name("FILE");
    command.add_option("--rules", given->rules, "A rules file of Microsoft's Trace Analyzer")
        ->type_name("FILE");
    command
        .add_option("--max-inflated", given->inflated_mib,
                    "Refuse an archive that inflates to more")
        ->type_name("MIB")
        ->capture_default_str();
    return [given] { return run_trace(*given); };
}

} // namespace muster::tool
