// What the Social Manager costs the game's thread and the heap, at 1,000 and 10,000 friends, and
// what an RTA event and subscription cost. It exits non-zero if a call or a friend costs more than
// its target. Times are the thread's CPU time.

#include <muster/emulator/xbox.hpp>
#include <muster/rta/connection.hpp>
#include <muster/xbox/social_manager.hpp>

#include "base/runtime.hpp"
#include "net/transport.hpp"

#include <boost/json/parse.hpp>
#include <fmt/format.h>

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <new>
#include <vector>

namespace {

std::size_t allocations = 0;
std::size_t heap_bytes = 0;

} // namespace

// Out of line, or g++ takes the inlined pair for a mismatch of `new` and `free`.
[[gnu::noinline]] void* operator new(std::size_t size) {
    void* const block = std::malloc(std::max<std::size_t>(size, 1));
    if (block == nullptr) {
        throw std::bad_alloc();
    }
    ++allocations;
    heap_bytes += malloc_usable_size(block) + sizeof(std::size_t);
    return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
    if (block != nullptr) {
        heap_bytes -= malloc_usable_size(block) + sizeof(std::size_t);
        std::free(block);
    }
}

void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }

namespace muster::xbox {
namespace {

using namespace std::chrono_literals;

double cpu_microseconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (static_cast<double>(now.tv_sec) * 1e6) + (static_cast<double>(now.tv_nsec) / 1e3);
}

struct figures {
    double idle_ns = 0;
    std::size_t idle_allocations = 0;
    double longest_call_us = 0;
    double all_calls_us = 0;
    double bytes_a_friend = 0;
    double load_ms = 0;
};

emulator::server_options without_a_log() {
    emulator::server_options options;
    options.log_capacity = 1;
    return options;
}

/// A game whose user has `count` friends, all of them in the title.
class game {
public:
    explicit game(std::size_t count) {
        friends_ = truth_.add_friends(me_.xuid, count).value();
        move_everyone(true);
    }

    figures measure() {
        figures measured;
        const auto heap_before = heap_bytes;
        const auto load_started = cpu_microseconds();
        const context user(client_,
                           ready_header(me_.authorization, me_.xuid, server_.xbox_title_id()));
        const auto graph =
            manager_.add_local_user(user, {.title_history = true, .preferred_color = true}).value();
        const auto everyone = graph.create_filter_group(social_group::friends).value();
        const auto playing =
            graph.create_filter_group(social_group::friends, group_filter::title_online).value();
        clock_.advance(3min);
        while (!playing.is_loaded()) {
            manager_.do_work();
        }
        expect_playing(playing, friends_.size());
        measured.load_ms = (cpu_microseconds() - load_started) / 1e3;
        // The emulator frees its end of the subscriptions, and the client has yet to notice.
        server_.silence_sockets();
        measured.bytes_a_friend =
            static_cast<double>(heap_bytes - heap_before) / static_cast<double>(friends_.size());
        measure_idle(measured);
        clock_.advance(3min);

        std::vector<double> totals;
        for (const bool in_title : {false, true, false, true, false}) {
            move_everyone(in_title);
            clock_.advance(3min);
            totals.push_back(drain(measured));
            expect_playing(playing, in_title ? friends_.size() : 0);
        }
        std::ranges::sort(totals);
        measured.all_calls_us = totals[totals.size() / 2];
        return measured;
    }

private:
    static void expect_playing(const user_group& playing, std::size_t count) {
        if (playing.users().size() != count) {
            throw std::runtime_error("the group does not show the changes");
        }
    }

    void move_everyone(bool in_title) const {
        for (const auto each : friends_) {
            (in_title ? truth_.start_title(each) : truth_.set_offline(each)).value();
        }
    }

    void measure_idle(figures& measured) const {
        constexpr int calls = 10'000'000;
        manager_.do_work();
        const auto allocations_before = allocations;
        const auto started = cpu_microseconds();
        for (int call = 0; call < calls; ++call) {
            manager_.do_work();
        }
        measured.idle_ns = (cpu_microseconds() - started) * 1e3 / calls;
        measured.idle_allocations = allocations - allocations_before;
    }

    double drain(figures& measured) const {
        double total = 0;
        for (bool more = true; more;) {
            const auto started = cpu_microseconds();
            more = !manager_.do_work().empty();
            const auto took = cpu_microseconds() - started;
            measured.longest_call_us = std::max(measured.longest_call_us, took);
            total += took;
        }
        return total;
    }

