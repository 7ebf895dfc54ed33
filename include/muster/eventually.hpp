#pragma once

#include <muster/client.hpp>
#include <muster/reconcile.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

namespace muster {

struct eventually_options {
    /// It never takes longer. Zero means one read.
    duration timeout = std::chrono::seconds(30);
    /// The pause after the first read. It doubles, with jitter, up to `longest_pause`. The defaults
    /// stay within the tightest published limit on reads, 10 in 15 s.
    duration first_pause = std::chrono::milliseconds(250);
    duration longest_pause = std::chrono::seconds(5);
};

namespace detail {

[[nodiscard]] task<void> poll_until(const client& on, std::function<task<bool>(call_options)> shows,
                                    eventually_options options);

template <class T, class Shows>
task<bool> keep_if_shown(task<T> read, Shows shows, std::shared_ptr<std::optional<T>> value) {
    auto found = co_await std::move(read);
    if (!found) {
        co_return found.error();
    }
    if (shows(std::as_const(*found))) {
        value->emplace(std::move(*found));
    }
    co_return value->has_value();
}

} // namespace detail

/// Waits for an eventually consistent write to show: repeats `read(call_options)`, which returns a
/// `task<T>`, until `shows(const T&)` is true, and gives that value.
///
/// `not_found` and failures that may pass mean "not yet"; any other failure is returned at once.
/// When time runs out it fails with `timeout`, which does not mean that the write was lost. `read`
/// must pass on the options that it is given: they hold the time that is left.
///
/// On g++ 12, name the two lambdas before the `co_await` statement.
template <class Read, class Shows,
          class T = typename std::invoke_result_t<Read&, call_options>::value_type::value_type>
[[nodiscard]] task<T> eventually(const client& on, Read read, Shows shows,
                                 eventually_options options = {}) {
    auto value = std::make_shared<std::optional<T>>();
    auto step = [read = std::move(read), shows = std::move(shows),
                 value](call_options left) mutable {
        return detail::keep_if_shown(read(left), shows, value);
    };
    auto polling = detail::poll_until(on, std::move(step), options);
    return detail::give_kept(std::move(polling), std::move(value));
}

} // namespace muster
