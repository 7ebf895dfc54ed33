#include "net/socket_transport.hpp"

#include "net/network.hpp"
#include "net/pool.hpp"
#include "net/websocket_link.hpp"

#include <atomic>
#include <map>
#include <set>
#include <tuple>

namespace muster::net {
namespace {

error transport_closed() { return {errc::client_closed, ""}; }

/// The root of everything that runs on the strand.
class switchboard {
public:
    explicit switchboard(std::shared_ptr<network> shared) : network_(std::move(shared)) {}

    [[nodiscard]] bool closed() const noexcept { return closed_; }

    pool& pool_for(const request& message) {
        prune_now_and_then();
        const auto* const identity = message.certificate.get();
        auto found = pools_.find(std::tie(message.destination, identity));
        if (found == pools_.end()) {
            auto server = std::make_shared<peer>(message.destination, message.certificate);
            found = pools_
                        .emplace(std::tuple(message.destination, identity),
                                 std::make_shared<pool>(network_, std::move(server)))
                        .first;
        }
        return *found->second;
    }

    void open(const std::shared_ptr<websocket_link>& link, const request& upgrade) {
        const auto place = links_.insert(link).first;
        link->open(pool_for(upgrade).server(), [this, place] { links_.erase(place); });
    }

    void close() {
        closed_ = true;
        for (const auto& [key, each] : std::exchange(pools_, {})) {
            each->close(transport_closed());
        }
        while (!links_.empty()) {
            const auto link = *links_.begin();
            link->close(transport_closed());
        }
    }

private:
    /// An idle client has no timer, so it is traffic that clears out what has gone stale.
    void prune_now_and_then() {
        if (const auto now = std::chrono::steady_clock::now(); now >= next_pruning_) {
            next_pruning_ = now + std::min<duration>(network_->max_idle, std::chrono::seconds(10));
            std::erase_if(pools_, [](const auto& entry) { return entry.second->prune(); });
        }
    }

    std::shared_ptr<network> network_;
    std::map<std::tuple<origin, const client_certificate*>, std::shared_ptr<pool>, std::less<>>
        pools_;
    std::set<std::shared_ptr<websocket_link>> links_;
    std::chrono::steady_clock::time_point next_pruning_;
    bool closed_ = false;
};

class websocket_handle final : public websocket {
public:
    websocket_handle(std::shared_ptr<network> shared, std::weak_ptr<websocket_link> link)
        : network_(std::move(shared)), link_(std::move(link)) {}
    websocket_handle(const websocket_handle&) = delete;
    websocket_handle& operator=(const websocket_handle&) = delete;
    ~websocket_handle() override { close(); }

    void send(std::string text) override {
        with_link([text = std::move(text)](auto& link) mutable { link.send(std::move(text)); });
    }

    void ping() override {
        with_link([](auto& link) { link.ping(); });
    }

    void close() noexcept override {
        with_link([](auto& link) { link.close(std::nullopt); });
    }

private:
    void with_link(std::function<void(websocket_link&)> action) {
        if (link_.expired()) {
            return;
        }
        network_->post([weak = link_, action = std::move(action)] {
            if (const auto link = weak.lock()) {
                action(*link);
            }
        });
    }

    std::shared_ptr<network> network_;
    std::weak_ptr<websocket_link> link_;
};

class socket_transport final : public transport {
public:
    explicit socket_transport(std::shared_ptr<network> shared)
        : network_(std::move(shared)), owned_(std::make_shared<switchboard>(network_)),
          board_(owned_) {}
    socket_transport(const socket_transport&) = delete;
    socket_transport& operator=(const socket_transport&) = delete;
    ~socket_transport() override { close(); }

    void send(std::shared_ptr<exchange> pending) override {
        network_->strand.execute([weak = board_, pending = std::move(pending)]() mutable {
            if (const auto board = weak.lock(); board && !board->closed()) {
                auto& destination = board->pool_for(pending->request());
                destination.send(std::move(pending));
            } else {
                pending->complete(transport_closed());
            }
        });
    }

    std::unique_ptr<websocket>
    open_websocket(request upgrade, std::shared_ptr<websocket_listener> listener) override {
        auto link = make_websocket_link(network_, upgrade, std::move(listener));
        auto handle = std::make_unique<websocket_handle>(network_, link);
        network_->post([weak = board_, link = std::move(link), upgrade = std::move(upgrade)] {
            if (const auto board = weak.lock(); board && !board->closed()) {
                board->open(link, upgrade);
            } else {
                link->close(transport_closed());
            }
        });
        return handle;
    }

    /// The handler takes the switchboard with it, so all is freed even if it never runs.
    void close() noexcept override {
        if (!closing_.exchange(true)) {
            network_->post([board = std::move(owned_)] { board->close(); });
        }
    }

private:
    std::shared_ptr<network> network_;
    std::shared_ptr<switchboard> owned_;
    std::weak_ptr<switchboard> board_;
    std::atomic<bool> closing_ = false;
};

} // namespace

result<std::shared_ptr<transport>>
make_socket_transport(const boost::asio::any_io_executor& executor, const client_options& options,
                      socket_settings settings) {
    if (options.limits.connections_per_host == 0) {
        return error(errc::invalid_argument, "limits.connections_per_host must be at least 1");
    }
    if (options.limits.websocket_message_bytes == 0) {
        return error(errc::invalid_argument, "limits.websocket_message_bytes must be at least 1");
    }
    auto trust = tls_context::make(options);
    if (!trust) {
        return trust.error();
    }
    auto rules = proxy_rules::make(options, settings);
    if (!rules) {
        return rules.error();
    }
    return std::shared_ptr<transport>(std::make_shared<socket_transport>(std::make_shared<network>(
        executor, options, std::move(settings), std::move(*trust), std::move(*rules))));
}

} // namespace muster::net
