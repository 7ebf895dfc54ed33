// 500 coroutines each ask for one profile, and the service sees five requests.
#include <muster/emulator/server.hpp>
#include <muster/emulator/xbox.hpp>
#include <muster/xbox/profile.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>

#include <cstddef>
#include <exception>
#include <iostream>

namespace asio = boost::asio;
namespace emulator = muster::emulator;
namespace xbox = muster::xbox;

// It knows nothing of the others, or of batches.
asio::awaitable<bool> greet(xbox::context user, xbox::xuid player) {
    const auto profile = co_await user.profile().get(player);
    if (!profile) {
        std::cerr << profile.error() << '\n';
    }
    co_return profile && profile->user == player;
}

int main() {
    asio::io_context context;
    const auto service = emulator::server::start(context.get_executor()).value();
    const auto& me = service.xbox_users().front();
    const auto players = service.xbox().add_friends(me.xuid, 500).value();

    const muster::client client(context.get_executor(), service.client_options());
    const xbox::context user(client, xbox::ready_header(me.authorization, me.xuid));

    std::size_t running = players.size();
    std::size_t greeted = 0;
    for (const xbox::xuid player : players) {
        asio::co_spawn(context, greet(user, player), [&](const std::exception_ptr&, bool found) {
            greeted += found ? 1 : 0;
            if (--running == 0) {
                client.close();
                service.close();
            }
        });
    }
    context.run();

    const auto requests = service.count("profile");
    std::cout << greeted << " profiles in " << requests << " requests\n";
    return greeted == 500 && requests == 5 ? 0 : 1;
}
