#pragma once

#include <muster/client.hpp>
#include <muster/credentials.hpp>
#include <muster/rta/message.hpp>
#include <muster/stream.hpp>

#include <cstddef>
#include <memory>
#include <string>

namespace muster::rta {

/// The timing applies to the whole socket, so it comes from the first of a user's connections.
/// Each value must be above zero, or subscribing fails with `invalid_request`.
struct connection_options {
    /// How many unread messages a subscription holds, at least 4. Past that its reader gets a gap.
    std::size_t buffer = 1024;
    /// A socket that has been silent this long is pinged.
    duration ping_interval = std::chrono::seconds(10);
    /// A ping or a request that stays unanswered this long means that the socket is lost.
    duration reply_timeout = std::chrono::seconds(10);
    /// The longest dial, from asking for a token to the end of the upgrade.
    duration connect_timeout = std::chrono::seconds(20);
    /// The wait before retry n is uniform in [d·2ⁿ⁻¹, d·2ⁿ), where d is this.
    duration retry_delay = std::chrono::milliseconds(500);
    /// The longest wait. A Retry-After may ask for more.
    duration backoff_cap = std::chrono::seconds(60);
    /// A socket is replaced at this age. The service drops it, perhaps silently, at two hours.
    duration lifetime = std::chrono::minutes(90);
};

/// One resource's messages: a snapshot, then events, and a gap wherever events may have been lost.
/// It outlives reconnects. It ends with an error only if the service refuses it for good, the user
/// signs out or the client closes. Dropping it unsubscribes.
using subscription = stream<message>;

/// One user's link to Real-Time Activity, the service that pushes changes as they happen.
///
/// Everything that subscribes with copies of one `credentials` on one client shares a socket, which
/// opens with the first subscription and closes with the last. A lost socket is redialled for ever.
/// Copies are handles, usable from any thread, and subscriptions outlive them.
class connection {
public:
    connection(client owner, const credentials& who, connection_options options = {});

    /// Subscribes to `uri`, such as `https://userpresence.xboxlive.com/users/xuid(1)/devices`, and
    /// waits until the service has accepted, so that the snapshot is ready to be read. Outages and
    /// throttling are retried until the window ends, which gives `timeout`; of `options`, only the
    /// window counts (or the attempt timeout, if that is zero).
    ///
    /// The service refuses with `not_found` (no such resource), `forbidden` (no access) or
    /// `throttled` (the subscription limit); `error::service_error` has its status.
    [[nodiscard]] task<subscription> subscribe(std::string uri, call_options options = {}) const;

    /// The same without the wait, and so without a window: the first `next` takes as long as an
    /// outage lasts, and a refusal is the stream's error.
    [[nodiscard]] subscription follow(std::string uri) const;

private:
    struct state;
    std::shared_ptr<const state> state_;
};

} // namespace muster::rta
