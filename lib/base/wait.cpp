#include "base/runtime.hpp"

#include <boost/asio/execution/context.hpp>
#include <boost/asio/execution_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/query.hpp>
#include <boost/asio/strand.hpp>
#include <boost/asio/use_awaitable.hpp>

#include <array>

namespace muster::detail {
namespace {

namespace asio = boost::asio;

using resumption = asio::async_result<asio::use_awaitable_t<>, void()>::handler_type;

/// Tells waiting coroutines that their context is being destroyed. A coroutine owns its own
/// resumption while it waits, so nothing else would free it.
class context_end final : public asio::execution_context::service {
public:
    using key_type = context_end;

    // Services end newest first. A strand that had ended before this would destroy what is posted
    // to it on the spot, under the event's lock.
    explicit context_end(asio::execution_context& owner) : service(owner) {
        asio::use_service<asio::detail::strand_executor_service>(owner);
    }

    event reached;

private:
    void shutdown() override { reached.set(); }
};

/// One wait. It lives in the waiting coroutine's frame and listens to all that can end it.
class waiter final : public alarm {
public:
    waiter(clock& time, const wait_for& what, event& closed, event& context_ends)
        : clock_(time), what_(what),
          // In order of rank, for when several are set already.
          links_{{{*this, what.ready, wake::ready},
                  {*this, &closed, wake::closed},
                  {*this, what.signed_out, wake::signed_out},
                  {*this, &context_ends, wake::closed}}} {}

    waiter(const waiter&) = delete;
    waiter& operator=(const waiter&) = delete;

    ~waiter() override {
        for (auto& each : links_) {
            if (each.source != nullptr) {
                each.source->remove(each);
            }
        }
        if (what_.deadline != never) {
            clock_.cancel(*this);
        }
    }

    void start(resumption resume, bool already_cancelled) {
        auto slot = resume.get_cancellation_slot();
        resume_.emplace(std::move(resume));
        if (already_cancelled && what_.cancellable) {
            finish(wake::cancelled);
        } else if (slot.is_connected() && what_.cancellable) {
            slot.assign([this](asio::cancellation_type) { finish(wake::cancelled); });
        }
        for (auto& each : links_) {
            if (each.source != nullptr) {
                each.source->add(each);
            }
        }
        if (what_.deadline != never) {
            clock_.set(*this, what_.deadline);
        }
        release();
    }

    [[nodiscard]] wake reason() const noexcept { return reason_; }

private:
    struct link final : event::listener {
        link(waiter& whose, event* what, wake why) : owner(whose), source(what), reason(why) {}
        void notify() noexcept override { owner.finish(reason); }

        waiter& owner;
        event* source;
        wake reason;
    };

    void ring() noexcept override { finish(wake::deadline); }

    void finish(wake reason) noexcept {
        if (!finished_.exchange(true)) {
            reason_ = reason;
            release();
        }
    }

    /// The coroutine resumes once `start` is through and the wait is finished, in either order.
    void release() noexcept {
        if (holds_.fetch_sub(1) == 1 && resume_) {
            resumption resume = std::move(*resume_);
            asio::post(std::move(resume));
        }
    }

    clock& clock_;
    wait_for what_;
    std::array<link, 4> links_;
    std::optional<resumption> resume_;
    std::atomic<bool> finished_ = false;
    std::atomic<int> holds_ = 2;
    wake reason_ = wake::ready;
};

} // namespace

asio::awaitable<wake> runtime::wait(wait_for what) {
    const auto cancellation = co_await asio::this_coro::cancellation_state;
    const bool already_cancelled = cancellation.cancelled() != asio::cancellation_type::none;
    const auto executor = co_await asio::this_coro::executor;
    auto& context = asio::query(executor, asio::execution::context);

    waiter pending(*clock_, what, closed_, asio::use_service<context_end>(context).reached);
    auto start = [&pending, already_cancelled](resumption resume) {
        pending.start(std::move(resume), already_cancelled);
    };
    co_await asio::async_initiate<const asio::use_awaitable_t<>&, void()>(start,
                                                                          asio::use_awaitable);
    co_return pending.reason();
}

} // namespace muster::detail
