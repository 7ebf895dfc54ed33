#include "command.hpp"

#include <muster/emulator/server.hpp>

#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <memory>
#include <system_error>

namespace muster::tool {
namespace {

struct emulate_arguments {
    emulator::server_options options;
    std::string dir;
};

/// Where the CA file goes: the folder that was asked for, or a temporary one that is removed.
class ca_folder {
public:
    explicit ca_folder(const std::string& asked) : temporary_(asked.empty()) {
        if (temporary_) {
            auto name = (std::filesystem::temp_directory_path() / "muster-XXXXXX").string();
            if (::mkdtemp(name.data()) == nullptr) {
                throw std::system_error(errno, std::generic_category());
            }
            path_ = name;
        } else {
            std::filesystem::create_directories(asked);
            path_ = std::filesystem::canonical(asked);
        }
    }
    ca_folder(const ca_folder&) = delete;
    ca_folder& operator=(const ca_folder&) = delete;

    ~ca_folder() {
        if (temporary_) {
            std::error_code ignored;
            std::filesystem::remove_all(path_, ignored);
        }
    }

    /// The name has the port in it, so that emulators can share a folder.
    [[nodiscard]] std::filesystem::path write(const emulator::server& running) const {
        const auto port = running.url().substr(running.url().rfind(':') + 1);
        auto file = path_ / ("emulator-ca-" + port + ".pem");
        if (!(std::ofstream(file) << running.ca_pem() << std::flush)) {
            throw std::system_error(errno, std::generic_category());
        }
        return file;
    }

private:
    bool temporary_;
    std::filesystem::path path_;
};

std::string describe_emulator(const emulator::server& running,
                              const std::filesystem::path& ca_file) {
    boost::json::array users;
    for (const auto& user : running.xbox_users()) {
        users.push_back({{"xuid", user.xuid.str()},
                         {"gamertag", user.gamertag},
                         {"authorization", user.authorization}});
    }
    return boost::json::serialize(
        boost::json::object{{"url", running.url()},
                            {"ca_file", ca_file.string()},
                            {"title_id", running.title_id()},
                            {"secret_key", running.secret_key()},
                            {"scid", running.scid().str()},
                            {"xbox_title_id", running.xbox_title_id().value()},
                            {"xbox_users", users}});
}

exit_code run_emulate(const emulate_arguments& arguments) {
    boost::asio::io_context context;
    boost::asio::signal_set stop(context, SIGINT, SIGTERM);
    const auto running = emulator::server::start(context.get_executor(), arguments.options);
    if (!running) {
        print_message(running.error().message());
        return exit_code::bad_usage;
    }
    std::optional<ca_folder> folder;
    try {
        print_line(describe_emulator(*running, folder.emplace(arguments.dir).write(*running)));
    } catch (const std::system_error& thrown) {
        print_message("cannot write the CA file in " +
                      (arguments.dir.empty() ? "a temporary folder" : arguments.dir) + ": " +
                      thrown.code().message());
        return exit_code::bad_usage;
    }
    print_message("the emulator is at " + running->url() + "; Ctrl-C stops it");
    stop.async_wait([&running](boost::system::error_code, int) { running->close(); });
    context.run();
    return exit_code::success;
}

} // namespace

action define_emulate(CLI::App& command) {
    const auto arguments = std::make_shared<emulate_arguments>();
    command.description("Stand in for Xbox services and PlayFab on 127.0.0.1, until interrupted");
    command.add_option("--port", arguments->options.port, "The port; 0, the default, takes any")
        ->type_name("PORT");
    command
        .add_option("--dir", arguments->dir,
                    "The folder for the CA file; by default a temporary one")
        ->type_name("DIR");
    command
        .add_option("--config", arguments->options.config_file,
                    "A JSON file of users, queues, limits and faults")
        ->type_name("FILE");
    command.add_flag("--json")->description("The first line is JSON with or without this");
    return [arguments] { return run_emulate(*arguments); };
}

} // namespace muster::tool
