#pragma once

#include "net/network.hpp"

#include <boost/asio/ip/tcp.hpp>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace muster::net {

/// A connected socket, with TLS once `start_tls` is called. Reads and writes never wait; the stream
/// gives the executor work only while it listens or has bytes that the socket would not take.
class byte_stream : public std::enable_shared_from_this<byte_stream> {
public:
    /// Is called from the executor, never from inside a call to the stream.
    class observer {
    public:
        virtual ~observer() = default;

        /// Follows `listen`: there may be more input, or the stream may have ended.
        virtual void on_input() = 0;
        /// The backlog is gone.
        virtual void on_drained() {}
    };

    byte_stream(std::shared_ptr<network> shared, boost::asio::ip::tcp::socket connected);
    byte_stream(const byte_stream&) = delete;
    byte_stream& operator=(const byte_stream&) = delete;
    /// Sends close_notify if the socket will take it, and waits for nothing.
    ~byte_stream();

    void report_to(std::weak_ptr<observer> target) { observer_ = std::move(target); }
    /// Sends the first flight. Listen until the session is established.
    void start_tls(std::unique_ptr<tls_session> session);
    [[nodiscard]] const tls_session* tls() const noexcept { return tls_.get(); }

    /// Asks for one `on_input`.
    void listen();
    void stop_listening();
    /// Takes in what arrived while nobody listened, such as session tickets or the peer's close.
    void catch_up();
    [[nodiscard]] std::string_view input() const noexcept {
        return std::string_view(input_).substr(consumed_);
    }
    void consume(std::size_t count) noexcept { consumed_ += count; }
    /// Why no more input will come, once that is so.
    [[nodiscard]] const std::optional<error>& end() const noexcept { return end_; }
    /// Whether the end was the peer's orderly close, not a reset or a broken record.
    [[nodiscard]] bool ended_cleanly() const noexcept { return ended_cleanly_; }

    /// A failure shows as the end of the input, after any reply that the peer sent first.
    void write(std::string_view bytes);
    [[nodiscard]] bool has_backlog() const noexcept { return !output_.empty(); }

private:
    bool receive();
    void decrypt(std::string_view wire);
    void finish(std::string cause, bool cleanly);
    bool send_what_fits() noexcept;
    void flush();

    std::shared_ptr<network> network_;
    boost::asio::ip::tcp::socket socket_;
    std::unique_ptr<tls_session> tls_;
    std::weak_ptr<observer> observer_;
    std::string input_;
    std::size_t consumed_ = 0;
    std::string output_;
    std::size_t sent_ = 0;
    std::optional<error> end_;
    bool ended_cleanly_ = false;
    bool listening_ = false;
    bool awaiting_room_ = false;
    /// Tells a wait that was given up, but had already completed, from the current one.
    unsigned turn_ = 0;
};

} // namespace muster::net
