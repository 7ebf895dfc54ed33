#pragma once

#include "net/dial.hpp"
#include "net/transport.hpp"

#include <functional>
#include <memory>
#include <string>

namespace muster::net {

/// One WebSocket from dial to close. All but its making happens on the strand.
class websocket_link {
public:
    virtual ~websocket_link() = default;

    /// `ended` tells the owner to let go of the link.
    virtual void open(std::shared_ptr<peer> server, std::function<void()> ended) = 0;
    virtual void send(std::string text) = 0;
    virtual void ping() = 0;
    /// Ends the link, which then keeps itself just long enough to say goodbye. The listener hears
    /// `reason` if there is one.
    virtual void close(const std::optional<error>& reason) = 0;
};

[[nodiscard]] std::shared_ptr<websocket_link>
make_websocket_link(std::shared_ptr<network> shared, request upgrade,
                    std::shared_ptr<websocket_listener> listener);

} // namespace muster::net
