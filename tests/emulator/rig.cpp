#include "rig.hpp"

#include <muster/playfab/credentials.hpp>

#include "base/runtime.hpp"
#include "call/core.hpp"
#include "net/url.hpp"

namespace muster::test {
namespace {

std::optional<testing::manual_clock> clock_for(link_kind kind, boost::asio::io_context& context) {
    if (kind == link_kind::sockets) {
        return std::nullopt;
    }
    return testing::manual_clock(context);
}

client_options one_attempt(const emulator::server& service) {
    auto options = service.client_options();
    options.policy.window = 0s;
    options.throttle.assert_in_development = false;
    return options;
}

boost::asio::awaitable<void> keep_reply(task<http::response> call, emulator_rig::pending into) {
    auto reply = co_await std::move(call);
    into->emplace(std::move(reply));
}

} // namespace

emulator::server_options with_config(std::string text) {
    emulator::server_options options;
    options.config = std::move(text);
    return options;
}

emulator_rig::emulator_rig(link_kind kind, const emulator::server_options& options)
    : clock(clock_for(kind, context)),
      service(must(clock ? emulator::server::start(*clock, options)
                         : emulator::server::start(context.get_executor(), options))),
      client(context.get_executor(), one_attempt(service)),
      title(playfab::title_secret(service.title_id(), service.secret_key())) {}

emulator_rig::~emulator_rig() {
    client.close();
    service.close();
    context.restart();
    context.run_for(10s);
}

void emulator_rig::run_until(const std::function<bool()>& done) {
    const auto limit = client.now() + 1min;
    if (clock) {
        clock->advance(0s);
    }
    while (!done() && client.now() < limit) {
        if (clock) {
            clock->advance(1ms);
        } else {
            context.restart();
            context.run_one_for(10ms);
        }
    }
    REQUIRE(done());
}

void emulator_rig::pass(duration length) {
    if (clock) {
        clock->advance(length);
    } else {
        context.restart();
        context.run_for(length);
    }
}

emulator_rig::pending emulator_rig::start(http::request request, const credentials& who) {
    auto call = std::make_shared<pending::element_type>();
    detail::spawn(context.get_executor(), keep_reply(client.send(std::move(request), who), call));
    return call;
}

result<http::response> emulator_rig::finish(const pending& call) {
    run_until([&call] { return call->has_value(); });
    return **call;
}

result<http::response> emulator_rig::send(http::request request, const credentials& who) {
    return finish(start(std::move(request), who));
}

int emulator_rig::status(http::request request, const credentials& who) {
    const auto reply = send(std::move(request), who);
    return reply ? reply->status : reply.error().status().value_or(0);
}

http::request emulator_rig::nonce() const {
    http::request request("GET", "https://rta.xboxlive.com/nonce");
    request.headers.add("Authorization", service.xbox_users().front().authorization);
    return request;
}

http::request emulator_rig::match_call(const std::string& name, std::string body) const {
    return {"POST", "https://" + service.title_id() + ".playfabapi.com/Match/" + name,
            std::move(body)};
}

bare_socket::bare_socket(emulator_rig& rig)
    : bare_socket(rig, rig.service.xbox_users().front().authorization) {}

bare_socket::bare_socket(emulator_rig& rig, const std::string& authorization,
                         const std::string& query)
    : rig_(rig) {
    net::request upgrade;
    upgrade.destination = must(net::parse_url(rig.service.url())).destination;
    upgrade.method = "GET";
    upgrade.host = "rta.xboxlive.com";
    upgrade.target = "/connect" + query;
    upgrade.headers.add("Sec-WebSocket-Protocol", "rta.xboxlive.com.V2");
    if (!authorization.empty()) {
        upgrade.headers.add("Authorization", authorization);
    }
    socket = detail::access::core_of(rig.client)->transport().open_websocket(upgrade, events);
    rig.run_until([this] { return events->open || events->refused != 0 || events->lost; });
}

std::string bare_socket::next() {
    rig_.run_until([this] { return events->messages.size() > read_; });
    return events->messages[read_++];
}

std::string bare_socket::ask(std::string text) {
    socket->send(std::move(text));
    return next();
}

std::int64_t bare_socket::close_code() {
    rig_.run_until([this] { return events->lost.has_value(); });
    return events->lost->service_error().number;
}

} // namespace muster::test
