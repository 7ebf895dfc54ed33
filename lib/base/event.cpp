#include "base/event.hpp"

namespace muster::detail {

void event::set() noexcept {
    const std::lock_guard lock(mutex_);
    set_ = true;
    listeners_.clear_and_dispose([](listener* target) { target->notify(); });
}

void event::add(listener& target) noexcept {
    const std::lock_guard lock(mutex_);
    if (set_) {
        target.notify();
    } else {
        listeners_.push_back(target);
    }
}

void event::remove(listener& target) noexcept {
    const std::lock_guard lock(mutex_);
    if (target.is_linked()) {
        listeners_.erase(listeners_.iterator_to(target));
    }
}

} // namespace muster::detail
