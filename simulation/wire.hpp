#pragma once

#include "net/transport.hpp"
#include "weather.hpp"

#include <deque>

namespace muster::simulation {

/// Marks a raw call, whose gate is not that of a typed operation with the same URL.
inline constexpr std::string_view raw_call_header = "X-Raw-Call";

/// Sits between the clients and the emulator. It makes connections take time, has the weather
/// strike requests, and sees that none goes through a closed gate. It judges by the bytes alone.
class wire {
public:
    wire(world& in, weather& faults);

    /// The transport for the process of that name.
    [[nodiscard]] std::shared_ptr<net::transport> connect(std::string process);

    /// Whether a request whose body held `text` was delivered late.
    [[nodiscard]] bool was_late(std::string_view text) const;
    /// Whether one to `path` is being delivered late, and may not have arrived yet.
    [[nodiscard]] bool may_yet_land(std::string_view path, std::string_view text) const;
    /// Whether a request to `path` whose body held `text` got a failure that is not to be retried.
    [[nodiscard]] bool was_refused(std::string_view path, std::string_view text) const;
    /// Whether a request to `path` whose body held `text` left its sender without its true reply.
    [[nodiscard]] bool went_unanswered(std::string_view path, std::string_view text) const;

private:
    class tap;
    class socket_tap;

    struct passage {
        std::string process{};
        std::string endpoint{};
        /// Whatever in the request says who sends it.
        std::string caller{};
        std::string body{};
        std::size_t number = 0;
        bool socket = false;
        /// Only if it is delivered late.
        std::optional<time_point> lands_by{};
        bool answered = false;
        bool refused = false;
        bool struck = false;

        [[nodiscard]] bool is(std::string_view path, std::string_view text) const {
            return endpoint.ends_with(path) && body.find(text) != std::string::npos;
        }
    };

    struct closed_gate {
        const passage* by;
        bool for_everyone;
        time_point from;
        time_point until;
    };

    boost::asio::awaitable<void> carry(std::string process, std::shared_ptr<net::exchange> call);
    passage& depart(const std::string& process, const net::request& request);
    void arrive(passage& sent, const http::response& reply, bool heard);
    void digest(std::string_view text);

    world& world_;
    weather& weather_;
    std::shared_ptr<net::transport> link_;
    std::size_t percent_slow_connections_;
    std::deque<passage> passages_;
    std::vector<closed_gate> gates_;
};

} // namespace muster::simulation