    boost::asio::io_context io_;
    testing::manual_clock clock_{io_};
    emulator::server server_ = emulator::server::start(clock_, without_a_log()).value();
    emulator::xbox_control truth_ = server_.xbox();
    emulator::xbox_user me_ = server_.xbox_users()[0];
    client client_{io_.get_executor(), server_.client_options()};
    social_manager manager_{client_};
    std::vector<xuid> friends_;
};

/// Accepts every subscription and keeps nothing, so that the figures are the client's alone.
class bare_service final : public net::transport {
public:
    void send(std::shared_ptr<net::exchange> /*pending*/) override {}
    void close() noexcept override {}

    std::unique_ptr<net::websocket>
    open_websocket(net::request /*upgrade*/,
                   std::shared_ptr<net::websocket_listener> listener) override {
        peer = std::move(listener);
        peer->on_open();
        return std::make_unique<socket>(peer);
    }

    std::shared_ptr<net::websocket_listener> peer;

private:
    class socket final : public net::websocket {
    public:
        explicit socket(std::shared_ptr<net::websocket_listener> peer) : peer_(std::move(peer)) {}

        void send(std::string text) override {
            const auto request = boost::json::parse(text);
            peer_->on_message(
                fmt::format(R"([{},{},0,{},{{"xuid":"2810000000000002","state":"Offline"}}])",
                            request.at(0).as_int64(), request.at(1).as_int64(), next_id_++));
        }
        void ping() override { peer_->on_pong(); }
        void close() noexcept override {}

    private:
        std::shared_ptr<net::websocket_listener> peer_;
        std::size_t next_id_ = 0;
    };
};

boost::asio::awaitable<void> count_events(rta::subscription messages, std::size_t* events) {
    for (;;) {
        const auto message = co_await messages.next();
        if (!message) {
            co_return;
        }
        *events += message->kind == rta::kind::event ? 1U : 0U;
    }
}

/// From the text of a WebSocket message to a coroutine that awaits it, one event at a time.
bool report_rta(std::size_t count) {
    constexpr std::size_t sent = 500'000;
    boost::asio::io_context io;
    const testing::manual_clock clock(io);
    const auto service = std::make_shared<bare_service>();
    client_options options;
    clock.attach(options);
    options.transport = service;
    const client shared(io.get_executor(), options);
    const rta::connection connection(shared, ready_header("XBL3.0 x=1;token"));

    std::vector<rta::subscription> streams;
    const auto heap_before = heap_bytes;
    for (std::size_t index = 0; index < count; ++index) {
        streams.push_back(connection.follow(fmt::format(
            "https://userpresence.xboxlive.com/users/xuid({})/devices", 2810000000000000 + index)));
        clock.run(streams.back().next()).value();
    }
    const auto bytes = (heap_bytes - heap_before) / count;

    std::size_t events = 0;
    std::vector<std::string> texts;
    for (const auto& each : streams) {
        texts.push_back(fmt::format(R"([3,{},"Scarlett:true"])", texts.size()));
        detail::spawn(io.get_executor(), count_events(each, &events));
    }
    clock.advance(0s);
    const auto started = cpu_microseconds();
    for (std::size_t index = 0; index < sent; ++index) {
        service->peer->on_message(texts[index % count]);
        clock.advance(0s);
    }
    const auto seconds = (cpu_microseconds() - started) / 1e6;
    fmt::print("{:>6} RTA subscriptions: {} bytes each, {:.0f} events a second of CPU, no socket\n",
               count, bytes, static_cast<double>(events) / seconds);
    shared.close();
    clock.advance(0s);
    return events == sent;
}

bool report() {
    const auto small = game(1'000).measure();
    const auto large = game(10'000).measure();
    const auto row = [&](std::string_view name, auto figures::* figure) {
        fmt::print("{:<52}{:>10.1f}{:>10.1f}\n", name, static_cast<double>(small.*figure),
                   static_cast<double>(large.*figure));
    };
    fmt::print("{:<52}{:>10}{:>10}\n", "Friends", "1,000", "10,000");
    row("Idle do_work, ns", &figures::idle_ns);
    row("Allocations in ten million idle calls", &figures::idle_allocations);
    row("Longest do_work with every friend changed, us", &figures::longest_call_us);
    row("All the calls that apply those changes, us", &figures::all_calls_us);
    row("Heap a friend, subscriptions included, bytes", &figures::bytes_a_friend);
    row("Loading, with the emulator's share, ms", &figures::load_ms);
    fmt::print("Ten times the friends take {:.1f} times as long to apply\n",
               large.all_calls_us / small.all_calls_us);
    return small.idle_ns < 1000 && small.idle_allocations == 0 && small.longest_call_us < 500 &&
           small.bytes_a_friend < 2048 && large.bytes_a_friend < 2048 &&
           large.longest_call_us < 500;
}

} // namespace
} // namespace muster::xbox

int main() {
    using namespace muster::xbox;
    const bool social = report();
    return report_rta(1'000) && report_rta(10'000) && social ? EXIT_SUCCESS : EXIT_FAILURE;
}
