#pragma once

#include <muster/error.hpp>
#include <muster/time.hpp>

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace muster {

/// Gates and budgets that processes share; see `<muster/redis.hpp>`.
class fleet;

/// At most `calls` in any `period`, for each identity.
struct rate_limit {
    rate_limit(std::string limited, int most_calls, duration within)
        : service(std::move(limited)), calls(most_calls), period(within) {}

    /// An Xbox host's first label, such as `profile`, or a PlayFab operation, such as `GetMatch`.
    std::string service;
    /// 0 means no limit.
    int calls;
    duration period;
};

/// How a client stays clear of throttles, and what it does on meeting one.
struct throttle_options {
    throttle_options() = default;

    /// Holds typed calls to the published Xbox limits and to what a 429 has taught. A call over
    /// budget waits if its window allows, and otherwise fails at once with `errc::over_budget`.
    bool pace = true;
    /// The entries for a service replace all its published limits.
    std::vector<rate_limit> limits;
    /// Shares gates and budgets with other processes.
    std::shared_ptr<muster::fleet> fleet;

    /// In a program built without `NDEBUG`, any 429 for a user of an Xbox sandbox other than RETAIL
    /// stops the program, even if a retry would cure it. False turns that off; the service still
    /// throttles.
    bool assert_in_development = true;
    /// Runs in place of printing the error and aborting. If it returns, the call goes on.
    std::function<void(const error&)> on_assert;
};

} // namespace muster
