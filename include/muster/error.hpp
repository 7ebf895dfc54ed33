#pragma once

#include <muster/http.hpp>
#include <muster/time.hpp>

#include <boost/system/error_code.hpp>

#include <cstdint>
#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace muster {

/// What went wrong, in the groups that a program branches on.
enum class condition : std::uint8_t {
    network,         ///< The service could not be reached, or the connection broke.
    timeout,         ///< The window or the attempt timeout ran out.
    throttled,       ///< Too many requests; see `error::retry_after`.
    unavailable,     ///< The service failed or is overloaded.
    conflict,        ///< Someone else changed it first, or it already exists.
    not_found,       ///< No such thing.
    forbidden,       ///< The caller lacks permission.
    banned,          ///< The account is banned.
    signed_out,      ///< There is no valid sign-in.
    invalid_request, ///< The request is wrong, and repeating it will not help.
    bad_reply,       ///< The reply could not be understood.
    cancelled,       ///< The caller cancelled, or the client was closed.
    ended,           ///< A stream has delivered its last item.
};

/// What a failed call did to the service.
enum class effect : std::uint8_t {
    none,    ///< Nothing: it was never sent, or it was refused.
    unknown, ///< It was sent and no definite answer came.
    applied, ///< It was accepted, but the reply was unreadable.
};

/// The precise cause of a failure. Later releases may add causes.
enum class errc : std::uint8_t {
    cancelled = 1,
    client_closed,
    timed_out,
    dns_failed,
    connect_failed,
    tls_failed,
    certificate_rejected, ///< The server's certificate failed verification. Never retried.
    proxy_failed,
    connection_lost,
    reply_too_large,  ///< The reply passed one of the client's `limits`.
    unreadable_reply, ///< The reply is not the HTTP or JSON that was due.
    refused,          ///< The service answered with a failure; see `status` and `service_error`.
    invalid_argument, ///< Muster refused the request before sending it.
    over_budget,      ///< Sending now would pass a rate limit, so nothing was sent.
    signed_out,
    file_failed, ///< A file could not be read, understood or written.
    end_of_stream,
};

[[nodiscard]] boost::system::error_code make_error_code(errc code) noexcept;
[[nodiscard]] std::string_view to_string(condition value) noexcept;
[[nodiscard]] std::string_view to_string(effect value) noexcept;

/// What Xbox says in the body of a 429. It may leave out any part.
struct throttle_details {
    throttle_details() = default;

    std::optional<std::int64_t> current_requests;
    std::optional<std::int64_t> max_requests;
    std::optional<std::chrono::seconds> period;
    std::string limit_type;
};

/// The failure in the service's own words.
struct service_error {
    service_error() = default;

    std::string name;
    /// PlayFab's `errorCode` or Xbox's `XErr`; 0 if there was none.
    std::int64_t number = 0;
    std::string message;
    std::map<std::string, std::vector<std::string>> details;
};

namespace detail {
struct error_data;
} // namespace detail

/// Why an operation failed. Copies are cheap and share their content, so what an accessor returns
/// lasts as long as any copy does, the one inside a `result` included.
class error {
public:
    /// A placeholder with an empty code, as `result` requires.
    error() noexcept = default;
    /// An error of your own, with the condition that goes with `code` and no effect.
    error(errc code, std::string cause);
    explicit error(detail::error_data data);

    [[nodiscard]] boost::system::error_code code() const noexcept;
    [[nodiscard]] muster::condition condition() const noexcept;
    [[nodiscard]] muster::effect effect() const noexcept;

    /// The operation's name or, for a raw call, its method, host and path.
    [[nodiscard]] const std::string& endpoint() const noexcept;
    /// The HTTP status, if a reply came. For an error that PlayFab wraps in a 200, the true one.
    [[nodiscard]] std::optional<int> status() const noexcept;
    [[nodiscard]] const http::headers& headers() const noexcept;
    [[nodiscard]] const std::string& body() const noexcept;
    [[nodiscard]] const muster::service_error& service_error() const noexcept;
    [[nodiscard]] const std::optional<throttle_details>& throttle() const noexcept;
    /// What was left of Retry-After when the call returned.
    [[nodiscard]] std::optional<duration> retry_after() const noexcept;
    /// How many attempts were made. 0 means that the call ended before its first, as when the gate
    /// answers it.
    [[nodiscard]] int attempts() const noexcept;
    /// The id that the service's support asks for; empty if the reply had none.
    [[nodiscard]] std::string_view correlation_id() const noexcept;

    /// All of the above that helps, on one line. It never holds a secret.
    [[nodiscard]] std::string message() const;

    friend bool operator==(const error& failure, muster::condition wanted) noexcept {
        return failure.condition() == wanted;
    }

private:
    friend struct detail::error_data;
    std::shared_ptr<const detail::error_data> data_;
};

std::ostream& operator<<(std::ostream& out, const error& failure);
std::ostream& operator<<(std::ostream& out, condition value);
std::ostream& operator<<(std::ostream& out, effect value);

/// Makes `result::value()` on a failure throw `boost::system::system_error` with the message.
[[noreturn]] void throw_exception_from_error(const error& failure,
                                             const boost::source_location& where);

} // namespace muster

template <>
struct boost::system::is_error_code_enum<muster::errc> : std::true_type {};
