#include "websocket_probe.hpp"

namespace muster::test {
namespace {

/// Upgrades, writes `frames`, and then neither reads nor closes.
raw_server::script says(std::string frames) {
    return [frames = std::move(frames)](wire& peer) {
        accept_websocket(peer, frames);
        peer.stay_silent();
    };
}

TEST_CASE("a WebSocket carries messages in order, and answers to pings") {
    tls_setup setup;
    setup.http2 = true;
    const raw_server server(setup, echo_websocket);
    socket_client game;
    const websocket_probe probe(game, server.url() + "connect?a=b");
    const std::vector<std::string> messages{"one", "", std::string(20'000, 'x'), "two"};
    for (const auto& message : messages) {
        probe.socket->send(message);
        probe.socket->ping();
    }
    game.run_until([&] { return probe.events->messages.size() == 4 && probe.events->pongs > 0; });
    CHECK((probe.events->messages == messages));
    CHECK_THAT(server.records().at(0),
               has("GET /connect?a=b HTTP/1.1") && has("Sec-WebSocket-Protocol: test.v1"));
}

TEST_CASE("fragments are joined, and the peer's ping is answered") {
    const raw_server server([](wire& peer) {
        accept_websocket(peer, websocket_frame(0x01, "ab") + websocket_frame(0x89, "hello") +
                                   websocket_frame(0x80, std::string(5000, 'c')));
        peer.record(read_websocket_frame(peer).second);
        peer.stay_silent();
    });
    socket_client game;
    const websocket_probe probe(game, server.url());
    game.run_until([&] { return probe.events->lost || !probe.events->messages.empty(); });
    CHECK(probe.events->messages.at(0) == "ab" + std::string(5000, 'c'));
    REQUIRE(server.await_records(2));
    CHECK(server.records().at(1) == "hello");
}

TEST_CASE("a refused upgrade gives the whole reply") {
    const raw_server server([](wire& peer) {
        peer.read_request();
        peer.write("HTTP/1.1 429 Slow Down\r\nRetry-After: 7\r\nContent-Length: 4\r\n\r\nwait");
        peer.stay_silent();
    });
    socket_client game;
    const websocket_probe probe(game, server.url());
    REQUIRE(probe.events->refused);
    CHECK(probe.events->refused->status == 429);
    CHECK(probe.events->refused->headers.find("Retry-After") == "7");
    CHECK(probe.events->refused->body == "wait");
    game.run();
    CHECK(probe.events.use_count() == 1);
}

TEST_CASE("a WebSocket verifies its server and the upgrade's proof") {
    socket_client game;
    tls_setup stranger;
    stranger.presented = authority().issue();
    const raw_server unknown(stranger, echo_websocket);
    CHECK(websocket_probe(game, unknown.url()).events->lost.value().code() ==
          errc::certificate_rejected);

    const raw_server unproven([](wire& peer) {
        peer.read_request();
        peer.write("HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n\r\n");
        peer.stay_silent();
    });
    CHECK(websocket_probe(game, unproven.url()).events->lost.value().code() ==
          errc::unreadable_reply);
}

TEST_CASE("the peer's close frame gives its code, and a dropped socket gives none") {
    const bool polite = GENERATE(true, false);
    const raw_server server(
        tls_setup(), polite ? says(websocket_frame(0x88, "\x03\xe9"
                                                         "bye"))
                            : [](wire& peer) { accept_websocket(peer); });
    socket_client game;
    const websocket_probe probe(game, server.url());
    game.run();
    CHECK(probe.events->lost.value().code() == errc::connection_lost);
    CHECK(probe.events->lost->service_error().number == (polite ? 1001 : 0));
}

TEST_CASE("a message may fill its 1 MiB, and a longer one ends the socket") {
    const std::string full(std::size_t{1} << 20U, 'x');
    const auto longer = GENERATE_REF(websocket_frame(0x01, full) + websocket_frame(0x80, "x"),
                                     std::string("\x81\x7f\0\0\1\0\0\0\0\0", 10));
    const raw_server server(says(websocket_frame(0x81, full) + longer));
    socket_client game;
    const websocket_probe probe(game, server.url());
    game.run();
    CHECK(probe.events->messages.size() == 1);
    CHECK(probe.events->lost.value().code() == errc::reply_too_large);
}

TEST_CASE("closing a WebSocket sends what is queued and a close frame") {
    const raw_server server(tls_setup(), echo_websocket);
    socket_client game;
    websocket_probe probe(game, server.url());
    probe.socket->send("last");
    probe.socket.reset();
    game.run();
    REQUIRE(server.await_records(3));
    CHECK(server.records().at(1) == "last");
    CHECK(server.records().at(2) == "close");
    CHECK_FALSE(probe.events->lost);
}

TEST_CASE("a peer that never reads or answers our close does not keep the executor") {
    const raw_server server(tls_setup(), says(""));
    socket_client game;
    const websocket_probe probe(game, server.url());
    probe.socket->send(std::string(GENERATE(1, 6'000'000), 'x'));
    const bool whole_client = GENERATE(true, false);
    whole_client ? game.client.close() : probe.socket->close();
    CHECK(timed([&] { game.run(); }) < promptly);
    CHECK(probe.events->lost.has_value() == whole_client);
    CHECK(probe.events.use_count() == 1);
}

TEST_CASE("destroying the context lets go of an open WebSocket's listener") {
    const raw_server server(tls_setup(), says(""));
    std::weak_ptr<net::websocket_listener> listener;
    {
        socket_client game;
        const websocket_probe probe(game, server.url());
        listener = probe.events;
        if (GENERATE(true, false)) {
            probe.socket->close();
            game.context.poll();
        }
    }
    CHECK(listener.expired());
}

} // namespace
} // namespace muster::test
