#pragma once

#include "emulator/core/fault_script.hpp"
#include "emulator/core/line.hpp"
#include "emulator/core/request_log.hpp"
#include "emulator/core/router.hpp"
#include "emulator/core/socket_table.hpp"

#include <memory>

namespace muster::emulator {

/// Takes each request from a line, through the faults and the log, to its service and back. It is
/// used under the world's lock.
class front_desk {
public:
    /// A request's entry in the log, and what is to become of it.
    struct admission {
        request_log::receipt receipt;
        emulator::fate fate;
    };

    front_desk(world& shared, time_point start, std::size_t log_capacity)
        : log(log_capacity), sockets(shared), world_(shared), start_(start) {}

    void receive(request asked, std::shared_ptr<line> caller);
    /// Only logs the request and decides its fate, for a service that takes messages on a socket.
    [[nodiscard]] admission admit(const request_label& label, const request& asked, bool secret);
    /// Runs `step` after `delay`, or here and now if there is none.
    void after(duration delay, std::function<void()> step);
    [[nodiscard]] result<void> inject(std::string_view picked, const fault& what);

    router routes;
    fault_script faults;
    request_log log;
    socket_table sockets;
    bool reachable = true;

private:
    struct visit;

    void serve(const std::shared_ptr<visit>& current);
    [[nodiscard]] static reply ask_service(const visit& current);
    void finish(visit& current);
    void stamp(http::response& sent, const request_label& label);

    world& world_;
    time_point start_;
};

} // namespace muster::emulator
