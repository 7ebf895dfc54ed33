#pragma once

#include <muster/error.hpp>

namespace muster::detail {

/// The content of an `error`, open for writing. To change an error, copy `of(it)`, edit the copy
/// and make a new error from that.
struct error_data {
    error_data() = default;
    /// Sets the condition that usually goes with the code.
    error_data(errc error_code, std::string error_cause);

    [[nodiscard]] static const error_data& of(const error& failure) noexcept;

    errc code{};
    muster::condition condition = condition::invalid_request;
    muster::effect effect = effect::none;
    /// Muster's own words for it, without secrets. May be empty when the reply speaks for itself.
    std::string cause;
    std::string endpoint;
    /// Shared, so that a gate can hand one reply to any number of calls.
    std::shared_ptr<const http::response> reply;
    muster::service_error service_error;
    std::optional<throttle_details> throttle;
    std::optional<duration> retry_after;
    int attempts = 0;
    /// Whether the same request might succeed later.
    bool transient = false;
};

} // namespace muster::detail
