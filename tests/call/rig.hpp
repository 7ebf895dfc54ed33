#pragma once

#include <muster/client.hpp>

#include "call/authorizer.hpp"
#include "call/core.hpp"
#include "support/catch.hpp"
#include "support/scripted_transport.hpp"

#include <boost/asio/cancellation_signal.hpp>

#include <memory>
#include <optional>
#include <string>

namespace muster::call {

using namespace std::chrono_literals;
using test::answer;
using test::has;
using test::must;
using test::must_fail;

inline http::request get(const std::string& path = "/users") {
    return {"GET", "https://profile.xboxlive.com" + path};
}

inline http::request post(const std::string& path = "/users") {
    return {"POST", "https://profile.xboxlive.com" + path, "{}"};
}

/// A user whose tokens are `token-1`, `token-2`, … and take a while to get.
class counting_user : public credentials {
public:
    struct issuer {
        int fetches = 0;
        duration lifetime = 1h;
        duration delay = 100ms;
        std::optional<error> failure;
        std::string sandbox = "RETAIL";
    };

    explicit counting_user(std::string name = "ann");

    void sign_out() const;

    std::shared_ptr<issuer> tokens;

private:
    counting_user(std::string name, std::shared_ptr<issuer> source);
};

/// A call that goes on while the test moves the clock.
struct running_call {
    std::optional<result<http::response>> outcome;
    duration ended{};
    int completions = 0;
    boost::asio::cancellation_signal signal;

    void cancel() { signal.emit(boost::asio::cancellation_type::terminal); }
    [[nodiscard]] error failure() const { return must_fail(outcome.value()); }
    [[nodiscard]] bool succeeded() const { return outcome && outcome->has_value(); }
};

struct rig : test::scripted_client {
    using scripted_client::scripted_client;

    result<http::response> send(http::request request, call_options options = {}) {
        return clock.run(client.send(std::move(request), options));
    }

    result<http::response> send(http::request request, const credentials& who,
                                call_options options = {}) {
        return clock.run(client.send(std::move(request), who, options));
    }

    std::shared_ptr<running_call> start(task<http::response> call);

    void always(const answer& reply) const {
        peer->otherwise = [reply](const net::request&) { return reply; };
    }

    [[nodiscard]] std::size_t sent() const { return peer->received.size(); }
    [[nodiscard]] duration sent_at(std::size_t index) const { return peer->received.at(index).at; }
};

} // namespace muster::call
