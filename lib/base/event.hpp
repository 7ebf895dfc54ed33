#pragma once

#include <boost/intrusive/list.hpp>

#include <atomic>
#include <mutex>

namespace muster::detail {

/// A flag that coroutines wait for with `runtime::wait`. It stays set until it is reset. Safe on
/// any thread, and under your own lock, because waiters are resumed by a post.
class event {
public:
    class listener : public boost::intrusive::list_base_hook<> {
    public:
        virtual ~listener() = default;

        /// Runs under the event's lock, so it may do no more than post.
        virtual void notify() noexcept = 0;
    };

    void set() noexcept;
    void reset() noexcept { set_ = false; }
    [[nodiscard]] bool is_set() const noexcept { return set_; }

    /// Notifies at once if the event is set already.
    void add(listener& target) noexcept;
    /// Once this returns, `target` will not be notified and may be destroyed.
    void remove(listener& target) noexcept;

private:
    std::mutex mutex_;
    std::atomic<bool> set_ = false;
    boost::intrusive::list<listener> listeners_;
};

} // namespace muster::detail
