#pragma once

#include "net/transport.hpp"
#include "socket_client.hpp"

#include <optional>
#include <string>
#include <vector>

namespace muster::test {

/// A WebSocket on a client's transport, and all that its listener has heard.
struct websocket_probe {
    struct heard : net::websocket_listener {
        void on_open() override { open = true; }
        void on_message(std::string text) override { messages.push_back(std::move(text)); }
        void on_pong() override { ++pongs; }
        void on_refused(http::response reply) override { refused = std::move(reply); }
        void on_lost(error reason) override { lost = std::move(reason); }

        bool open = false;
        std::vector<std::string> messages;
        int pongs = 0;
        std::optional<http::response> refused;
        std::optional<error> lost;
    };

    /// Runs until the socket has opened or failed.
    websocket_probe(socket_client& game, const std::string& url);

    std::shared_ptr<heard> events = std::make_shared<heard>();
    std::unique_ptr<net::websocket> socket;
};

/// The server's side, written from RFC 6455. `early` goes out with the 101.
void accept_websocket(wire& peer, const std::string& early = "");
/// `first` holds the final-fragment bit and the opcode.
[[nodiscard]] std::string websocket_frame(int first, const std::string& payload);
/// The first byte and the payload of a frame under 64 KiB.
std::pair<int, std::string> read_websocket_frame(wire& peer);
/// Accepts, echoes text and answers pings; records each frame's payload, and the close.
void echo_websocket(wire& peer);

} // namespace muster::test
