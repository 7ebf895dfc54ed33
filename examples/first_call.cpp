// A first call: PlayFab answers 503, and the caller never has to know.
#include <muster/emulator/server.hpp>
#include <muster/playfab/matchmaking.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <iostream>

namespace asio = boost::asio;
namespace emulator = muster::emulator;
namespace playfab = muster::playfab;

asio::awaitable<int> list_queues(asio::any_io_executor executor) {
    const auto service = emulator::server::start(executor).value();
    service.inject("ListMatchmakingQueues", emulator::fault::status(503)).value();

    // For the live service: no options, and your own title id and secret key.
    const muster::client client(executor, service.client_options());
    const playfab::matchmaking matchmaking(
        client, playfab::title_secret(service.title_id(), service.secret_key()));

    const auto queues = co_await matchmaking.list_queues(); // signs in, retries, 20 s at most
    if (!queues) {
        std::cerr << queues.error() << '\n';
        co_return 1;
    }
    for (const auto& queue : *queues) {
        std::cout << queue.name << ": up to " << queue.max_match_size << " players\n";
    }
    co_return 0;
}

int main() {
    asio::io_context context;
    auto status = asio::co_spawn(context, list_queues(context.get_executor()), asio::use_future);
    context.run();
    return status.get();
}
