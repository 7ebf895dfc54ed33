#pragma once

#include <muster/error.hpp>

#include <utility> // Boost 1.81's awaitable.hpp needs it first.

#include <boost/asio/awaitable.hpp>
#include <boost/system/result.hpp>

namespace muster {

/// A value, or the error that took its place.
template <class T>
using result = boost::system::result<T, error>;

/// What every operation returns. It starts when awaited, resumes on the awaiting coroutine's
/// executor, and reports failure and Asio cancellation as an `error`, never as an exception.
template <class T>
using task = boost::asio::awaitable<result<T>>;

} // namespace muster
