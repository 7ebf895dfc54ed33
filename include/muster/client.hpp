#pragma once

#include <muster/client_options.hpp>
#include <muster/credentials.hpp>
#include <muster/http.hpp>
#include <muster/result.hpp>

#include <boost/asio/any_io_executor.hpp>

#include <memory>

namespace muster {

namespace call {
class core;
} // namespace call

namespace detail {
enum class build_kind : bool { release, debug };
#ifdef NDEBUG
static constexpr build_kind this_build = build_kind::release;
#else
static constexpr build_kind this_build = build_kind::debug;
#endif
} // namespace detail

/// Connections, gates and the calling policy. One per process is enough.
///
/// Copies are handles on one client, and coroutines on any threads may share it. Service objects
/// and streams hold a handle too; when the last one is gone the client closes. An idle client gives
/// its executor no work, so `io_context::run` returns when your own coroutines are done. Like a
/// socket, a handle must not outlive the executor's context.
class client {
public:
    /// Connections and background work run on `executor`. Leave the last argument out: it tells
    /// the throttle assert how your program was built.
    explicit client(boost::asio::any_io_executor executor, client_options options = {},
                    detail::build_kind program = detail::this_build);

    /// Makes a raw call under the calling rules. Any status but 2xx is an error, and redirects are
    /// not followed.
    [[nodiscard]] task<http::response> send(http::request request, call_options options = {}) const;

    /// The same, signed in. It fails unsent if the URL's host is not one that `who` belongs to,
    /// or if the token would travel in the clear beyond loopback.
    [[nodiscard]] task<http::response> send(http::request request, const credentials& who,
                                            call_options options = {}) const;

    /// Waits on the client's clock, so that the wait follows a manual clock in tests. Fails only
    /// with `cancelled`.
    [[nodiscard]] task<void> sleep(duration length) const;
    [[nodiscard]] time_point now() const;

    /// Ends every call and stream with `cancelled`, now and from now on, and drops the
    /// connections. Safe from any thread, from inside a completion, and more than once.
    void close() const noexcept;

    [[nodiscard]] boost::asio::any_io_executor get_executor() const;

private:
    friend struct detail::access;
    explicit client(std::shared_ptr<call::core> core) : core_(std::move(core)) {}

    std::shared_ptr<call::core> core_;
};

} // namespace muster
