#pragma once

#include <muster/client_options.hpp>
#include <muster/error.hpp>
#include <muster/time.hpp>

#include <CLI/CLI.hpp>

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace muster::tool {

enum class exit_code : int {
    success = 0,
    failure = 1,   ///< A call failed, or a trace holds an error.
    bad_usage = 2, ///< Also for input that cannot be read.
};

/// Runs a command once its arguments have been parsed.
using action = std::function<exit_code()>;

// Each adds a command's description and flags to `command`.
action define_call(CLI::App& command);
action define_watch(CLI::App& command);
action define_emulate(CLI::App& command);
action define_login(CLI::App& command);
action define_trace(CLI::App& command);
action define_demo(CLI::App& command);

/// Adds the flags of every command that makes calls.
void add_client_flags(CLI::App& command, client_options& options);
/// Adds a flag that takes `250ms` or `20s`.
CLI::Option* add_duration_flag(CLI::App& command, const std::string& name, duration& value,
                               const std::string& help);

/// Whether Muster itself turned down a flag or a file, so that nothing was sent.
[[nodiscard]] inline bool is_bad_usage(const error& failure) {
    return failure.code() == errc::invalid_argument || failure.code() == errc::file_failed;
}

/// One line on standard output, flushed.
void print_line(std::string_view line);
/// One line on standard error.
void print_message(std::string_view message);

/// A variable's value, unless it is unset or empty.
[[nodiscard]] std::optional<std::string> environment(const char* name);

} // namespace muster::tool
