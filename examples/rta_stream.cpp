// Subscribes to a friend's devices by URI and prints what Real-Time Activity pushes, across a
// dropped socket. With MUSTER_XBOX_AUTHORIZATION set and a URI as its argument, it prints the live
// service's messages instead.

#include <muster/emulator/xbox.hpp>
#include <muster/rta/connection.hpp>
#include <muster/xbox/credentials.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <cstdlib>
#include <iostream>

namespace asio = boost::asio;
using muster::rta::kind;

namespace {

void print(const muster::rta::message& message) {
    std::cout << to_string(message.kind) << ' ';
    if (message.kind == kind::gap) {
        std::cout << to_string(message.reason) << '\n' << std::flush;
    } else {
        std::cout << message.data << '\n' << std::flush;
    }
}

muster::task<void> follow_live(asio::any_io_executor executor, std::string authorization,
                               std::string uri) {
    const muster::rta::connection rta(muster::client(executor),
                                      muster::xbox::ready_header(authorization));
    const auto messages = rta.follow(uri);
    for (;;) {
        const auto message = co_await messages.next();
        if (!message) {
            co_return message.error();
        }
        print(*message);
    }
}

muster::task<void> follow_emulated(asio::any_io_executor executor) {
    const auto emulator = muster::emulator::server::start(executor).value();
    const auto& me = emulator.xbox_users()[0];
    const auto friend_id = emulator.xbox_users()[1].xuid;

    const muster::client client(executor, emulator.client_options());
    const muster::rta::connection rta(client, muster::xbox::ready_header(me.authorization));
    const auto uri =
        "https://userpresence.xboxlive.com/users/xuid(" + friend_id.str() + ")/devices";
    const auto messages = co_await rta.subscribe(uri);
    if (!messages) {
        co_return messages.error();
    }

    emulator.xbox().set_online(friend_id).value();
    for (const auto expected : {kind::snapshot, kind::event, kind::gap, kind::snapshot}) {
        const auto message = co_await messages->next();
        if (!message) {
            co_return message.error();
        }
        print(*message);
        if (message->kind != expected) {
            co_return muster::error(muster::errc::unreadable_reply, "a message came out of turn");
        }
        if (message->kind == kind::event) {
            std::cout << "(the socket drops, and the friend moves to a PC meanwhile)\n";
            emulator.drop_sockets();
            emulator.xbox().set_offline(friend_id).value();
            emulator.xbox().set_online(friend_id, "PC").value();
        }
    }
    co_return muster::result<void>();
}

} // namespace

int main(int argc, char** argv) {
    asio::io_context context;
    const char* const authorization = std::getenv("MUSTER_XBOX_AUTHORIZATION");
    auto work = authorization != nullptr && argc > 1
                    ? follow_live(context.get_executor(), authorization, argv[1])
                    : follow_emulated(context.get_executor());
    auto done = asio::co_spawn(context, std::move(work), asio::use_future);
    context.run();
    if (const auto outcome = done.get(); !outcome) {
        std::cerr << outcome.error() << '\n';
        return EXIT_FAILURE;
    }
}
