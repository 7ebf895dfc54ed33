#include "name_server.hpp"

#include "raw_server.hpp"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

namespace muster::test {
namespace {

constexpr std::size_t dns_header_size = 12;

} // namespace

name_server::name_server(std::optional<std::vector<std::string>> addresses)
    : addresses_(std::move(addresses)), socket_(bound_socket(SOCK_DGRAM, "127.0.0.1", port_)),
      thread_([this] { serve(); }) {}

name_server::~name_server() {
    ::shutdown(socket_, SHUT_RDWR);
    thread_.join();
    ::close(socket_);
}

void name_server::serve() {
    for (;;) {
        std::array<char, 512> packet{};
        sockaddr_in from{};
        socklen_t from_size = sizeof from;
        auto* const asker = reinterpret_cast<sockaddr*>(&from);
        if (::recvfrom(socket_, packet.data(), packet.size(), 0, asker, &from_size) <= 0) {
            return;
        }
        // The question is a name that ends in a zero byte, then its type and class.
        const auto name_size = std::string_view(&packet[dns_header_size]).size() + 1;
        const std::string query(packet.data(), dns_header_size + name_size + 4);
        const bool wants_v4 = query[query.size() - 3] == 1;
        lookups_ += wants_v4 ? 1 : 0;
        if (addresses_) {
            const auto reply = answer(query, wants_v4);
            ::sendto(socket_, reply.data(), reply.size(), 0, asker, from_size);
        }
    }
}

std::string name_server::answer(std::string query, bool wants_v4) const {
    using namespace std::string_view_literals;
    query[2] = '\x81';
    query[3] = addresses_->empty() ? '\x83' : '\x80';
    query[7] = static_cast<char>(wants_v4 ? addresses_->size() : 0);
    query[11] = 0;
    for (const auto& address : wants_v4 ? *addresses_ : std::vector<std::string>()) {
        std::array<char, 4> bytes{};
        inet_pton(AF_INET, address.c_str(), bytes.data());
        query.append("\xc0\x0c\0\1\0\1\0\0\0\x3c\0\4"sv).append(bytes.data(), bytes.size());
    }
    return query;
}

} // namespace muster::test
