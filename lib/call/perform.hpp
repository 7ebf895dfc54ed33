#pragma once

#include <muster/policy.hpp>
#include <muster/result.hpp>

#include "call/authorizer.hpp"
#include "call/core.hpp"
#include "call/operation.hpp"
#include "net/message.hpp"

#include <memory>
#include <string>

namespace muster::call {

inline constexpr call_options single_attempt{.window = duration::zero()};

/// One call, ready to be made.
struct invocation {
    /// Fills in the request's method, host, path, contract version and JSON content type from
    /// `what`, which must be a constant.
    invocation(std::shared_ptr<core> on, const operation& what, std::shared_ptr<authorizer> as,
               call_options with = {});

    /// For an operation whose host is known only at run time.
    void set_host(std::string host);

    std::shared_ptr<core> client;
    const operation* op;
    /// Null for a call without credentials.
    std::shared_ptr<authorizer> who;
    call_options options;
    net::request request;
    /// Replaces the operation's name as the endpoint; raw calls need it.
    std::string endpoint;
    /// Muster's own upkeep, such as polling, which leaves rate budget for the user's calls.
    bool background = false;
};

/// Makes the call under all the calling rules. Success is a reply that the operation's dialect
/// does not take for a failure. It never throws, so a public operation may return it as it is.
[[nodiscard]] task<http::response> perform(invocation call);

/// The error for a successful reply that could not be decoded: `bad_reply`, effect `applied`.
[[nodiscard]] error unreadable(const operation& op, http::response reply, const error& cause);

/// `perform`, then `decode(reply)`, which returns a `result<T>`.
template <class T, class Decode>
[[nodiscard]] task<T> decoded(const operation* op, task<http::response> performing, Decode decode) {
    auto reply = co_await std::move(performing);
    if (!reply) {
        co_return reply.error();
    }
    result<T> value = decode(std::as_const(*reply));
    if (!value) {
        co_return unreadable(*op, std::move(*reply), value.error());
    }
    co_return value;
}

/// Makes the call and decodes its reply with `decode(const http::response&)`, a `result<T>`.
template <class T, class Decode>
[[nodiscard]] task<T> perform_as(invocation call, Decode decode) {
    const operation* const op = call.op;
    return decoded<T>(op, perform(std::move(call)), std::move(decode));
}

} // namespace muster::call
