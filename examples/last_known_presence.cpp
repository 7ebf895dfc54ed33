// Presence goes down. The game shows what it knew last, and profiles carry on.
#include <muster/emulator/server.hpp>
#include <muster/emulator/xbox.hpp>
#include <muster/health.hpp>
#include <muster/last_known.hpp>
#include <muster/xbox/presence.hpp>
#include <muster/xbox/profile.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <iostream>

namespace asio = boost::asio;
namespace emulator = muster::emulator;
namespace xbox = muster::xbox;
using namespace std::chrono_literals;

using presence_cache = muster::last_known<xbox::xuid, xbox::presence_record>;

// Prints one line of a friends list, and says whether its presence was stale.
muster::task<bool> show(xbox::context user, presence_cache cache, xbox::xuid player) {
    const auto profile = co_await user.profile().get(player);
    if (!profile) {
        co_return profile.error();
    }
    // One attempt: an old answer now is better here than a new one after retries.
    const auto seen = co_await cache.read(player, user.presence().get(player, {.window = 0s}));
    if (!seen) {
        co_return seen.error();
    }
    std::cout << profile->gamertag << " is " << seen->value.state;
    if (seen->stale) {
        std::cout << " (as of " << seen->age / 1ms << " ms ago)";
    }
    std::cout << '\n';
    co_return seen->stale;
}

asio::awaitable<int> ride_out_an_outage(asio::any_io_executor executor) {
    const auto service = emulator::server::start(executor).value();
    const auto& me = service.xbox_users().at(0);
    const xbox::xuid player = service.xbox_users().at(1).xuid;
    service.xbox().set_online(player).value();

    const muster::client client(executor, service.client_options());
    const xbox::context user(client, xbox::ready_header(me.authorization, me.xuid));
    const presence_cache cache(client);

    int stale_answers = 0;
    for (int frame = 0; frame < 4; ++frame) {
        if (frame == 1) {
            std::cout << "The presence service goes down.\n";
            service.inject("userpresence", emulator::fault::status(503).always()).value();
        }
        const auto stale = co_await show(user, cache, player);
        if (!stale) {
            std::cerr << stale.error() << '\n';
            co_return 1;
        }
        stale_answers += *stale ? 1 : 0;
        co_await client.sleep(200ms);
    }

    for (const auto& each : muster::health_monitor(client).all()) {
        std::cout << each.host << " is " << each.state << '\n';
    }
    co_return stale_answers == 3 ? 0 : 1;
}

int main() {
    asio::io_context context;
    auto status =
        asio::co_spawn(context, ride_out_an_outage(context.get_executor()), asio::use_future);
    context.run();
    return status.get();
}
