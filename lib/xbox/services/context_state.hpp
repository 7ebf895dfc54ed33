#pragma once

#include <muster/xbox/context.hpp>

#include "call/deferred_hold.hpp"
#include "call/perform.hpp"

#include <memory>
#include <string>

namespace muster::xbox {

/// What stands behind a `context`. Work in flight holds this, which does not keep the client open.
struct context_state {
    context_state(std::shared_ptr<call::core> on, credentials as, context_options with)
        : client(std::move(on)), who(std::move(as)), options(std::move(with)) {}

    [[nodiscard]] static const std::shared_ptr<const context_state>&
    of(const context& user) noexcept {
        return user.state_;
    }

    /// The same sign-in for work in flight: it does not keep the client open.
    [[nodiscard]] static context unowned(const context& user);
    /// `unowned`, and its calls are upkeep that leaves rate budget for the user's own.
    [[nodiscard]] static context for_background(const context& user);

    /// A call with this context's credentials, language and priority.
    [[nodiscard]] call::invocation prepare(const call::operation& op, std::string target,
                                           call_options with, std::string body = {}) const;

    [[nodiscard]] std::size_t json_depth() const noexcept {
        return client->options().limits.json_depth;
    }

    std::shared_ptr<call::core> client;
    credentials who;
    context_options options;
    bool background = false;
};

/// A context for a call that opens a stream: `hold` is the stream's owner.
struct stream_opener {
    explicit stream_opener(const context& given)
        : user(context_state::unowned(given)), hold(given.get_client()) {}

    context user;
    call::deferred_hold hold;
};

using context_ptr = std::shared_ptr<const context_state>;

} // namespace muster::xbox
