#include "socket_client.hpp"

#include <zlib.h>

#include <random>

namespace muster::test {
namespace {

constexpr int gzip_format = MAX_WBITS + 16;

std::string packed(std::string plain, int format) {
    z_stream state{};
    deflateInit2(&state, 1, Z_DEFLATED, format, 8, Z_DEFAULT_STRATEGY);
    std::string out(deflateBound(&state, plain.size()), '\0');
    state.next_in = reinterpret_cast<Bytef*>(plain.data());
    state.avail_in = static_cast<uInt>(plain.size());
    state.next_out = reinterpret_cast<Bytef*>(out.data());
    state.avail_out = static_cast<uInt>(out.size());
    deflate(&state, Z_FINISH);
    out.resize(state.total_out);
    deflateEnd(&state);
    return out;
}

/// The outcome of a GET to a server that writes `opening`, then `repeated` for ever, or hangs up.
reply_result read_reply(const std::string& opening, const std::string& repeated = "",
                        client_options options = socket_options()) {
    const raw_server server([&](wire& peer) {
        peer.read_request();
        peer.write(opening);
        while (!repeated.empty()) {
            peer.write(repeated);
        }
    });
    return socket_client(std::move(options)).get(server.url());
}

reply_result read_coded(const std::string& coding, const std::string& body,
                        client_options options = socket_options()) {
    return read_reply("HTTP/1.1 200 OK\r\nContent-Encoding: " + coding +
                          "\r\nContent-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body,
                      "", std::move(options));
}

std::string repeat(std::string_view text, int count) {
    std::string all;
    for (int index = 0; index < count; ++index) {
        all += text;
    }
    return all;
}

TEST_CASE("a request goes out with its host, headers, length and body") {
    const raw_server server(answer_all);
    http::request request("PUT", server.url() + "a%20b?c=d", "{}");
    request.headers.add("X-Mine", "yes");
    socket_client game;
    must(game.send(request));
    must(game.send({"POST", server.url()}));
    must(game.get(server.url()));

    const auto seen = server.records();
    CHECK(seen.at(0).starts_with(
        "PUT /a%20b?c=d HTTP/1.1\r\nHost: 127.0.0.1:" + std::to_string(server.port()) + "\r\n"));
    CHECK_THAT(seen.at(0), has("X-Mine: yes\r\n") && has("Accept-Encoding: gzip, deflate\r\n"));
    CHECK(seen.at(0).ends_with("Content-Length: 2\r\n\r\n{}"));
    CHECK_THAT(seen.at(1), has("Content-Length: 0\r\n"));
    CHECK_THAT(seen.at(2), !has("Content-Length"));
}

TEST_CASE("a chunked reply after interim ones is read however it is cut up") {
    const std::string text = "HTTP/1.1 100 Continue\r\n\r\n"
                             "HTTP/1.1 103 Early Hints\r\nLink: early\r\n\r\n"
                             "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\nX-A: b\r\n\r\n"
                             "3;note=1\r\nabc\r\n2\r\nde\r\n0\r\nX-Trailer: late\r\n\r\n";
    const std::size_t piece = GENERATE(1, 7, 1000);
    const raw_server server(tls_setup(), [&](wire& peer) {
        peer.read_request();
        for (std::size_t at = 0; at < text.size(); at += piece) {
            peer.write(text.substr(at, piece));
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        answer_all(peer);
    });
    socket_client game;
    const auto reply = must(game.get(server.url()));
    CHECK(reply.body == "abcde");
    CHECK(reply.headers.find("x-a") == "b");
    CHECK_FALSE(reply.headers.find("Link"));
    CHECK_FALSE(reply.headers.find("X-Trailer"));
    CHECK(must(game.get(server.url())).body == "0");
}

TEST_CASE("replies to HEAD, 204 and 304 have no body, and the connection lives on") {
    const raw_server server([](wire& peer) {
        for (const std::string status : {"200 OK", "204 No Content", "304 Not Modified"}) {
            peer.read_request();
            peer.write(
                "HTTP/1.1 " + status + "\r\nContent-Encoding: gzip\r\n" +
                (status[2] == '4' && status[0] == '2' ? "" : "Content-Length: 99999999\r\n") +
                "\r\n");
        }
        answer_all(peer);
    });
    socket_client game;
    CHECK(must(game.send({"HEAD", server.url()})).body.empty());
    CHECK(must(game.get(server.url())).status == 204);
    CHECK(must_fail(game.get(server.url())).status() == 304);
    CHECK(must(game.get(server.url())).body == "0");
}

TEST_CASE("a reply without a length ends at an orderly close, but not at a reset") {
    const std::string ending = GENERATE("close_notify", "fin", "reset");
    const raw_server server(tls_setup(), [&](wire& peer) {
        peer.read_request();
        peer.write("HTTP/1.0 200 OK\r\n\r\nall of it");
        if (ending == "close_notify") {
            peer.close_notify();
            peer.stay_silent();
        } else if (ending == "reset") {
            peer.reset();
        }
    });
    const auto reply = socket_client().get(server.url());
    if (ending == "reset") {
        CHECK(must_fail(reply).code() == errc::connection_lost);
    } else {
        CHECK(must(reply).body == "all of it");
    }
}

TEST_CASE("a reply that is cut short is a lost connection, never a short success") {
    const std::string text =
        GENERATE("HTTP/1.1 200 OK\r\nContent-", "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc",
                 "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n",
                 "HTTP/1.1 100 Continue\r\n\r\n");
    const auto failure = must_fail(read_reply(text));
    CHECK(failure.code() == errc::connection_lost);
    CHECK(failure.effect() == effect::unknown);
}

TEST_CASE("what is not HTTP is an unreadable reply") {
    const std::string text =
        GENERATE("SSH-2.0-OpenSSH\r\n\r\n", "HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\n",
                 "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab",
                 "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nxyz\r\n",
                 "HTTP/1.1 101 Switching Protocols\r\n\r\n");
    CHECK(must_fail(read_reply(text)).code() == errc::unreadable_reply);
}

TEST_CASE("gzip and both kinds of deflate are undone") {
    const auto plain = repeat("a ticket ", 9000);
    const auto reply = must(read_coded("GZIP", packed(plain, gzip_format)));
    CHECK(reply.body == plain);
    CHECK_FALSE(reply.headers.find("Content-Encoding"));
    CHECK(must(read_coded("deflate", packed(plain, MAX_WBITS))).body == plain);
    CHECK(must(read_coded("deflate", packed(plain, -MAX_WBITS))).body == plain);
    CHECK(must(read_coded("gzip", packed("one ", gzip_format) + packed("two", gzip_format))).body ==
          "one two");
    CHECK(must(read_coded("br", "as sent")).headers.find("Content-Encoding") == "br");
}

TEST_CASE("a damaged compressed body is unreadable, and its call was applied") {
    auto body = packed(repeat("abc", 1000), gzip_format);
    if (GENERATE(true, false)) {
        body.resize(body.size() - 5);
    } else {
        body[body.size() - 6] ^= 1;
    }
    const auto failure = must_fail(read_coded("gzip", body));
    CHECK(failure.code() == errc::unreadable_reply);
    CHECK(failure.effect() == effect::applied);
    CHECK(failure.status() == 200);
}

TEST_CASE("a body may fill its limit, and not one byte more") {
    auto options = socket_options();
    options.limits.body_bytes = 50'000;
    std::string noise(50'000, '\0');
    std::ranges::generate(noise, [random = std::mt19937(1)]() mutable { return char(random()); });

    CHECK(must(read_coded("identity", noise, options)).body.size() == 50'000);
    CHECK(must(read_coded("gzip", packed(noise, gzip_format), options)).body.size() == 50'000);
    CHECK(must_fail(read_coded("identity", noise + 'x', options)).code() == errc::reply_too_large);
    CHECK(must_fail(read_coded("gzip", packed(noise + 'x', gzip_format), options)).code() ==
          errc::reply_too_large);
}

TEST_CASE("an endless body, a huge length and a gzip bomb are refused at the default limit") {
    const std::string block(0x10000, 'x');
    const auto megabyte = packed(std::string(std::size_t{1} << 20U, '\0'), gzip_format);
    for (const auto& reply :
         {read_reply("HTTP/1.1 200 OK\r\n\r\n", block),
          read_reply("HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n", block),
          read_reply("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n",
                     "10000\r\n" + block + "\r\n"),
          read_reply("HTTP/1.1 200 OK\r\nContent-Length: 900000000000000\r\n\r\n"),
          read_coded("gzip", repeat(megabyte, 2000))}) {
        CHECK(must_fail(reply).code() == errc::reply_too_large);
        CHECK_THAT(reply.error().message(), has("body_bytes (16777216)"));
    }
}

TEST_CASE("headers may fill their 64 KiB, and not one byte more") {
    const auto head = [](std::size_t size) {
        const std::string start = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\nX: ";
        return start + std::string(size - start.size() - 4, 'x') + "\r\n\r\nok";
    };
    CHECK(must(read_reply(head(65536))).body == "ok");
    CHECK_THAT(must_fail(read_reply(head(65537))).message(), has("header_bytes (65536)"));
}

TEST_CASE("endless headers, interim replies, chunk extensions and trailers are refused") {
    const std::string chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";
    const auto lines = repeat("X-More: more\r\n", 500);
    for (const auto& reply : {read_reply("HTTP/1.1 200 OK\r\n", lines),
                              read_reply("HTTP/1.1 200 ", std::string(5000, 'x')),
                              read_reply("H", repeat("TTP/1.1 100 Continue\r\n\r\nH", 200)),
                              read_reply(chunked + "1;", std::string(5000, 'x')),
                              read_reply(chunked + "0\r\n", lines)}) {
        CHECK(must_fail(reply).code() == errc::reply_too_large);
    }
}

TEST_CASE("a large request is written whole to a server that is slow to read") {
    const raw_server server(tls_setup(), [](wire& peer) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        answer_all(peer);
    });
    const auto body = repeat(repeat("0123456789", 1000), 900);
    must(socket_client().send({"POST", server.url(), body}));
    CHECK(server.records().at(0).ends_with(body));
}

TEST_CASE("a refusal that comes before the request is all written is heard") {
    const raw_server server([](wire& peer) {
        peer.read_head();
        peer.write("HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n");
        peer.stay_silent();
    });
    std::string large;
    large.resize(30'000'000, 'x');
    const auto reply = socket_client().send({"POST", server.url(), large});
    CHECK(must_fail(reply).status() == 413);
}

} // namespace
} // namespace muster::test
