#pragma once

#include <muster/time.hpp>

#include <boost/asio/any_io_executor.hpp>

#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace muster::detail {

/// A deadline that never comes.
inline constexpr time_point never = time_point::max();

/// `start + length`, or `never` where that would overflow.
[[nodiscard]] constexpr time_point later(time_point start, duration length) noexcept {
    return length > duration::zero() && start > never - length ? never : start + length;
}

/// Something to be told of a moment. Coroutines use `runtime::wait` instead.
class alarm {
public:
    virtual ~alarm() = default;

    /// Runs under the clock's lock, so it may do no more than post.
    virtual void ring() noexcept = 0;

private:
    friend class clock;
    std::optional<std::multimap<time_point, alarm*>::iterator> place_;
};

/// The clock seam: all that Muster knows of time. Safe on any thread.
class clock {
public:
    virtual ~clock() = default;

    [[nodiscard]] virtual time_point now() const = 0;
    /// For reading and writing dates only. No wait may depend on it.
    [[nodiscard]] virtual timestamp wall_now() const = 0;

    /// Alarms for one moment ring in the order that they were set.
    void set(alarm& target, time_point when);
    /// Once this returns, `target` will not ring and may be destroyed.
    void cancel(alarm& target) noexcept;

protected:
    /// Rings every alarm that is due.
    void ring_due();
    [[nodiscard]] time_point next_alarm() const;

private:
    /// Called under the lock after each change, with the time of the first alarm or `never`.
    virtual void next_alarm_is(time_point when) = 0;
    [[nodiscard]] time_point first() const noexcept;

    mutable std::mutex mutex_;
    std::multimap<time_point, alarm*> alarms_;
};

/// Real time. It gives `executor` work only while an alarm is set.
[[nodiscard]] std::shared_ptr<clock> make_real_clock(const boost::asio::any_io_executor& executor);

} // namespace muster::detail
