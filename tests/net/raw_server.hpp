#pragma once

#include "authority.hpp"

#include <atomic>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

namespace muster::test {

class raw_server;

/// The server's end of one connection. Every call blocks. When the client has gone, or the server
/// is being destroyed, a read or write ends the script by throwing.
class wire {
public:
    wire(raw_server& server, int socket, int number);
    wire(const wire&) = delete;
    wire& operator=(const wire&) = delete;
    ~wire();

    /// Counts from 0.
    [[nodiscard]] int number() const noexcept { return number_; }
    [[nodiscard]] SSL* tls() const noexcept { return ssl_; }
    void accept_tls();

    std::string read(std::size_t count);
    std::string read_head();
    /// An HTTP/1.1 request, which the server also records.
    std::string read_request();
    void write(std::string_view bytes);
    /// Writes 200 with this body and these header lines.
    void reply(std::string_view body, const std::string& headers = "");
    void record(std::string event);

    void close_notify();
    /// Sends FIN.
    void hang_up();
    /// Makes the close at the script's end a reset.
    void reset();
    /// Keeps the connection open and reads nothing, until the server is destroyed.
    void stay_silent();

private:
    friend class raw_server;
    void fill();

    raw_server& server_;
    int socket_;
    int number_;
    SSL* ssl_ = nullptr;
    std::string input_;
};

/// How a `raw_server` speaks TLS.
struct tls_setup {
    identity presented = authority::trusted().issue();
    bool http2 = false;
    bool wants_certificate = false;
    bool old_version = false;
    /// The script calls `accept_tls` itself.
    bool deferred = false;
};

/// Listens on loopback and runs a script for each connection, each on its own thread. Scripts must
/// not use Catch's macros: they `record` what they see.
class raw_server {
public:
    using script = std::function<void(wire&)>;

    explicit raw_server(script each) : raw_server(std::nullopt, std::move(each)) {}
    raw_server(const std::optional<tls_setup>& tls, script each);
    raw_server(const raw_server&) = delete;
    raw_server& operator=(const raw_server&) = delete;
    ~raw_server();

    [[nodiscard]] std::uint16_t port() const noexcept { return port_; }
    [[nodiscard]] std::string url(const std::string& host = "127.0.0.1") const;
    [[nodiscard]] int connections() const noexcept { return accepted_; }
    [[nodiscard]] std::vector<std::string> records() const;
    /// Waits up to half a minute for that many records.
    [[nodiscard]] bool await_records(std::size_t count) const;

private:
    friend class wire;
    void serve(int socket, int number);

    script script_;
    std::shared_ptr<SSL_CTX> tls_;
    bool handshake_first_ = false;
    std::uint16_t port_ = 0;
    int listener_;
    std::atomic<int> accepted_ = 0;
    std::atomic<bool> stopping_ = false;
    mutable std::mutex mutex_;
    std::list<int> open_;
    std::vector<std::string> records_;
    std::vector<std::thread> workers_;
    std::thread acceptor_;
};

/// Answers every request with 200 and the connection's number.
void answer_all(wire& peer);

/// A socket of `type` bound to a loopback address. Port 0 becomes the one that was given.
[[nodiscard]] int bound_socket(int type, const char* address, std::uint16_t& port);

} // namespace muster::test
