#pragma once

#include <muster/stream.hpp>

#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace muster {

/// Reads `items` to its end, or until it has `most`. If the stream fails first, so does this: a
/// part of a list is never taken for the whole.
template <class T>
[[nodiscard]] task<std::vector<T>>
collect(stream<T> items, std::size_t most = std::numeric_limits<std::size_t>::max()) {
    const bool caller_throws = co_await boost::asio::this_coro::throw_if_cancelled();
    co_await boost::asio::this_coro::throw_if_cancelled(false);
    result<std::vector<T>> all;
    while (all->size() < most) {
        auto item = co_await items.next();
        if (!item) {
            if (item.error() != condition::ended) {
                all = item.error();
            }
            break;
        }
        all->push_back(std::move(*item));
    }
    co_await boost::asio::this_coro::throw_if_cancelled(caller_throws);
    co_return all;
}

} // namespace muster
