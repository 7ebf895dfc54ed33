#include "name_server.hpp"
#include "net/url.hpp"
#include "socket_client.hpp"
#include "support/evidence.hpp"
#include "support/temp_dir.hpp"

#include <openssl/pem.h>
#include <openssl/ssl.h>

namespace muster::test {
namespace {

void expect_rejection(identity presented, const std::string& host, const std::string& reason) {
    tls_setup setup;
    setup.presented = std::move(presented);
    const raw_server server(setup, answer_all);
    const auto failure = must_fail(socket_client(retrying_options()).get(server.url(host)));
    CHECK(failure.code() == errc::certificate_rejected);
    CHECK_THAT(failure.message(), has(reason));
    CHECK(failure.attempts() == 1);
    CHECK(failure.effect() == effect::none);
    CHECK(server.records().empty());
}

/// Only credentials bring a certificate to a client's call, so this goes to the transport itself.
class certificate_user {
public:
    reply_result get(const raw_server& server, std::shared_ptr<net::client_certificate> shown) {
        const auto where = must(net::parse_url(server.url()));
        net::request request;
        request.destination = where.destination;
        request.method = "GET";
        request.host = where.host;
        request.target = "/";
        request.certificate = std::move(shown);
        const auto pending = std::make_shared<net::exchange>(request);
        transport_->send(pending);
        game_.run();
        return pending->take([] { return error(errc::timed_out, "no outcome"); });
    }

private:
    socket_client game_;
    std::shared_ptr<net::transport> transport_ =
        must(net::make_socket_transport(game_.context.get_executor(), socket_options()));
};

std::shared_ptr<net::client_certificate> as_client(const identity& issued) {
    auto made = std::make_shared<net::client_certificate>();
    made->chain_pem = issued.certificate;
    made->key_pem = issued.key;
    return made;
}

TEST_CASE("a certificate for another host is refused") {
    const auto other = authority::trusted().issue("DNS:other.test,IP:127.0.0.9");
    expect_rejection(other, "localhost", "hostname mismatch");
    expect_rejection(other, "127.0.0.1", "IP address mismatch");
}

TEST_CASE("an expired certificate is refused") {
    expect_rejection(authority::trusted().issue("IP:127.0.0.1", std::chrono::hours(-1)),
                     "127.0.0.1", "certificate has expired");
}

TEST_CASE("a certificate from an unknown authority is refused") {
    expect_rejection(authority().issue(), "127.0.0.1", "unable to get local issuer");
}

TEST_CASE("the system's bundle is trusted beside a private authority") {
    const authority public_authority;
    const temp_dir folder;
    write_file(folder.path() / "bundle.pem", public_authority.pem());
    tls_setup setup;
    setup.presented = public_authority.issue();
    const char* const usual = std::getenv("SSL_CERT_FILE");
    const std::string restored = usual != nullptr ? usual : "";
    setenv("SSL_CERT_FILE", (folder.path() / "bundle.pem").c_str(), 1);
    const auto reply = socket_client().get(raw_server(setup, answer_all).url());
    usual != nullptr ? setenv("SSL_CERT_FILE", restored.c_str(), 1) : unsetenv("SSL_CERT_FILE");
    CHECK(reply);
}

TEST_CASE("ca_file is trusted, and a setting that cannot be used is named") {
    const raw_server server(tls_setup(), answer_all);
    const temp_dir folder;
    auto options = socket_options();
    options.ca_pem.clear();
    options.ca_file = folder.path() / "ca.pem";
    const auto complaint = [&] {
        return must_fail(socket_client(options).get(server.url())).message();
    };
    CHECK_THAT(complaint(), has("ca_file") && has("No such file"));
    write_file(options.ca_file, "nonsense");
    CHECK_THAT(complaint(), has("holds no PEM certificate"));
    write_file(options.ca_file, authority().pem() + authority::trusted().pem());
    CHECK(socket_client(options).get(server.url()));
    options.ca_pem = authority().pem().erase(100, 40);
    CHECK_THAT(complaint(), has("ca_pem"));
    options.limits.connections_per_host = 0;
    CHECK_THAT(complaint(), has("connections_per_host"));
}

TEST_CASE("SNI names a host, and is left out for an address") {
    const raw_server server(tls_setup(), [](wire& peer) {
        const char* const name = SSL_get_servername(peer.tls(), TLSEXT_NAMETYPE_host_name);
        peer.read_request();
        peer.reply(name != nullptr ? name : "none");
    });
    const name_server names(std::vector<std::string>{"127.0.0.1"});
    net::socket_settings settings;
    settings.name_server = names.address();
    socket_client game(socket_options(), settings);
    CHECK(must(game.get(server.url("a.muster.test"))).body == "a.muster.test");
    CHECK(must(game.get(server.url())).body == "none");
}

TEST_CASE("later connections resume the TLS session") {
    tls_setup setup;
    setup.old_version = GENERATE(true, false);
    const raw_server server(setup, [](wire& peer) {
        peer.read_request();
        peer.reply(SSL_session_reused(peer.tls()) == 1 ? "resumed" : "new",
                   "Connection: close\r\n");
    });
    socket_client game;
    CHECK(must(game.get(server.url())).body == "new");
    CHECK(must(game.get(server.url())).body == "resumed");
    CHECK(must(game.get(server.url())).body == "resumed");
    CHECK(must(game.get(server.url("localhost"))).body == "new");
}

TEST_CASE("a server that does not speak TLS fails the handshake with nothing sent") {
    const raw_server server([](wire& peer) {
        peer.write("HTTP/1.1 400 Bad Request\r\n\r\n");
        peer.stay_silent();
    });
    const auto failure = must_fail(socket_client().get("https" + server.url().substr(4)));
    CHECK(failure.code() == errc::tls_failed);
    CHECK(failure.effect() == effect::none);
}

TEST_CASE("a client certificate is presented, and its connections serve nobody else") {
    tls_setup setup;
    setup.wants_certificate = true;
    setup.http2 = true;
    const raw_server server(setup, answer_all);
    const auto first = as_client(authority::trusted().issue());
    certificate_user user;
    CHECK(must(user.get(server, first)).body == "0");
    CHECK(must(user.get(server, as_client(authority::trusted().issue()))).body == "1");
    CHECK(must_fail(user.get(server, nullptr)) == condition::network);
    CHECK(must(user.get(server, first)).body == "0");
}

TEST_CASE("a client certificate that cannot be used is named, without its key") {
    const raw_server server(tls_setup(), answer_all);
    auto broken = as_client(authority::trusted().issue());
    broken->key_pem = GENERATE(std::string("secret"), authority::trusted().issue().key);
    const auto failure = must_fail(certificate_user().get(server, broken));
    CHECK(failure.code() == errc::invalid_argument);
    CHECK_THAT(failure.message(), has("client certificate") && !has(broken->key_pem));
}

std::string encrypted(const std::string& key_pem, std::string password) {
    const std::shared_ptr<BIO> plain(BIO_new_mem_buf(key_pem.c_str(), -1), BIO_free);
    const std::shared_ptr<EVP_PKEY> key(
        PEM_read_bio_PrivateKey(plain.get(), nullptr, nullptr, nullptr), EVP_PKEY_free);
    const std::shared_ptr<BIO> locked(BIO_new(BIO_s_mem()), BIO_free);
    REQUIRE(PEM_write_bio_PKCS8PrivateKey(locked.get(), key.get(), EVP_aes_128_cbc(), nullptr, 0,
                                          nullptr, password.data()) == 1);
    std::string pem(BIO_ctrl_pending(locked.get()), '\0');
    BIO_read(locked.get(), pem.data(), static_cast<int>(pem.size()));
    return pem;
}

TEST_CASE("an encrypted key needs its own password") {
    tls_setup setup;
    setup.wants_certificate = true;
    const raw_server server(setup, answer_all);
    const auto shown = as_client(authority::trusted().issue());
    shown->key_pem = encrypted(shown->key_pem, "open sesame");
    shown->key_password = GENERATE("", "open barley");
    CHECK_THAT(must_fail(certificate_user().get(server, shown)).message(),
               has("password is wrong") && !has("barley"));
    shown->key_password = "open sesame";
    CHECK(certificate_user().get(server, shown));
}

} // namespace
} // namespace muster::test
