#include "base/text.hpp"
#include "base/time_text.hpp"
#include "trace/read/archive.hpp"
#include "trace/read/readers.hpp"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <algorithm>

namespace muster::trace {
namespace {

/// The files of one exchange. Null where one is missing.
struct saz_session {
    const std::string* request = nullptr;
    const std::string* response = nullptr;
    const std::string* metadata = nullptr;
};

/// Takes what comes before `separator`, and the separator, off the front of `text`.
std::string_view take_until(std::string_view& text, char separator) {
    const auto taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return detail::trim(taken);
}

std::string join_chunks(std::string_view framed) {
    std::string body;
    for (auto rest = framed;;) {
        const auto size_line = take_until(rest, '\n');
        std::size_t size = 0;
        const auto read =
            std::from_chars(size_line.data(), size_line.data() + size_line.size(), size, 16);
        if (read.ec != std::errc{} || size == 0 || size > rest.size()) {
            // Fiddler may have removed the framing and left the header.
            return body.empty() ? std::string(framed) : body;
        }
        body += rest.substr(0, size);
        rest.remove_prefix(size);
        take_until(rest, '\n');
    }
}

/// Reads the headers and the body of a message, and returns its first line.
std::string_view read_message(std::string_view text, http::headers& headers, std::string& body,
                              unpacker& packing) {
    const auto first_line = take_until(text, '\n');
    for (auto line = take_until(text, '\n'); !line.empty(); line = take_until(text, '\n')) {
        add_header_line(headers, line);
    }
    const auto says = [&](std::string_view name, std::string_view value) {
        return detail::equals_ignoring_case(headers.find(name).value_or(""), value);
    };
    body = says("Transfer-Encoding", "chunked") ? join_chunks(text) : std::string(text);
    if (says("Content-Encoding", "gzip") || says("Content-Encoding", "deflate")) {
        body = packing.inflate_body(body).value_or(body);
    }
    return first_line;
}

std::optional<timestamp> timer_of(const pugi::xml_node& session, const char* name) {
    const auto time =
        detail::parse_iso_time(session.child("SessionTimers").attribute(name).value());
    // An unset timer is in the year 1.
    return time > timestamp() ? time : std::nullopt;
}

/// Returns why the session cannot be used, if it cannot.
std::string_view add_session(std::uint64_t id, const saz_session& files, unpacker& packing,
                             intake& calls) {
    if (files.request == nullptr || files.metadata == nullptr) {
        return "its request or its metadata is missing";
    }
    captured_exchange seen;
    seen.id = id;
    auto request_line = read_message(*files.request, seen.headers, seen.body, packing);
    seen.method = take_until(request_line, ' ');
    seen.url = take_until(request_line, ' ');

    pugi::xml_document metadata;
    metadata.load_buffer(files.metadata->data(), files.metadata->size());
    const auto session = metadata.child("Session");
    const auto start = timer_of(session, "ClientBeginRequest");
    if (!start) {
        return "its metadata has no ClientBeginRequest time";
    }
    seen.start = *start;
    seen.elapsed =
        std::max(timer_of(session, "ClientDoneResponse").value_or(*start) - *start, micros());
    std::string_view address = session.child("SessionFlags")
                                   .find_child_by_attribute("N", "x-clientip")
                                   .attribute("V")
                                   .value();
    address.remove_prefix(address.starts_with("::ffff:") ? 7 : 0);
    seen.device = address;

    if (files.response == nullptr) {
        calls.kept().warn(
            fmt::format("session {} lacks its response, and counts as unanswered", id));
    } else {
        auto status_line =
            read_message(*files.response, seen.reply.headers, seen.reply.body, packing);
        take_until(status_line, ' ');
        seen.reply.status =
            detail::parse_number<std::uint16_t>(take_until(status_line, ' ')).value_or(0);
    }
    return calls.add(seen) ? "" : "its request names no host";
}

} // namespace

void read_saz(source& input, intake& calls, std::uint64_t inflated_bytes) {
    unpacker packing(inflated_bytes);
    const auto files = packing.unzip(input.rest(), calls.kept());
    std::map<std::uint64_t, saz_session> sessions;
    bool from_fiddler = false;
    for (const auto& [path, content] : files) {
        const auto lower = detail::lower_case(path);
        from_fiddler = from_fiddler || lower == "_index.htm";
        auto name = std::string_view(lower).substr(lower.find_last_of("/\\") + 1);
        const auto id = detail::parse_number<std::uint64_t>(take_until(name, '_'));
        if (id && name == "c.txt") {
            sessions[*id].request = &content;
        } else if (id && name == "s.txt") {
            sessions[*id].response = &content;
        } else if (id && name == "m.xml") {
            sessions[*id].metadata = &content;
        }
    }
    if (sessions.empty() && !from_fiddler && calls.kept().skipped == 0) {
        throw unreadable("it is a ZIP archive, but holds no Fiddler sessions (raw/N_c.txt)");
    }
    std::size_t done = 0;
    for (const auto& [id, session] : sessions) {
        if (const auto fault = add_session(id, session, packing, calls); !fault.empty()) {
            calls.kept().skip(fmt::format("session {}", id), fault);
        }
        input.report_progress(++done, sessions.size());
    }
}

} // namespace muster::trace
