#include "net/proxy.hpp"

#include "nginx.hpp"
#include "support/evidence.hpp"
#include "websocket_probe.hpp"

#include <map>

namespace muster::test {
namespace {

using variables = std::map<std::string, std::string>;

net::socket_settings with_environment(variables values) {
    net::socket_settings settings;
    settings.environment = [values = std::move(values)](const char* name) {
        const auto found = values.find(name);
        return found == values.end() ? nullptr : found->second.c_str();
    };
    return settings;
}

/// The proxy's host, or "direct".
std::string route_of(const net::origin& destination, variables values,
                     client_options options = {}) {
    const auto rules = must(net::proxy_rules::make(options, with_environment(std::move(values))));
    const auto route = must(rules.route(destination));
    return route ? route->address.host : "direct";
}

client_options through(std::uint16_t port, const std::string& user = "") {
    auto options = retrying_options();
    options.proxy = "http://" + user + "127.0.0.1:" + std::to_string(port);
    return options;
}

/// A proxy that answers CONNECT in two pieces, and then plays the server at the far end itself.
raw_server split_proxy(raw_server::script far_end) {
    tls_setup inside;
    inside.deferred = true;
    return {inside, [far_end = std::move(far_end)](wire& peer) {
                peer.read_request();
                peer.write("HTTP/1.1 200 Connection est");
                std::this_thread::sleep_for(std::chrono::milliseconds(50));
                peer.write("ablished\r\nContent-Length: 10\r\n\r\n");
                peer.accept_tls();
                far_end(peer);
            }};
}

TEST_CASE("HTTPS_PROXY is for TLS beyond loopback; the proxy setting is for everything") {
    const variables set{{"HTTPS_PROXY", "upper.test:3128"}};
    const net::origin service(true, "a.muster.test", 443);
    CHECK(route_of(service, {}) == "direct");
    CHECK(route_of(service, set) == "upper.test");
    CHECK(route_of(service, {{"HTTPS_PROXY", "upper.test"}, {"https_proxy", "lower.test"}}) ==
          "lower.test");
    CHECK(route_of({false, "a.muster.test", 80}, set) == "direct");
    for (const auto* host : {"localhost", "127.0.0.1", "::1"}) {
        CHECK(route_of({true, host, 443}, set) == "direct");
    }
    client_options options;
    options.proxy_from_environment = false;
    CHECK(route_of(service, set, options) == "direct");
    options.proxy = "http://mine.test:8888/";
    CHECK(route_of({true, "127.0.0.1", 443}, {{"NO_PROXY", "*"}}, options) == "mine.test");
}

TEST_CASE("NO_PROXY exempts domains, ports, addresses and blocks") {
    const auto exempt = [](const std::string& list, const std::string& host) {
        return route_of({true, host, 443}, {{"HTTPS_PROXY", "p.test"}, {"NO_PROXY", list}}) ==
               "direct";
    };
    for (const auto* list : {"*", "muster.test", ".muster.test", "*.MUSTER.test",
                             "x, a.muster.test", "muster.test:443"}) {
        CHECK(exempt(list, "a.muster.test"));
    }
    for (const auto* list : {",", ".", ":", "ster.test", "b.muster.test", "muster.test:8443"}) {
        CHECK_FALSE(exempt(list, "a.muster.test"));
    }
    CHECK(exempt("192.0.2.7", "192.0.2.7"));
    CHECK(exempt("192.0.2.0/25", "192.0.2.127"));
    CHECK_FALSE(exempt("192.0.2.0/25,2.128,192.0.2.0/99", "192.0.2.128"));
    CHECK(exempt("[2001:db8::1]:443", "2001:db8::1"));
    CHECK(exempt("2001:db8::/32", "2001:db8::1"));
}

TEST_CASE("an unusable proxy is named without its password") {
    client_options options;
    options.proxy = GENERATE("socks5://me:hunter2@p.test", "http://me:hunter2@p.test:99999",
                             "http://me:hunter2 @p.test", "http://me:hunter2@p.test/path");
    const auto failure = must_fail(net::proxy_rules::make(options, with_environment({})));
    CHECK_THAT(failure.message(), has("client_options.proxy") && !has("hunter2"));

    const auto rules =
        must(net::proxy_rules::make({}, with_environment({{"HTTPS_PROXY", options.proxy}})));
    CHECK_THAT(must_fail(rules.route({true, "a.muster.test", 443})).message(), has("HTTPS_PROXY"));
    CHECK(rules.route({true, "127.0.0.1", 443}).has_value());
}

TEST_CASE("a CONNECT reply in two pieces opens a tunnel for HTTPS, and only it sees the password") {
    const auto proxy = split_proxy(answer_all);
    auto options = socket_options();
    options.proxy_from_environment = true;
    socket_client game(
        options, with_environment({{"HTTPS_PROXY", through(proxy.port(), "me:p%40ss@").proxy}}));
    must(game.get("https://a.muster.test/"));
    must(game.get("https://a.muster.test/"));

    const auto seen = proxy.records();
    REQUIRE(seen.size() == 3);
    CHECK(seen[0] == "CONNECT a.muster.test:443 HTTP/1.1\r\nHost: a.muster.test:443\r\n"
                     "Proxy-Authorization: Basic bWU6cEBzcw==\r\n\r\n");
    CHECK_THAT(seen[1], !has("Proxy-Authorization"));
    CHECK(must_fail(game.get("https://other.test/")).code() == errc::certificate_rejected);
}

TEST_CASE("a CONNECT reply in two pieces opens a tunnel for a WebSocket") {
    const auto proxy = split_proxy(echo_websocket);
    socket_client game(through(proxy.port()));
    CHECK(websocket_probe(game, "wss://a.muster.test/").events->open);
}

TEST_CASE("a 407 names the proxy and is not retried, but its 503 is") {
    const raw_server proxy([](wire& peer) {
        peer.read_request();
        peer.write(peer.number() == 0 ? "HTTP/1.1 503 Busy\r\n\r\n" : "HTTP/1.1 407 Who\r\n\r\n");
        peer.stay_silent();
    });
    socket_client game(through(proxy.port(), "me:hunter2@"));
    const auto failure = must_fail(game.send({"POST", "https://a.muster.test/"}));
    CHECK(failure.code() == errc::proxy_failed);
    CHECK(failure.effect() == effect::none);
    CHECK(failure.attempts() == 2);
    CHECK_THAT(failure.message(),
               has("127.0.0.1:" + std::to_string(proxy.port()) + " answered 407") &&
                   !has("hunter2"));
}

TEST_CASE("a proxy that is not there is blamed") {
    const auto port = free_port();
    const auto reply =
        socket_client(through(port)).get("https://a.muster.test/", {.window = duration::zero()});
    CHECK(must_fail(reply).code() == errc::proxy_failed);
    CHECK_THAT(reply.error().message(), has("127.0.0.1:" + std::to_string(port)));
}

TEST_CASE("a real tinyproxy carries both protocols and a WebSocket, given the password") {
    const auto program = find_program("tinyproxy");
    MUSTER_NEEDS(program && nginx::installed(), "tinyproxy and nginx");
    const nginx server("", "return 200 $server_protocol;");
    const raw_server echo(tls_setup(), echo_websocket);
    const auto port = free_port();
    write_file(server.folder() / "proxy.conf",
               "Listen 127.0.0.1\nPort " + std::to_string(port) + "\nBasicAuth me hunter2\n");
    const child_process proxy({*program, "-d", "-c", server.folder() / "proxy.conf"},
                              server.folder() / "proxy.log");
    REQUIRE(await_listener(port));

    auto options = through(port, "me:hunter2@");
    options.http2 = GENERATE(true, false);
    socket_client game(options);
    for (const auto& reply : game.get_many(server.url(), 10)) {
        CHECK(must(reply).body == (options.http2 ? "HTTP/2.0" : "HTTP/1.1"));
    }
    const websocket_probe probe(game, echo.url());
    probe.socket->send("through");
    game.run_until([&] { return !probe.events->messages.empty(); });
    CHECK_THAT(must_fail(socket_client(through(port)).get(server.url())).message(), has("407"));
}

} // namespace
} // namespace muster::test
