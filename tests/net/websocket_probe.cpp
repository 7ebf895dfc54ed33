#include "websocket_probe.hpp"

#include "base/encoding.hpp"
#include "call/core.hpp"
#include "net/url.hpp"

#include <openssl/sha.h>

namespace muster::test {

websocket_probe::websocket_probe(socket_client& game, const std::string& url) {
    const auto where = must(net::parse_url(url));
    net::request upgrade;
    upgrade.destination = where.destination;
    upgrade.method = "GET";
    upgrade.host = where.host;
    upgrade.target = where.target;
    upgrade.headers.add("Sec-WebSocket-Protocol", "test.v1");
    socket = detail::access::core_of(game.client)->transport().open_websocket(upgrade, events);
    game.run_until([this] { return events->open || events->refused || events->lost; });
}

void accept_websocket(wire& peer, const std::string& early) {
    const auto request = peer.read_request();
    const auto proof = request.substr(request.find("Sec-WebSocket-Key: ") + 19, 24) +
                       "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    std::string digest(SHA_DIGEST_LENGTH, '\0');
    SHA1(reinterpret_cast<const unsigned char*>(proof.data()), proof.size(),
         reinterpret_cast<unsigned char*>(digest.data()));
    peer.write("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
               "X-Long: " +
               std::string(2000, 'x') +
               "\r\nSec-WebSocket-Accept: " + detail::base64_encode(digest) + "\r\n\r\n" + early);
}

std::string websocket_frame(int first, const std::string& payload) {
    const auto size = payload.size();
    const int extra = size < 126 ? 0 : (size < 65536 ? 2 : 8);
    std::string frame{static_cast<char>(first),
                      static_cast<char>(extra == 0 ? size : (extra == 2 ? 126 : 127))};
    for (int byte = extra - 1; byte >= 0; --byte) {
        frame += static_cast<char>(size >> (8 * byte));
    }
    return frame + payload;
}

std::pair<int, std::string> read_websocket_frame(wire& peer) {
    const auto byte = [&peer] { return static_cast<unsigned char>(peer.read(1)[0]); };
    const int first = byte();
    std::size_t size = byte() & 0x7fU;
    if (size == 126) {
        size = std::size_t{256} * byte();
        size += byte();
    }
    const auto mask = peer.read(4);
    auto payload = peer.read(size);
    for (std::size_t index = 0; index < size; ++index) {
        payload[index] = static_cast<char>(payload[index] ^ mask[index % 4]);
    }
    return {first, payload};
}

void echo_websocket(wire& peer) {
    accept_websocket(peer);
    for (;;) {
        const auto [first, payload] = read_websocket_frame(peer);
        peer.record(first == 0x88 ? "close" : payload);
        peer.write(websocket_frame(first == 0x89 ? 0x8a : first, payload));
    }
}

} // namespace muster::test
