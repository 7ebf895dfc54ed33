#pragma once

#include "call/core.hpp"

#include <memory>

namespace muster::call {

/// The owner of a stream that is still being opened. A stream keeps its client open, but a call in
/// flight must not, so the hold begins only with `take`. Copies share it.
class deferred_hold {
public:
    explicit deferred_hold(const client& on) : handle_(detail::access::weak_handle(on)) {}

    void take() const { *held_ = handle_.lock(); }

private:
    std::weak_ptr<core> handle_;
    std::shared_ptr<std::shared_ptr<core>> held_ = std::make_shared<std::shared_ptr<core>>();
};

} // namespace muster::call
