// Follows a friend's devices on the emulator. The friend signs out while the socket is down, and
// the stream tells of it all the same.

#include <muster/emulator/xbox.hpp>
#include <muster/xbox/live.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <cstdlib>
#include <iostream>

namespace asio = boost::asio;
namespace xbox = muster::xbox;
using muster::rta::kind;

namespace {

void show(const std::string& name, const xbox::device_update& update) {
    std::cout << to_string(update.kind) << ": " << name
              << (update.kind == kind::gap ? " was last known to be " : " is ")
              << (update.online() ? "online" : "offline");
    for (const auto& device : update.signed_in) {
        std::cout << ", signed in on " << device;
    }
    for (const auto& device : update.signed_out) {
        std::cout << ", signed out of " << device;
    }
    std::cout << '\n';
}

muster::task<void> follow_friend(asio::any_io_executor executor) {
    const auto emulator = muster::emulator::server::start(executor).value();
    const auto& me = emulator.xbox_users()[0];
    const auto& pal = emulator.xbox_users()[1];

    const muster::client client(executor, emulator.client_options());
    const xbox::context user(client, xbox::ready_header(me.authorization, me.xuid));
    const auto updates = co_await user.presence().watch_devices(pal.xuid);
    if (!updates) {
        co_return updates.error();
    }

    emulator.xbox().set_online(pal.xuid).value();
    for (;;) {
        const auto update = co_await updates->next();
        if (!update) {
            co_return update.error();
        }
        show(pal.gamertag, *update);
        if (!update->signed_in.empty()) {
            std::cout << "(the socket drops, and they sign out unseen)\n";
            emulator.drop_sockets();
            emulator.xbox().set_offline(pal.xuid).value();
        } else if (!update->signed_out.empty()) {
            co_return muster::result<void>();
        }
    }
}

} // namespace

int main() {
    asio::io_context context;
    auto done = asio::co_spawn(context, follow_friend(context.get_executor()), asio::use_future);
    context.run();
    if (const auto outcome = done.get(); !outcome) {
        std::cerr << outcome.error() << '\n';
        return EXIT_FAILURE;
    }
}
