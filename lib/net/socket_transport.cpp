#include "net/socket_transport.hpp"

namespace muster::net {

result<std::shared_ptr<transport>> make_socket_transport(const boost::asio::any_io_executor&,
                                                         const client_options&) {
    return error(errc::invalid_argument, "real sockets are not supported yet");
}

} // namespace muster::net
