#pragma once

#include "call/core.hpp"

#include <algorithm>

namespace muster::playfab {

/// One window, shared by calls that follow one another.
class shared_window {
public:
    shared_window(const call::core& client, call_options options)
        : client_(client), options_(options), start_(client.now()) {}

    /// The options for the next call.
    [[nodiscard]] call_options left() const {
        auto options = options_;
        const duration whole = options.window.value_or(client_.options().policy.window);
        // A window of zero would mean a whole attempt, so a used-up one keeps a moment.
        if (whole > duration::zero()) {
            options.window = std::max(whole - (client_.now() - start_), duration(1));
        }
        return options;
    }

private:
    const call::core& client_;
    call_options options_;
    time_point start_;
};

} // namespace muster::playfab
