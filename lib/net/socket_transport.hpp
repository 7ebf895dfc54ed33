#pragma once

#include <muster/client_options.hpp>
#include <muster/result.hpp>

#include "net/socket_settings.hpp"
#include "net/transport.hpp"

#include <boost/asio/any_io_executor.hpp>

#include <memory>

namespace muster::net {

/// The transport over real sockets. Fails, naming the setting, if `options` cannot be used.
[[nodiscard]] result<std::shared_ptr<transport>>
make_socket_transport(const boost::asio::any_io_executor& executor, const client_options& options,
                      socket_settings settings = {});

} // namespace muster::net
