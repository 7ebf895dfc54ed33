#include <muster/rta/connection.hpp>

#include "base/runtime.hpp"
#include "command.hpp"
#include "sign_in.hpp"

#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/json/object.hpp>
#include <boost/json/serialize.hpp>
#include <fmt/format.h>

#include <csignal>
#include <iostream>
#include <memory>
#include <vector>

namespace muster::tool {
namespace {

struct watch_flags {
    client_options client;
    std::vector<std::string> uris;
    bool json = false;
};

/// Prints the messages of several subscriptions until it is interrupted or none is left.
class watcher {
public:
    explicit watcher(const watch_flags& flags)
        : flags_(flags), client_(context_.get_executor(), flags.client) {}

    exit_code run(const credentials& who) {
        signals_.async_wait([this](boost::system::error_code, int) { client_.close(); });
        const rta::connection connection(client_, who);
        for (const auto& uri : flags_.uris) {
            detail::spawn(context_.get_executor(), print_all(uri, connection.follow(uri)));
        }
        context_.run();
        if (refused_) {
            print_message(refused_->message());
            return exit_code::bad_usage;
        }
        return failures_ == 0 ? exit_code::success : exit_code::failure;
    }

private:
    boost::asio::awaitable<void> print_all(std::string uri, rta::subscription messages) {
        auto item = co_await messages.next();
        while (item && std::cout) {
            print(uri, *item);
            item = co_await messages.next();
        }
        if (!item && is_bad_usage(item.error())) {
            refused_ = item.error();
            client_.close();
        } else if (!item && item.error() != condition::cancelled) {
            print(uri, item.error());
            ++failures_;
        }
        if (++finished_ == flags_.uris.size()) {
            signals_.cancel();
        }
    }

    void print(const std::string& uri, const rta::message& item) const {
        const bool is_gap = item.kind == rta::kind::gap;
        if (!flags_.json) {
            print_line(fmt::format("{:8} {} {}", to_string(item.kind), uri,
                                   is_gap ? std::string(to_string(item.reason))
                                          : boost::json::serialize(item.data)));
            return;
        }
        boost::json::object line{{"kind", to_string(item.kind)}, {"uri", uri}};
        line["data"] = item.data;
        if (is_gap) {
            line["reason"] = to_string(item.reason);
        }
        print_line(boost::json::serialize(line));
    }

    void print(const std::string& uri, const error& failure) const {
        if (!flags_.json) {
            print_line(fmt::format("{:8} {} {}", "failed", uri, failure.message()));
            return;
        }
        print_line(boost::json::serialize(boost::json::object{
            {"kind", "failed"},
            {"uri", uri},
            {"data", nullptr},
            {"error", failure.message()},
            {"condition", to_string(failure.condition())},
        }));
    }

    const watch_flags& flags_;
    boost::asio::io_context context_;
    boost::asio::signal_set signals_{context_, SIGINT, SIGTERM};
    client client_;
    std::size_t failures_ = 0;
    std::size_t finished_ = 0;
    std::optional<error> refused_;
};

exit_code watch(watch_flags flags) {
    const auto who = xbox_credentials();
    if (!who) {
        print_message(who.error().message());
        return exit_code::bad_usage;
    }
    if (!*who && flags.client.endpoint.empty()) {
        print_message("nobody is signed in: run `muster login`, or set MUSTER_XBOX_AUTHORIZATION");
        return exit_code::bad_usage;
    }
    flags.client.log = [](log_level level, std::string_view line) {
        if (level != log_level::debug) {
            print_message(line);
        }
    };
    return watcher(flags).run(who->value_or(xbox::credentials()));
}

} // namespace

action define_watch(CLI::App& command) {
    const auto flags = std::make_shared<watch_flags>();
    command.description("Print what Real-Time Activity pushes, until interrupted");
    command
        .add_option("uri", flags->uris,
                    "Such as https://userpresence.xboxlive.com/users/xuid(1)/devices")
        ->type_name("URI")
        ->required();
    command.add_flag("--json", flags->json, "Print one JSON object per line");
    add_client_flags(command, flags->client);
    return [flags] { return watch(*flags); };
}

} // namespace muster::tool
