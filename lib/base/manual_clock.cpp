#include <muster/testing/manual_clock.hpp>

#include "base/clock.hpp"
#include "base/runtime.hpp"
#include "base/time_text.hpp"

#include <stdexcept>

namespace muster::testing {
namespace {

using namespace std::chrono_literals;

// Not zero, so that code which mistakes a default time_point for "now" shows up.
constexpr time_point steady_start(1000h);
constexpr timestamp wall_start = std::chrono::sys_days(2026y / 1 / 1);

boost::asio::awaitable<void> then_set(boost::asio::awaitable<void> work,
                                      std::shared_ptr<bool> done) {
    co_await std::move(work);
    *done = true;
}

} // namespace

class manual_clock::state final : public detail::clock {
public:
    explicit state(boost::asio::io_context& driven) : context(driven) {}

    [[nodiscard]] time_point now() const override { return steady_start + elapsed; }

    [[nodiscard]] timestamp wall_now() const override {
        return wall_start + std::chrono::floor<timestamp::duration>(elapsed + wall_offset);
    }

    /// Runs what is ready, then each alarm up to `end` at its own moment, until `done` is true.
    void run_until(time_point end, const bool& done) {
        for (;;) {
            context.restart();
            context.poll();
            const auto next = next_alarm();
            if (done || next == detail::never || next > end) {
                return;
            }
            elapsed = std::max(elapsed, next - steady_start);
            ring_due();
        }
    }

    boost::asio::io_context& context;
    duration elapsed{};
    duration wall_offset{};
    std::uint64_t clients_attached = 0;

private:
    void next_alarm_is(time_point /*when*/) override {}
};

manual_clock::manual_clock(boost::asio::io_context& context)
    : state_(std::make_shared<state>(context)) {}

time_point manual_clock::now() const { return state_->now(); }

timestamp manual_clock::wall_now() const { return state_->wall_now(); }

duration manual_clock::elapsed() const { return state_->elapsed; }

void manual_clock::advance(duration length) const {
    const auto end = detail::later(now(), std::max(length, duration::zero()));
    state_->run_until(end, false);
    state_->elapsed = end - steady_start;
}

void manual_clock::jump_wall(duration offset) const { state_->wall_offset += offset; }

void manual_clock::attach(client_options& options) const {
    options.clock = state_;
    if (!options.random_seed) {
        options.random_seed = ++state_->clients_attached;
    }
}

boost::asio::any_io_executor manual_clock::get_executor() const {
    return state_->context.get_executor();
}

void manual_clock::drive(boost::asio::awaitable<void> work, duration limit) const {
    const auto done = std::make_shared<bool>(false);
    detail::spawn(get_executor(), then_set(std::move(work), done));
    state_->run_until(detail::later(now(), limit), *done);
    if (!*done) {
        throw std::runtime_error("manual_clock::run: the work would still be waiting after " +
                                 detail::format_duration(limit));
    }
}

} // namespace muster::testing
