#include "base/encoding.hpp"
#include "base/text.hpp"
#include "base/time_text.hpp"
#include "trace/json_fields.hpp"
#include "trace/read/readers.hpp"

#include <fmt/format.h>

namespace muster::trace {
namespace {

/// Finds the items of `log.entries` without parsing them, so that one bad entry or a cut-off end
/// costs only itself.
class entry_finder {
public:
    explicit entry_finder(std::string_view text) : text_(text) {}

    std::optional<std::string_view> next() {
        std::size_t start = 0;
        while (!complete_ && position_ < text_.size()) {
            const char mark = text_[position_++];
            if (mark == '"') {
                pass_string();
            } else if (mark == '{' || mark == '[') {
                ++depth_;
                inside_ = inside_ || (depth_ == 3 && mark == '[' && last_string_ == "entries");
                start = depth_ == 4 ? position_ - 1 : start;
            } else if (mark == '}' || mark == ']') {
                --depth_;
                complete_ = inside_ && depth_ == 2;
                if (inside_ && depth_ == 3) {
                    return text_.substr(start, position_ - start);
                }
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] bool found() const { return inside_; }
    [[nodiscard]] bool complete() const { return complete_; }
    [[nodiscard]] std::size_t position() const { return position_; }

private:
    void pass_string() {
        const auto start = position_;
        while (position_ < text_.size() && text_[position_] != '"') {
            position_ += text_[position_] == '\\' ? 2 : 1;
        }
        last_string_ = text_.substr(start, position_++ - start);
    }

    std::string_view text_;
    std::string_view last_string_;
    std::size_t position_ = 0;
    std::int64_t depth_ = 0;
    bool inside_ = false;
    bool complete_ = false;
};

http::headers har_headers(const boost::json::value& message) {
    http::headers headers;
    for (const auto& header : array_at(message, "headers")) {
        headers.add(std::string(text_at(header, "name")), std::string(text_at(header, "value")));
    }
    return headers;
}

std::string har_body(const boost::json::value& content) {
    const auto text = text_at(content, "text");
    return text_at(content, "encoding") == "base64" ? detail::base64_decode(text).value_or("")
                                                    : std::string(text);
}

/// Returns why the entry cannot be used, if it cannot.
std::string_view add_har_entry(const boost::json::value& entry, std::uint64_t id, intake& calls) {
    if (const auto& own = member_at(entry, "_muster"); fault_of_line(own).empty()) {
        calls.add_own(own, id);
        return {};
    }
    const auto start = detail::parse_iso_time(detail::trim(text_at(entry, "startedDateTime")));
    if (!start) {
        return entry.is_object() ? "its startedDateTime is not in ISO 8601 form"
                                 : "it is not a JSON object";
    }
    const auto& request = member_at(entry, "request");
    const auto& response = member_at(entry, "response");
    captured_exchange seen;
    seen.id = id;
    seen.start = *start;
    seen.elapsed = micros(static_cast<std::int64_t>(number_at(entry, "time").value_or(0) * 1000));
    seen.method = text_at(request, "method");
    seen.url = text_at(request, "url");
    seen.headers = har_headers(request);
    seen.body = har_body(member_at(request, "postData"));
    seen.reply.status =
        static_cast<int>(std::min<std::int64_t>(whole_at(response, "status"), 1000));
    seen.reply.headers = har_headers(response);
    seen.reply.body = har_body(member_at(response, "content"));
    return calls.add(seen) ? "" : "it has no absolute URL";
}

} // namespace

void read_har(source& input, intake& calls) {
    const auto text = input.rest();
    entry_finder entries(text);
    std::uint64_t id = 0;
    while (const auto entry = entries.next()) {
        if (const auto fault = add_har_entry(parse_leniently(*entry), ++id, calls);
            !fault.empty()) {
            calls.kept().skip(fmt::format("entry {}", id), fault);
        }
        input.report_progress(entries.position(), text.size());
    }
    if (!entries.found()) {
        throw unreadable("it looks like a HAR file but has no log.entries");
    }
    if (!entries.complete()) {
        calls.kept().skip(fmt::format("entry {}", id + 1), "the file is cut off there");
    }
}

} // namespace muster::trace
