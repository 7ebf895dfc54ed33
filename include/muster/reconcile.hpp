#pragma once

#include <muster/client.hpp>
#include <muster/policy.hpp>
#include <muster/result.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <utility>

namespace muster {

namespace detail {

/// `write` succeeds if the write did; `query` gives whether it has landed.
[[nodiscard]] task<void> reconcile_steps(const client& on,
                                         std::function<task<void>(call_options)> write,
                                         std::function<task<bool>(call_options)> query,
                                         call_options options);

template <class T>
task<void> keep_written(task<T> write, std::shared_ptr<std::optional<T>> value) {
    auto written = co_await std::move(write);
    if (!written) {
        co_return written.error();
    }
    value->emplace(std::move(*written));
    co_return result<void>();
}

template <class T>
task<bool> keep_found(task<std::optional<T>> query, std::shared_ptr<std::optional<T>> value) {
    auto found = co_await std::move(query);
    if (!found) {
        co_return found.error();
    }
    *value = std::move(*found);
    co_return value->has_value();
}

template <class T>
task<T> give_kept(task<void> steps, std::shared_ptr<std::optional<T>> value) {
    const auto done = co_await std::move(steps);
    if (!done) {
        co_return done.error();
    }
    co_return std::move(*value).value();
}

} // namespace detail

/// Repeats a non-idempotent write safely, all within one window.
///
/// If `write` fails with effect `none` for a reason that may pass, it is made again after a
/// back-off. If its effect is `unknown` or `applied`, `query` is asked first: it gives the value if
/// the write landed and `std::nullopt` if not, and only then is the write made again. If the query
/// cannot tell in time, the write's error is returned with its effect. Both functions must pass
/// the options that they are given on to their calls: those hold what is left of the window.
///
/// On g++ 12, name the two lambdas before the `co_await` statement.
template <class T>
[[nodiscard]] task<T> reconcile(const client& on, std::function<task<T>(call_options)> write,
                                std::function<task<std::optional<T>>(call_options)> query,
                                call_options options = {}) {
    auto value = std::make_shared<std::optional<T>>();
    auto steps = detail::reconcile_steps(
        on,
        [write = std::move(write), value](call_options left) {
            return detail::keep_written(write(left), value);
        },
        [query = std::move(query), value](call_options left) {
            return detail::keep_found(query(left), value);
        },
        options);
    return detail::give_kept(std::move(steps), std::move(value));
}

/// The same for a write with no value: `query` gives whether it landed.
[[nodiscard]] inline task<void> reconcile(const client& on,
                                          std::function<task<void>(call_options)> write,
                                          std::function<task<bool>(call_options)> query,
                                          call_options options = {}) {
    return detail::reconcile_steps(on, std::move(write), std::move(query), options);
}

} // namespace muster
