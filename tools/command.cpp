#include "command.hpp"

#include "base/time_text.hpp"

#include <cstdlib>
#include <iostream>

namespace muster::tool {

void add_client_flags(CLI::App& command, client_options& options) {
    command
        .add_option("--endpoint", options.endpoint,
                    "Send every call to this address, such as the emulator's")
        ->type_name("URL");
    command.add_option("--ca", options.ca_file, "Also trust the authorities in this PEM file")
        ->type_name("FILE")
        ->check(CLI::ExistingFile.description(""));
    command.add_option("--proxy", options.proxy, "Tunnel through this proxy, not HTTPS_PROXY's")
        ->type_name("URL");
    command.add_option("--trace", options.trace_file, "Record each attempt, for `muster trace`")
        ->type_name("FILE");
    command.add_flag("--trace-bodies", options.trace_bodies, "Record bodies too");
    // Someone at a terminal sees each 429 anyway.
    options.throttle.assert_in_development = false;
}

CLI::Option* add_duration_flag(CLI::App& command, const std::string& name, duration& value,
                               const std::string& help) {
    const auto read = [&value, name](const std::string& text) {
        const auto parsed = detail::parse_duration(text);
        if (!parsed) {
            throw CLI::ValidationError(name,
                                       "'" + text + "' is not a duration such as 0s, 250ms or 20s");
        }
        value = *parsed;
    };
    return command.add_option_function<std::string>(name, read, help)
        ->type_name("DURATION")
        ->default_str(detail::format_duration(value));
}

void print_line(std::string_view line) { std::cout << line << '\n' << std::flush; }

void print_message(std::string_view message) { std::cerr << "muster: " << message << '\n'; }

std::optional<std::string> environment(const char* name) {
    const char* const value = std::getenv(name);
    if (value == nullptr || *value == '\0') {
        return std::nullopt;
    }
    return value;
}

} // namespace muster::tool
