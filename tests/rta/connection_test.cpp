#include "scripted_service.hpp"
#include "support/evidence.hpp"
#include "support/temp_dir.hpp"

#include <boost/asio/bind_cancellation_slot.hpp>
#include <boost/asio/co_spawn.hpp>

#include <set>
#include <sstream>

namespace muster::rta {
namespace {

using namespace std::chrono_literals;
using test::must;
using test::must_fail;

TEST_CASE("the upgrade names the service, its subprotocol and the user") {
    scripted_connection world;
    const auto a = world.begin("a");
    const auto& upgrade = world.service->sockets.at(0)->upgrade;
    CHECK(upgrade.host == "rta.xboxlive.com");
    CHECK(upgrade.target == "/connect");
    CHECK(upgrade.headers.find("Sec-WebSocket-Protocol") == "rta.xboxlive.com.V2");
    CHECK(upgrade.headers.find("Authorization") == "t1");
}

TEST_CASE("a user has one socket however many connections they make") {
    scripted_connection world;
    const auto a = world.begin("a");
    const auto b = connection(world.client, world.user).follow("b");
    CHECK(world.read(b) == "snapshot 1");
    const auto other = connection(world.client, hourly_credentials()).follow("b");
    CHECK(world.read(other) == "snapshot 2");
}

TEST_CASE("dropping a subscription unsubscribes, and dropping the last leaves no work") {
    scripted_connection world;
    auto a = world.begin("a");
    auto b = world.begin("b");
    const auto& socket = *world.service->sockets.at(0);
    a = {};
    world.clock.advance(0s);
    CHECK(socket.subscribed == std::map<std::int64_t, std::string>{{1, "b"}});
    b = {};
    world.clock.advance(0s);
    CHECK(!socket.open);
    CHECK(world.context.stopped());
}

TEST_CASE("a refusal fails subscribe, and ends a followed stream") {
    scripted_connection world;
    CHECK(must_fail(world.clock.run(world.rta.subscribe("unknown"))) == condition::not_found);
    const auto followed = world.rta.follow("unknown");
    CHECK(must_fail(world.clock.run(followed.next())) == condition::not_found);
    CHECK(must_fail(world.clock.run(followed.next())) == condition::not_found);
}

TEST_CASE("an unusable URI or option is refused without dialling") {
    scripted_connection world;
    for (const auto& uri : {std::string(), std::string("a\xFF"), std::string(2049, 'a')}) {
        CHECK(must_fail(world.clock.run(world.rta.subscribe(uri))) == condition::invalid_request);
    }
    const connection flawed(world.client, hourly_credentials(), {.ping_interval = 0s});
    CHECK_THAT(must_fail(world.clock.run(flawed.subscribe("a"))).message(),
               test::has("ping_interval"));
    CHECK(world.service->sockets.empty());
}

TEST_CASE("subscribe ends with its window, names the cause and leaves nothing behind") {
    scripted_connection world;
    world.service->refuse_with(http::response(503));
    const auto failure = must_fail(world.clock.run(world.rta.subscribe("a")));
    CHECK(world.clock.elapsed() == 20s);
    CHECK(failure == condition::timeout);
    CHECK_THAT(failure.message(), test::has("503"));
    const auto dials = world.service->sockets.size();
    world.clock.advance(10min);
    CHECK(world.service->sockets.size() == dials);
}

TEST_CASE("a 401 gets a new token, and a second 401 ends the stream") {
    scripted_connection world;
    world.service->refusal = [](const net::request& upgrade) {
        return upgrade.headers.find("Authorization") == "t2" ? std::nullopt
                                                             : std::optional(http::response(401));
    };
    const auto a = world.begin("a");
    CHECK(world.clock.elapsed() == 0s);
    world.service->refuse_with(http::response(401));
    world.service->drop();
    CHECK(world.read(a) == "reconnect");
    CHECK(must_fail(world.clock.run(a.next())) == condition::signed_out);
    CHECK(world.service->sockets.size() == 4);
}

TEST_CASE("a throttled upgrade trips the throttle assert, and its Retry-After is kept") {
    scripted_connection world;
    http::response throttled(429);
    throttled.headers.add("Retry-After", "300");
    world.service->refuse_with(throttled);
    const auto a = world.rta.follow("a");
    world.clock.advance(299s);
    world.service->refuse_with(std::nullopt);
    CHECK(world.read(a) == "snapshot 2");
    CHECK(world.clock.elapsed() >= 300s);
    REQUIRE(world.asserted.size() == 1);
    CHECK(world.asserted[0].endpoint() == "RTA connect");
}

TEST_CASE("signing out or closing the client ends the streams and the socket") {
    scripted_connection world;
    const auto a = world.begin("a");
    const bool signs_out = GENERATE(true, false);
    if (signs_out) {
        detail::access::authorizer_of(world.user)->signed_out().set();
    } else {
        world.client.close();
    }
    const auto expected = signs_out ? condition::signed_out : condition::cancelled;
    CHECK(must_fail(world.clock.run(a.next())) == expected);
    CHECK(must_fail(world.clock.run(world.rta.subscribe("b"))) == expected);
    CHECK(world.service->sockets.size() == 1);
    CHECK(!world.service->sockets[0]->open);
}

TEST_CASE("cancelling a read leaves the subscription open") {
    scripted_connection world;
    const auto a = world.begin("a");
    boost::asio::cancellation_signal stop;
    result<message> outcome;
    const auto keep = [&](const std::exception_ptr&, result<message> got) { outcome = got; };
    boost::asio::co_spawn(world.context, a.next(),
                          boost::asio::bind_cancellation_slot(stop.slot(), keep));
    world.clock.advance(1s);
    stop.emit(boost::asio::cancellation_type::terminal);
    world.clock.advance(0s);
    CHECK(must_fail(outcome) == condition::cancelled);
    world.service->publish("a", 7);
    CHECK(world.read(a) == "event 7");
}

TEST_CASE("a slow reader gets a gap, keeps the latest snapshot and stalls nobody") {
    scripted_connection world;
    const auto slow = connection(world.client, world.user, {.buffer = 4}).follow("a");
    const auto quick = world.begin("a");
    CHECK(world.read(slow) == "snapshot 1");
    world.service->drop();
    CHECK(world.read(quick) == "reconnect");
    CHECK(world.read(quick) == "snapshot 2");
    for (int value = 1; value <= 100; ++value) {
        world.service->publish("a", value);
        CHECK(world.read(quick) == "event " + std::to_string(value));
    }
    for (const auto* expected : {"reconnect", "snapshot 2", "overflow", "event 100"}) {
        CHECK(world.read(slow) == expected);
    }
}

TEST_CASE("a peer that stops answering but keeps the socket open is noticed by ping") {
    scripted_connection world;
    const auto a = world.begin("a");
    world.service->sockets[0]->silent = true;
    CHECK(world.read(a) == "reconnect");
    CHECK(world.clock.elapsed() == 20s);
    CHECK(world.read(a) == "snapshot 2");
    CHECK(!world.service->sockets[0]->open);
}

TEST_CASE("refused for ten minutes, redials never stop and each subscription returns once") {
    scripted_connection world;
    const auto a = world.begin("a");
    const auto b = world.begin("b");
    world.service->refuse_with(http::response(503));
    world.service->drop();
    world.clock.advance(10min);
    world.service->refuse_with(std::nullopt);
    world.clock.advance(60s);

    const auto& sockets = world.service->sockets;
    std::set<duration> waits;
    for (std::size_t index = 1; index < sockets.size(); ++index) {
        const auto wait = sockets[index]->dialled_at - sockets[index - 1]->dialled_at;
        CHECK((wait >= (index > 6 ? 30s : 500ms) && wait < 60s));
        CHECK(waits.insert(wait).second);
    }
    CHECK(sockets.back()->subscribed.size() == 2);
    world.service->publish("a", 7);
    world.service->publish("b", 7);
    for (const auto& each : {a, b}) {
        CHECK(world.read(each) == "reconnect");
        CHECK(world.read(each) == "snapshot " + std::to_string(sockets.size()));
        CHECK(world.read(each) == "event 7");
    }
}

TEST_CASE("a renewed token gets a new socket, and sessions the new connection id") {
    scripted_connection world;
    const auto sessions = world.begin("https://sessiondirectory.xboxlive.com/connections/");
    CHECK(world.read(sessions) == "reconnect");
    CHECK(world.read(sessions) == "snapshot 2");
    CHECK((world.clock.elapsed() > 48min && world.clock.elapsed() < 51min));
    CHECK(world.service->sockets.at(1)->upgrade.headers.find("Authorization") == "t2");
    CHECK(!world.service->sockets[0]->open);
}

TEST_CASE("a storm of resyncs is a bounded number of gaps") {
    scripted_connection world;
    const auto a = world.begin("a");
    for (int count = 0; count < 50; ++count) {
        world.service->sockets[0]->say("[4]");
    }
    world.service->publish("a", 1);
    world.clock.advance(1min);
    world.service->publish("a", 2);
    for (const auto* expected : {"resync", "event 1", "resync", "event 2"}) {
        CHECK(world.read(a) == expected);
    }
}

TEST_CASE("all that happens on a socket reaches the trace file, without the token") {
    const bool bodies = GENERATE(false, true);
    const test::temp_dir folder;
    const auto file = folder.path() / "calls.jsonl";
    {
        scripted_connection world;
        auto options = world.seams();
        options.trace_file = file;
        options.trace_bodies = bodies;
        const auto a =
            connection(client(world.clock.get_executor(), options), world.user).follow("a");
        CHECK(world.read(a) == "snapshot 1");
        world.service->sockets[0]->say(R"([3,0,{"score":7,"token":"hunter2"}])");
        world.clock.advance(0s);
        world.service->drop();
        world.clock.advance(0s);
    }
    const auto text = test::read_file(file);
    std::vector<std::string> events;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (const auto entry = boost::json::parse(line).as_object(); entry.contains("event")) {
            CHECK(entry.at("host") == "rta.xboxlive.com");
            CHECK(entry.at("user") == "test");
            events.emplace_back(entry.at("event").as_string().c_str());
        }
    }
    CHECK(events == std::vector<std::string>{"opened", "sent", "received", "received", "lost"});
    CHECK_THAT(text, test::has("scripted") && !test::has("hunter2") && !test::has(R"("t1")"));
    CHECK((text.find("score") != std::string::npos) == bodies);
}

} // namespace
} // namespace muster::rta
