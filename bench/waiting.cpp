// What a call costs while it waits to retry: memory, and CPU as the number of such calls grows.
#include <muster/client.hpp>
#include <muster/testing/manual_clock.hpp>

#include "base/runtime.hpp"
#include "net/transport.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <ctime>

namespace {

using namespace std::chrono_literals;
using namespace muster;

/// Answers 503, as Xbox words it, until it is mended.
class failing_service final : public net::transport {
public:
    void send(std::shared_ptr<net::exchange> pending) override {
        http::response reply(mended ? 200 : 503, R"({"code":503,"description":"Unavailable"})");
        reply.headers.add("Content-Type", "application/json");
        reply.headers.add("Date", "Thu, 01 Jan 2026 00:00:00 GMT");
        reply.headers.add("X-XblCorrelationId", "00000000-0000-0000-0000-000000000000");
        if (pending->begin_sending()) {
            pending->complete(std::move(reply));
        }
    }

    std::unique_ptr<net::websocket>
    open_websocket(net::request /*upgrade*/,
                   std::shared_ptr<net::websocket_listener> /*listener*/) override {
        return nullptr;
    }

    void close() noexcept override {}

    bool mended = false;
};

std::size_t heap_in_use() { return ::mallinfo2().uordblks; }

/// `heap_at_start`, if given, gets the heap in use once the caller runs and before it calls.
boost::asio::awaitable<void> call_once(client on, int* succeeded, std::size_t* heap_at_start) {
    if (heap_at_start != nullptr) {
        *heap_at_start = heap_in_use();
    }
    const auto reply = co_await on.send({"GET", "https://profile.xboxlive.com/users/me/profile"});
    *succeeded += reply && reply->attempts == 2 ? 1 : 0;
}

bool measure(int calls) {
    boost::asio::io_context context;
    const testing::manual_clock clock(context);
    const auto service = std::make_shared<failing_service>();
    client_options options;
    clock.attach(options);
    options.transport = service;
    const client shared(context.get_executor(), options);

    int succeeded = 0;
    const auto heap_before = heap_in_use();
    const auto cpu_before = std::clock();
    for (int call = 0; call < calls; ++call) {
        detail::spawn(context.get_executor(), call_once(shared, &succeeded, nullptr));
        clock.advance(0s);
    }
    const auto heap_after = heap_in_use();
    const auto bytes = (heap_after - heap_before) / static_cast<std::size_t>(calls);
    // One more shows how much of that is the calling coroutine, which exists without the call.
    std::size_t with_caller = 0;
    detail::spawn(context.get_executor(), call_once(shared, &succeeded, &with_caller));
    clock.advance(0s);
    service->mended = true;
    clock.advance(5s);
    const double micros = 1e6 * static_cast<double>(std::clock() - cpu_before) / CLOCKS_PER_SEC;
    fmt::print("{:7} calls waiting: {} bytes each, {} of them the caller's own coroutine; "
               "{:.1f} us of CPU each for two attempts\n",
               calls, bytes, with_caller - heap_after, micros / calls);
    return succeeded == calls + 1;
}

} // namespace

int main() { return measure(10'000) && measure(100'000) ? 0 : 1; }
