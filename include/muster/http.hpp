#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace muster::http {

/// One header line.
struct field {
    field(std::string field_name, std::string field_value)
        : name(std::move(field_name)), value(std::move(field_value)) {}

    std::string name;
    std::string value;
};

/// Header lines in order. Names are compared without case.
class headers {
public:
    using const_iterator = std::vector<field>::const_iterator;

    /// Appends a line, keeping any others of that name.
    void add(std::string name, std::string value);
    /// Replaces every line of that name.
    void set(std::string name, std::string value);
    void erase(std::string_view name);

    /// The first value of that name. The view lasts until the headers change.
    [[nodiscard]] std::optional<std::string_view> find(std::string_view name) const noexcept;

    [[nodiscard]] const_iterator begin() const noexcept { return fields_.begin(); }
    [[nodiscard]] const_iterator end() const noexcept { return fields_.end(); }
    [[nodiscard]] std::size_t size() const noexcept { return fields_.size(); }
    [[nodiscard]] bool empty() const noexcept { return fields_.empty(); }

private:
    std::vector<field> fields_;
};

/// A call to an endpoint that Muster has no typed operation for.
struct request {
    request(std::string request_method, std::string request_url, std::string request_body = {})
        : method(std::move(request_method)), url(std::move(request_url)),
          body(std::move(request_body)) {}

    std::string method;
    /// An absolute `https` or `http` URL, already percent-encoded.
    std::string url;
    /// Sent as JSON unless `headers` has a `Content-Type`.
    std::string body;
    http::headers headers;
    /// Whether sending it twice is harmless, and so whether it is retried. Unset: true for GET and
    /// HEAD only.
    std::optional<bool> idempotent;
};

/// A whole reply, with its body decompressed.
struct response {
    response() = default;
    explicit response(int reply_status, std::string reply_body = {})
        : status(reply_status), body(std::move(reply_body)) {}

    int status = 0;
    http::headers headers;
    std::string body;
    /// How many attempts the call made, the successful one included.
    int attempts = 0;
};

} // namespace muster::http
