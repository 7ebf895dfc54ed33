#pragma once

#include <muster/error.hpp>
#include <muster/time.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace muster {

enum class log_level : std::uint8_t {
    debug,   ///< Routine steps.
    info,    ///< Something failed and Muster is dealing with it.
    warning, ///< Something that a person should look at.
};

/// Receives one line, which never holds a secret. It is called on the client's threads, possibly
/// on several at once, and must neither block nor throw.
using log_hook = std::function<void(log_level, std::string_view)>;

/// One attempt of a call, or a call that was answered without any. The views last only while the
/// hook runs.
struct attempt_report {
    /// As in `error::endpoint`.
    std::string_view endpoint;
    /// The service's host name, even when `client_options::endpoint` redirects the call.
    std::string_view host;
    /// Counts from 1. 0 means that Muster answered by itself and sent nothing.
    int attempt = 0;
    duration elapsed{};
    /// The HTTP status, if a reply came.
    std::optional<int> status = std::nullopt;
    /// Null on success.
    const error* failure = nullptr;
};

/// Called as each attempt ends, on the same terms as `log_hook`.
using attempt_hook = std::function<void(const attempt_report&)>;

} // namespace muster
