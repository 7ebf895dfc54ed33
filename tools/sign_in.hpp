#pragma once

#include <muster/xbox/credentials.hpp>

#include "command.hpp"

#include <optional>

namespace muster::tool {

/// The user's Xbox sign-in, if there is one.
[[nodiscard]] inline result<std::optional<xbox::credentials>> xbox_credentials() {
    if (auto header = environment("MUSTER_XBOX_AUTHORIZATION")) {
        return std::optional(xbox::ready_header(std::move(*header)));
    }
    return std::optional<xbox::credentials>();
}

} // namespace muster::tool
