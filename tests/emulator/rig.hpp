#pragma once

#include <muster/client.hpp>
#include <muster/emulator/server.hpp>

#include "net/transport.hpp"
#include "support/catch.hpp"

#include <boost/asio/io_context.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace muster::test {

using namespace std::chrono_literals;
using emulator::fault;

enum class link_kind : std::uint8_t { memory, sockets };

/// Runs the test once on each link.
#define EACH_LINK GENERATE(::muster::test::link_kind::memory, ::muster::test::link_kind::sockets)

[[nodiscard]] emulator::server_options with_config(std::string text);

/// An emulator, and a client that makes one attempt at each call.
struct emulator_rig {
    using pending = std::shared_ptr<std::optional<result<http::response>>>;

    explicit emulator_rig(link_kind kind = link_kind::memory,
                          const emulator::server_options& options = {});
    emulator_rig(const emulator_rig&) = delete;
    emulator_rig& operator=(const emulator_rig&) = delete;
    ~emulator_rig();

    /// Runs until `done`, and fails the test if that takes a minute.
    void run_until(const std::function<bool()>& done);
    void pass(duration length);

    [[nodiscard]] pending start(http::request request, const credentials& who = {});
    result<http::response> finish(const pending& call);
    result<http::response> send(http::request request, const credentials& who = {});
    /// The reply's status, or 0 if none came.
    int status(http::request request, const credentials& who = {});

    /// An Xbox read by the first user, which succeeds.
    [[nodiscard]] http::request nonce() const;
    /// A PlayFab call by the title, to be sent with `title`.
    [[nodiscard]] http::request match_call(const std::string& name, std::string body = "{}") const;

    boost::asio::io_context context;
    std::optional<testing::manual_clock> clock;
    emulator::server service;
    muster::client client;
    credentials title;
};

/// A WebSocket to RTA without Muster's RTA client on it.
class bare_socket {
public:
    struct heard : net::websocket_listener {
        void on_open() override { open = true; }
        void on_message(std::string text) override { messages.push_back(std::move(text)); }
        void on_pong() override { ++pongs; }
        void on_refused(http::response reply) override { refused = reply.status; }
        void on_lost(error reason) override { lost = std::move(reason); }

        bool open = false;
        std::vector<std::string> messages;
        int pongs = 0;
        int refused = 0;
        std::optional<error> lost;
    };

    /// Connects as the first user, and runs until the socket has opened or failed.
    explicit bare_socket(emulator_rig& rig);
    bare_socket(emulator_rig& rig, const std::string& authorization, const std::string& query = "");

    std::string next();
    std::string ask(std::string text);
    /// Waits for the end, and gives the close code; 0 if the connection just broke.
    std::int64_t close_code();

    std::shared_ptr<heard> events = std::make_shared<heard>();
    std::unique_ptr<net::websocket> socket;

private:
    emulator_rig& rig_;
    std::size_t read_ = 0;
};

} // namespace muster::test
