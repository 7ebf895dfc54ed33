#include "wire.hpp"

#include "base/text.hpp"
#include "base/time_text.hpp"

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace muster::simulation {
namespace {

/// Far more than any workload needs. A client that spins would otherwise never end its run.
constexpr std::size_t most_requests = 20'000;

constexpr std::array retried_statuses{408, 429, 500, 502, 503, 504};

/// Requests with the same are calls of one operation, and so share a gate.
std::string endpoint_of(const net::request& request) {
    const auto path = request.target.substr(0, request.target.find('?'));
    auto endpoint = fmt::format("{} {}{}", request.method, request.host, path);
    if (request.headers.find(raw_call_header)) {
        endpoint += " (raw)";
    } else if (path == "/handles") {
        endpoint += ' ' + serialize(boost::json::parse(request.body).at("type"));
    }
    return endpoint;
}

std::string caller_of(const net::request& request) {
    for (const auto* const name : {"Authorization", "X-EntityToken"}) {
        if (const auto token = request.headers.find(name)) {
            return std::string(*token);
        }
    }
    return request.body;
}

duration wait_asked_by(const http::response& reply) {
    const auto text = reply.headers.find("Retry-After").value_or("0");
    if (const auto seconds = detail::parse_number<int>(text)) {
        return std::chrono::seconds(*seconds);
    }
    return detail::parse_http_date(text).value() -
           detail::parse_http_date(reply.headers.find("Date").value()).value();
}

} // namespace

class wire::socket_tap final : public net::websocket_listener {
public:
    socket_tap(wire& on, passage& upgrade, std::shared_ptr<net::websocket_listener> owner)
        : wire_(on), upgrade_(upgrade), owner_(std::move(owner)) {}

    void on_open() override {
        wire_.arrive(upgrade_, http::response(101), true);
        owner_->on_open();
    }

    void on_message(std::string text) override {
        wire_.world_.note("{} <- #{} {}", upgrade_.process, upgrade_.number,
                          detail::printable(text, 160));
        wire_.world_.traffic();
        owner_->on_message(std::move(text));
    }

    void on_pong() override { owner_->on_pong(); }

    void on_refused(http::response reply) override {
        wire_.arrive(upgrade_, reply, true);
        owner_->on_refused(std::move(reply));
    }

    void on_lost(error reason) override {
        wire_.world_.note("{} <- #{} the socket is lost", upgrade_.process, upgrade_.number);
        owner_->on_lost(std::move(reason));
    }

private:
    wire& wire_;
    passage& upgrade_;
    std::shared_ptr<net::websocket_listener> owner_;
};

class wire::tap final : public net::transport {
public:
    tap(wire& on, std::string process) : wire_(on), process_(std::move(process)) {}

    void send(std::shared_ptr<net::exchange> pending) override {
        detail::spawn(wire_.world_.clock.get_executor(), wire_.carry(process_, std::move(pending)));
    }

    std::unique_ptr<net::websocket>
    open_websocket(net::request upgrade,
                   std::shared_ptr<net::websocket_listener> listener) override {
        if (wire_.weather_.reachable()) {
            auto& sent = wire_.depart(process_, upgrade);
            sent.socket = true;
            listener = std::make_shared<socket_tap>(wire_, sent, std::move(listener));
        }
        return wire_.link_->open_websocket(std::move(upgrade), std::move(listener));
    }

    void close() noexcept override {}

private:
    wire& wire_;
    std::string process_;
};

wire::wire(world& in, weather& faults)
    : world_(in), weather_(faults), link_(in.services.client_options().transport),
      percent_slow_connections_(in.dice.one_of({0, 10, 50})) {}

std::shared_ptr<net::transport> wire::connect(std::string process) {
    return std::make_shared<tap>(*this, std::move(process));
}

// The emulator gets an exchange of its own, so that a reply is seen even if the caller has gone.
boost::asio::awaitable<void> wire::carry(std::string process, std::shared_ptr<net::exchange> call) {
    if (world_.dice.percent(percent_slow_connections_)) {
        const auto connected = world_.clock.now() + world_.dice.up_to(2s);
        co_await world_.scheduler.sleep_until(connected);
    }
    passage* sent = nullptr;
    const auto onward = std::make_shared<net::exchange>(call->request());
    onward->set_veto([&]() -> std::optional<error> {
        if (!call->begin_sending()) {
            return error(errc::cancelled, "held back");
        }
        sent = &depart(process, call->request());
        return std::nullopt;
    });
    link_->send(onward);
    const detail::wait_for outcome{.ready = &onward->done()};
    co_await world_.scheduler.wait(outcome);

    auto reply = onward->take([] { return error(errc::cancelled, "the run is over"); });
    if (reply) {
        arrive(*sent, *reply, !call->abandoned());
    } else if (sent != nullptr && !world_.scheduler.is_closed()) {
        world_.note("{} <- #{} reset", process, sent->number);
        world_.traffic();
    }
    call->complete(std::move(reply));
}

wire::passage& wire::depart(const std::string& process, const net::request& request) {
    if (++world_.verdict.requests > most_requests) {
        throw std::runtime_error("a client sends without end");
    }
    auto& sent = passages_.emplace_back();
    sent.process = process;
    sent.endpoint = endpoint_of(request);
    sent.caller = caller_of(request);
    sent.body = request.body;
    sent.number = passages_.size();
    digest(sent.endpoint);
    world_.note("{} -> #{} {} {:.200}", process, sent.number, sent.endpoint, sent.body);

    // What leaves in the very moment that the refusal arrives may have left before it was read.
    const auto now = world_.clock.now();
    for (const auto& gate : gates_) {
        world_.require(now <= gate.from || now >= gate.until || gate.by->process != process ||
                           gate.by->endpoint != sent.endpoint ||
                           (!gate.for_everyone && gate.by->caller != sent.caller),
                       "request #{} went through the gate that the reply to #{} closed: {}",
                       sent.number, gate.by->number, sent.endpoint);
    }

    // The link keeps requests in order, so each meets the entry of the script that was made for it.
    const auto struck = weather_.strike(request.host);
    world_.services.inject("*", struck ? struck->fault : emulator::fault::delay(0s)).value();
    if (struck) {
        world_.note("fault: #{} meets {}", sent.number, struck->name);
        sent.struck = true;
        if (struck->late) {
            sent.lands_by = now + weather::longest_fault;
        }
    }
    world_.traffic();
    return sent;
}

void wire::arrive(passage& sent, const http::response& reply, bool heard) {
    digest(std::to_string(reply.status));
    world_.note("{} <- #{} {}{} {:.200}", sent.process, sent.number, reply.status,
                heard ? "" : " (unheard)", reply.body);
    sent.answered = heard && !sent.struck;
    sent.refused = reply.status >= 300 && std::ranges::count(retried_statuses, reply.status) == 0;
    if (const auto wait = wait_asked_by(reply); heard && reply.status >= 400 && wait > 0s) {
        // Each socket keeps its own time to redial.
        const auto now = world_.clock.now();
        gates_.push_back({&sent, reply.status >= 500 && !sent.socket, now, now + wait});
    }
    world_.traffic();
}

void wire::digest(std::string_view text) {
    constexpr std::uint64_t prime = 0x100000001B3;
    auto& sum = world_.verdict.digest;
    sum = (sum ^ std::hash<std::string_view>()(text)) * prime + world_.clock.elapsed().count();
}

bool wire::was_late(std::string_view text) const {
    return std::ranges::any_of(
        passages_, [text](const passage& each) { return each.lands_by && each.is("", text); });
}

bool wire::may_yet_land(std::string_view path, std::string_view text) const {
    return std::ranges::any_of(passages_, [this, path, text](const passage& each) {
        return each.lands_by >= world_.clock.now() && each.is(path, text);
    });
}

bool wire::was_refused(std::string_view path, std::string_view text) const {
    return std::ranges::any_of(passages_, [path, text](const passage& each) {
        return each.refused && each.is(path, text);
    });
}

bool wire::went_unanswered(std::string_view path, std::string_view text) const {
    return std::ranges::any_of(passages_, [path, text](const passage& each) {
        return !each.answered && each.is(path, text);
    });
}

} // namespace muster::simulation
