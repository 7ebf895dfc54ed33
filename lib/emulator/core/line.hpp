#pragma once

#include <muster/http.hpp>

#include <cstddef>
#include <cstdint>
#include <string>

namespace muster::emulator {

inline constexpr std::size_t most_request_body_bytes = std::size_t{4} * 1024 * 1024;
inline constexpr std::size_t most_request_header_bytes = std::size_t{64} * 1024;
inline constexpr std::size_t most_socket_message_bytes = std::size_t{1024} * 1024;

/// The way back to one caller: a real connection or the in-memory link. It is used under the
/// world's lock, so it calls nobody back directly.
class line {
public:
    virtual ~line() = default;

    /// A 101 turns the line into a WebSocket.
    virtual void answer(http::response reply) = 0;
    /// Breaks the connection.
    virtual void reset() = 0;
    /// Keeps the connection, and never sends anything again.
    virtual void mute() = 0;

    virtual void send(std::string text) = 0;
    virtual void close(std::uint16_t code) = 0;

    /// Set under the world's lock once the caller has gone.
    bool hung_up = false;
};

} // namespace muster::emulator
