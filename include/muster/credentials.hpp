#pragma once

#include <memory>
#include <utility>

namespace muster {

namespace call {
class authorizer;
} // namespace call

namespace detail {
struct access;
} // namespace detail

/// Who a call is made as. Copies share one sign-in, which happens on first use and is renewed
/// ahead of its expiry. The `playfab` and `xbox` namespaces have the functions that make them.
class credentials {
public:
    /// Nobody: calls carry no token.
    credentials() = default;

protected:
    explicit credentials(std::shared_ptr<call::authorizer> authorizer)
        : authorizer_(std::move(authorizer)) {}

private:
    friend struct detail::access;
    std::shared_ptr<call::authorizer> authorizer_;
};

} // namespace muster
