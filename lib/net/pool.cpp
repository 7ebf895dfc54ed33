#include "net/pool.hpp"

#include <algorithm>

namespace muster::net {
namespace {

// A dial that is this slow goes on, but new requests no longer count on it.
constexpr auto slow_dial = std::chrono::seconds(1);
// A dial that is this slow gives up its place in a full pool.
constexpr auto hopeless_dial = std::chrono::seconds(10);

} // namespace

pool::pool(std::shared_ptr<network> shared, std::shared_ptr<peer> server)
    : network_(std::move(shared)), peer_(std::move(server)) {}

void pool::send(std::shared_ptr<exchange> pending) {
    if (auto* const free = waiting_.empty() ? find_room() : nullptr) {
        free->start(std::move(pending));
        return;
    }
    const auto place = ++arrivals_;
    pending->on_abandon([shared = network_, weak = weak_from_this(), place] {
        shared->post(on_strand(shared, weak, [place](pool& self, auto) {
            self.waiting_.erase(place);
            self.serve_waiting();
        }));
    });
    waiting_.emplace_hint(waiting_.end(), place, std::move(pending));
    serve_waiting();
}

void pool::close(const error& reason) {
    fail_waiting(reason, waiting_.size());
    dials_.clear();
    ready_.clear();
    for (const auto& each : std::exchange(connections_, {})) {
        each->close(reason);
    }
}

bool pool::prune() {
    std::erase_if(ready_, [](const connection* each) { return each->stale(); });
    std::erase_if(connections_, [this](const auto& each) {
        return each->stale() && std::ranges::find(ready_, each.get()) == ready_.end();
    });
    return connections_.empty() && dials_.empty() && waiting_.empty();
}

connection* pool::find_room() {
    while (!ready_.empty()) {
        auto& candidate = *ready_.back();
        if (candidate.has_room()) {
            candidate.refresh();
        }
        if (candidate.has_room()) {
            return &candidate;
        }
        ready_.pop_back();
        candidate.listed = false;
        file(candidate);
    }
    return nullptr;
}

void pool::file(connection& changed) {
    if (changed.closed()) {
        std::erase(ready_, &changed);
        std::erase_if(connections_, [&](const auto& each) { return each.get() == &changed; });
    } else if (changed.has_room() && !std::exchange(changed.listed, true)) {
        ready_.push_back(&changed);
    }
}

void pool::serve_waiting() {
    while (auto* const free = waiting_.empty() ? nullptr : find_room()) {
        free->start(std::move(waiting_.extract(waiting_.begin()).mapped()));
    }
    if (!waiting_.empty()) {
        dial_as_needed();
    } else if (!dials_.empty() &&
               std::ranges::none_of(connections_, [](const auto& each) { return each->busy(); })) {
        dials_.clear(); // With no call left, the executor must be free to finish.
    }
}

std::size_t pool::promising_dials() const {
    const auto first =
        std::ranges::find_if(dials_, [](const auto& each) { return each->age() < slow_dial; });
    return dials_.end() - first;
}

bool pool::make_way_for_dial() {
    if (connections_.size() + dials_.size() < network_->limits.connections_per_host) {
        return true;
    }
    if (dials_.empty() || dials_.front()->age() < hopeless_dial) {
        return false;
    }
    dials_.erase(dials_.begin());
    return true;
}

void pool::dial_as_needed() {
    // Servers ask for a client certificate by renegotiating, which HTTP/2 forbids.
    const bool offer_http2 =
        network_->http2 && peer_->address.tls && !peer_->certificate && !peer_->demands_http1;
    auto wanted = waiting_.size();
    if (offer_http2 && !one_at_a_time_) {
        const auto warming = [](const auto& each) { return each->warming_up(); };
        wanted = std::ranges::any_of(connections_, warming) ? 0 : 1;
    } else if (connections_.empty() && peer_->address.tls) {
        wanted = 1; // The rest can then skip the lookup and resume the first one's TLS session.
    }
    for (auto count = promising_dials(); count < wanted && make_way_for_dial(); ++count) {
        dials_.push_back(
            std::make_shared<dial>(network_, peer_, offer_http2,
                                   [weak = weak_from_this()](const dial& ended, auto outcome) {
                                       if (const auto self = weak.lock()) {
                                           self->on_dialled(ended, std::move(outcome));
                                       }
                                   }));
        dials_.back()->start();
    }
}

void pool::on_dialled(const dial& ended, result<std::shared_ptr<byte_stream>> outcome) {
    std::erase_if(dials_, [&](const auto& each) { return each.get() == &ended; });
    if (outcome) {
        adopt(*outcome);
    } else if (connections_.empty() && promising_dials() == 0) {
        fail_waiting(outcome.error(), waiting_.size());
    } else if (waiting_.size() > promising_dials()) {
        // The others still have hope. Failing one for each failed dial keeps the dials bounded.
        fail_waiting(outcome.error(), 1);
    }
    serve_waiting();
}

void pool::adopt(const std::shared_ptr<byte_stream>& opened) {
    auto changed = [weak = weak_from_this()](connection& which) {
        if (const auto self = weak.lock()) {
            self->file(which);
            self->serve_waiting();
        }
    };
    one_at_a_time_ = opened->tls() == nullptr || !opened->tls()->chose_http2();
    connections_.push_back(one_at_a_time_
                               ? make_http1_connection(network_, opened, changed)
                               : make_http2_connection(network_, opened, peer_, changed));
    auto& added = *connections_.back();
    file(added);
    // A new connection takes its first request without being looked at, so a server that hangs up
    // on every connection fails attempts and is not dialled for ever.
    if (!waiting_.empty()) {
        added.start(std::move(waiting_.extract(waiting_.begin()).mapped()));
    }
}

void pool::fail_waiting(const error& reason, std::size_t count) {
    for (; count > 0; --count) {
        waiting_.extract(waiting_.begin()).mapped()->complete(reason);
    }
}

} // namespace muster::net
