#pragma once

#include <cstddef>

namespace muster {

/// How much a client accepts and holds. A reply past a limit fails with `bad_reply`.
struct limits {
    /// A reply's body, after decompression.
    std::size_t body_bytes = std::size_t{16} * 1024 * 1024;
    /// A reply's status line and headers.
    std::size_t header_bytes = std::size_t{64} * 1024;
    std::size_t json_depth = 64;
    std::size_t websocket_message_bytes = std::size_t{1024} * 1024;
    /// Further calls to a host wait for a connection, within their window.
    std::size_t connections_per_host = 64;
};

} // namespace muster
