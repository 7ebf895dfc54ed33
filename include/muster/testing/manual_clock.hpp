#pragma once

#include <muster/client_options.hpp>
#include <muster/result.hpp>

#include <boost/asio/io_context.hpp>

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

namespace muster::testing {

/// A clock that moves only when told to, so that an hour of retries and timeouts takes
/// milliseconds and goes the same way each time. It drives `context` itself, from one thread: do
/// not call `run` on that. Use it with the emulator's in-memory link, not with real sockets.
///
/// Copies are handles on one clock. Its calendar starts at 2026-01-01T00:00:00Z.
class manual_clock {
public:
    explicit manual_clock(boost::asio::io_context& context);

    [[nodiscard]] time_point now() const;
    [[nodiscard]] timestamp wall_now() const;
    /// The time since the clock was made.
    [[nodiscard]] duration elapsed() const;

    /// Moves time forward, running everything that falls due on the way at its own moment.
    /// `advance(0s)` runs what is ready.
    void advance(duration length) const;

    /// Sets the calendar forward or back, as an operator or NTP might. Steady time stays.
    void jump_wall(duration offset) const;

    /// Runs `work` to its end, skipping ahead whenever everything is waiting. Rethrows what `work`
    /// throws, and throws `std::runtime_error` if it has not ended within `limit` of clock time.
    template <class T>
    T run(boost::asio::awaitable<T> work, duration limit = std::chrono::hours(48)) const {
        if constexpr (std::is_void_v<T>) {
            drive(std::move(work), limit);
        } else {
            auto value = std::make_shared<std::optional<T>>();
            drive(store(std::move(work), value), limit);
            return std::move(*value).value();
        }
    }

    /// Puts a client on this clock, with repeatable jitter unless `options` has a seed already.
    void attach(client_options& options) const;

    [[nodiscard]] boost::asio::any_io_executor get_executor() const;

private:
    class state;

    template <class T>
    static boost::asio::awaitable<void> store(boost::asio::awaitable<T> work,
                                              std::shared_ptr<std::optional<T>> value) {
        T outcome = co_await std::move(work);
        value->emplace(std::move(outcome));
    }

    void drive(boost::asio::awaitable<void> work, duration limit) const;

    std::shared_ptr<state> state_;
};

} // namespace muster::testing
