#include "base/text.hpp"
#include "base/time_text.hpp"
#include "trace/json_fields.hpp"
#include "trace/read/readers.hpp"
#include "trace/recorder/format.hpp"

#include <boost/json/monotonic_resource.hpp>
#include <fmt/format.h>

namespace muster::trace {

bool is_muster_trace(std::string_view head) {
    // Any of the first lines will do, so that what `tail` or `grep` leaves is still read.
    for (int tried = 0; tried < 5 && !head.empty(); ++tried) {
        head = detail::trim(head);
        const auto end = std::min(head.find_first_of("\r\n"), head.size());
        const auto line = parse_leniently(head.substr(0, end));
        if (text_at(line, "format") == format_name ||
            (!text_at(line, "kind").empty() && !text_at(line, "client").empty())) {
            return true;
        }
        head.remove_prefix(end);
    }
    return false;
}

std::string_view fault_of_line(const boost::json::value& line) {
    if (!line.is_object()) {
        return "it is cut off or is not a JSON object";
    }
    if (text_at(line, "kind").empty() || text_at(line, "host").empty()) {
        return "it lacks its kind or its host";
    }
    return detail::parse_iso_time(text_at(line, "time")) ? "" : "its time is not in ISO 8601 form";
}

void each_trace_line(source& input, capture& notes,
                     const std::function<void(const boost::json::value&)>& visit) {
    std::vector<unsigned char> scratch(std::size_t{64} * 1024);
    while (const auto text = input.next_line()) {
        if (detail::trim(*text).empty()) {
            continue;
        }
        boost::json::monotonic_resource memory(scratch.data(), scratch.size());
        const auto line = parse_leniently(*text, &memory);
        if (text_at(line, "format") == format_name) {
            if (const auto version = whole_at(line, "version"); version != format_version) {
                throw unreadable(fmt::format("it is a trace of version {}, and this Muster reads "
                                             "version {}",
                                             version, format_version));
            }
        } else if (text_at(line, "kind") == "dropped") {
            notes.warn(fmt::format("the recorder dropped {} lines before line {}, because the disk "
                                   "was slow or full",
                                   whole_at(line, "lines"), input.line_number()));
        } else if (const auto fault = fault_of_line(line); !fault.empty()) {
            notes.skip(fmt::format("line {}", input.line_number()), fault);
        } else {
            visit(line);
        }
    }
}

void read_muster_trace(source& input, intake& calls) {
    each_trace_line(input, calls.kept(), [&](const boost::json::value& line) {
        calls.add_own(line, input.line_number());
    });
}

} // namespace muster::trace
