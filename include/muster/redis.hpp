#pragma once

#include <muster/observe.hpp>
#include <muster/throttle.hpp>
#include <muster/time.hpp>

#include <boost/asio/any_io_executor.hpp>

#include <cstdint>
#include <memory>
#include <string>

namespace muster::redis {

struct fleet_options {
    fleet_options() = default;

    /// Redis 5 or later, over plain TCP.
    std::string host = "127.0.0.1";
    std::uint16_t port = 6379;
    /// Sent with `AUTH` unless the password is empty.
    std::string user;
    std::string password;
    /// Starts every key. Processes share their throttles if they use the same one.
    std::string key_prefix = "muster:";

    /// The longest that an attempt waits for Redis, and never over a quarter of the time it has.
    duration patience = std::chrono::milliseconds(100);
    /// Once Redis has failed, or been silent for ten times the patience, it is left alone this
    /// long.
    duration rest = std::chrono::seconds(2);

    /// Hears when Redis is lost and when it is back.
    log_hook log;
};

/// Gates and budgets that are shared with every process that uses the same Redis, for
/// `client_options::throttle.fleet`. Link `muster-redis`.
///
/// It connects on first use and costs each attempt one round trip. It never fails a call: while
/// Redis is slow or down, each process goes by its own gates and budgets. Any number of clients
/// may share it, on any threads. It must not outlive the executor's context.
[[nodiscard]] std::shared_ptr<fleet> make_fleet(const boost::asio::any_io_executor& executor,
                                                fleet_options options = {});

} // namespace muster::redis
