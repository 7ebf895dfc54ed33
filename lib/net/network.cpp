#include "net/network.hpp"

#include <boost/asio/dispatch.hpp>
#include <boost/asio/error.hpp>
#include <boost/asio/post.hpp>

namespace muster::net {

network::network(const boost::asio::any_io_executor& io, const client_options& options,
                 socket_settings chosen, tls_context trust, proxy_rules rules)
    : executor(io), strand(io), limits(options.limits), http2(options.http2),
      max_idle(options.max_idle), settings(std::move(chosen)), tls(std::move(trust)),
      proxies(std::move(rules)) {}

void network::post(std::function<void()> work) const { boost::asio::post(strand, std::move(work)); }

void network::dispatch(std::function<void()> work) const { strand.execute(std::move(work)); }

void on_strand::operator()(boost::system::error_code outcome) {
    if (outcome != boost::asio::error::operation_aborted) {
        network_->strand.execute([step = std::move(action_), outcome] { step(outcome); });
    }
}

} // namespace muster::net
