#pragma once

#include <muster/xbox/sign_in.hpp>

#include "command.hpp"

#include <filesystem>
#include <optional>

namespace muster::tool {

/// Where `login` keeps the sign-in; nowhere if the environment names no home.
[[nodiscard]] inline std::optional<std::filesystem::path> sign_in_path() {
    if (const auto named = environment("MUSTER_SIGN_IN_FILE")) {
        return *named;
    }
    if (const auto config = environment("XDG_CONFIG_HOME"); config && config->starts_with('/')) {
        return std::filesystem::path(*config) / "muster/sign-in.json";
    }
    if (const auto home = environment("HOME")) {
        return std::filesystem::path(*home) / ".config/muster/sign-in.json";
    }
    return std::nullopt;
}

/// What the sign-in file holds, if there is one.
[[nodiscard]] inline result<std::optional<xbox::credentials>> saved_credentials() {
    const auto path = sign_in_path();
    if (!path) {
        return std::optional<xbox::credentials>();
    }
    auto saved = xbox::load_sign_in(*path);
    if (saved) {
        return std::optional(std::move(*saved));
    }
    if (saved.error() == condition::not_found) {
        return std::optional<xbox::credentials>();
    }
    return saved.error();
}

/// The user's Xbox sign-in, if there is one.
[[nodiscard]] inline result<std::optional<xbox::credentials>> xbox_credentials() {
    if (auto header = environment("MUSTER_XBOX_AUTHORIZATION")) {
        return std::optional(xbox::ready_header(std::move(*header)));
    }
    return saved_credentials();
}

} // namespace muster::tool
