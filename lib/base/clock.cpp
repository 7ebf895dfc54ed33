#include "base/clock.hpp"

#include <boost/asio/steady_timer.hpp>

namespace muster::detail {
namespace {

/// One timer serves all alarms. It is moved only when it would ring too late, since most alarms
/// are deadlines that get cancelled long before they are due.
class real_clock final : public clock, public std::enable_shared_from_this<real_clock> {
public:
    explicit real_clock(const boost::asio::any_io_executor& executor) : timer_(executor) {}

    [[nodiscard]] time_point now() const override { return std::chrono::steady_clock::now(); }

    [[nodiscard]] timestamp wall_now() const override {
        return std::chrono::floor<timestamp::duration>(std::chrono::system_clock::now());
    }

private:
    void next_alarm_is(time_point when) override {
        if (when == never) {
            if (std::exchange(armed_for_, never) != never) {
                timer_.cancel();
            }
        } else if (when < armed_for_ || (when > armed_for_ && armed_for_ <= now())) {
            armed_for_ = when;
            timer_.expires_at(when);
            timer_.async_wait([weak = weak_from_this()](boost::system::error_code aborted) {
                if (const auto self = weak.lock(); self && !aborted) {
                    self->ring_due();
                }
            });
        }
    }

    boost::asio::steady_timer timer_;
    time_point armed_for_ = never;
};

} // namespace

void clock::set(alarm& target, time_point when) {
    const std::lock_guard lock(mutex_);
    target.place_ = alarms_.emplace_hint(alarms_.end(), when, &target);
    next_alarm_is(first());
}

void clock::cancel(alarm& target) noexcept {
    const std::lock_guard lock(mutex_);
    if (const auto place = std::exchange(target.place_, std::nullopt)) {
        alarms_.erase(*place);
        next_alarm_is(first());
    }
}

void clock::ring_due() {
    const std::lock_guard lock(mutex_);
    for (const auto moment = now(); first() <= moment;) {
        alarm* const due = alarms_.begin()->second;
        alarms_.erase(alarms_.begin());
        due->place_.reset();
        due->ring();
    }
    next_alarm_is(first());
}

time_point clock::next_alarm() const {
    const std::lock_guard lock(mutex_);
    return first();
}

time_point clock::first() const noexcept {
    return alarms_.empty() ? never : alarms_.begin()->first;
}

std::shared_ptr<clock> make_real_clock(const boost::asio::any_io_executor& executor) {
    return std::make_shared<real_clock>(executor);
}

} // namespace muster::detail
