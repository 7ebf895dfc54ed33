#include "command.hpp"

#include <exception>
#include <utility>
#include <vector>

namespace muster::tool {
namespace {

exit_code run(int argc, char** argv) {
    CLI::App app("Calls Xbox services and PlayFab matchmaking, or stands in for them.", "muster");
    app.set_version_flag("--version", MUSTER_VERSION);
    app.require_subcommand(1);

    std::vector<std::pair<CLI::App*, action>> commands;
    const auto add = [&](const char* name, action (*define)(CLI::App&)) {
        auto* const command = app.add_subcommand(name);
        commands.emplace_back(command, define(*command));
    };
    add("call", define_call);
    add("watch", define_watch);
    add("emulate", define_emulate);
    add("login", define_login);
    add("trace", define_trace);
    add("demo", define_demo);

    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& stop) {
        return app.exit(stop) == 0 ? exit_code::success : exit_code::bad_usage;
    }
    for (const auto& [command, act] : commands) {
        if (command->parsed()) {
            return act();
        }
    }
    return exit_code::bad_usage;
}

} // namespace
} // namespace muster::tool

int main(int argc, char** argv) {
    try {
        return static_cast<int>(muster::tool::run(argc, argv));
    } catch (const std::exception& thrown) {
        muster::tool::print_message(thrown.what());
        return static_cast<int>(muster::tool::exit_code::failure);
    }
}
