#pragma once

#include <boost/json/object.hpp>

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace muster::bench {

/// What one process is to do.
struct load {
    load() = default;

    /// `https://127.0.0.1:PORT`.
    std::string server;
    std::string ca_file;
    /// Calls, or RTA events.
    std::size_t count = 0;
    /// Calls in flight, or RTA subscriptions.
    std::size_t width = 0;
};

/// Hands out calls, and keeps how long each took.
class tally {
public:
    using clock = std::chrono::steady_clock;

    explicit tally(std::size_t calls) : left_(calls) { latencies_.reserve(calls); }

    [[nodiscard]] bool take_call();
    void succeeded(clock::time_point started) { latencies_.push_back(clock::now() - started); }
    /// Throws, since figures from a run with failures would mislead.
    [[noreturn]] static void failed(const std::string& cause);

    [[nodiscard]] boost::json::object figures();

private:
    std::size_t left_;
    std::vector<clock::duration> latencies_;
};

inline constexpr const char* ticket_path = "/Match/GetMatchmakingTicket";
inline constexpr const char* ticket_query =
    R"({"EscapeObject":false,"QueueName":"ranked","TicketId":"7f1c2a9e-55d0-4c3b-9b1e-0a6d8e4f2c11"})";
inline constexpr const char* entity_token = "bench-entity-token";

[[nodiscard]] boost::json::object run_muster_raw(const load& work);
[[nodiscard]] boost::json::object run_muster_typed(const load& work);
[[nodiscard]] boost::json::object run_curl(const load& work);
[[nodiscard]] boost::json::object run_rta(const load& work);

/// Calls to `malloc`, `calloc` and `realloc` by the whole process, if this build can count them.
[[nodiscard]] std::optional<std::size_t> allocations();
[[nodiscard]] std::size_t heap_bytes();

} // namespace muster::bench
