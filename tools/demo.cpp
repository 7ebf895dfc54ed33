#include "command.hpp"
#include "story.hpp"

#include <memory>

namespace muster::tool {

action define_demo(CLI::App& command) {
    const auto options = std::make_shared<client_options>();
    command.description("Play a match that loses a player and is refilled, on the emulator");
    command.add_option("--trace", options->trace_file, "Record each attempt, for `muster trace`")
        ->type_name("FILE");
    return [options] {
        tell_story(*options);
        return exit_code::success;
    };
}

} // namespace muster::tool
