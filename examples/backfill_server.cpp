// A game server keeps a 4v4 match full, though a crashed server's ticket is in the way and PlayFab
// loses a reply. `host` is the part to copy; `run` sets the stage on the emulator.
#include <muster/emulator/playfab.hpp>
#include <muster/playfab/backfill.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <cstdlib>
#include <iostream>

namespace asio = boost::asio;
namespace emulator = muster::emulator;
namespace playfab = muster::playfab;
using namespace std::chrono_literals;

const char* const queue = "4v4";

/// On PlayFab Multiplayer Servers, the agent's file says how players reach this server.
muster::result<playfab::server_details> own_address() {
    if (std::getenv("GSDK_CONFIG_FILE") != nullptr) {
        return playfab::gsdk_server_details();
    }
    playfab::server_details server;
    server.ipv4_address = "203.0.113.7";
    server.ports.emplace_back("game", 7777);
    return server;
}

void narrate(const playfab::backfill_event& event) {
    std::cout << "  backfill: " << to_string(event.type);
    for (const auto& player : event.players) {
        std::cout << (player == event.players.front() ? ": " : ", ") << player.id;
    }
    if (event.cause) {
        std::cout << ": " << *event.cause;
    }
    std::cout << '\n';
}

muster::task<void> host(playfab::matchmaking matchmaking, playfab::match game,
                        playfab::backfill_options options) {
    const auto address = own_address();
    if (!address) {
        co_return address.error();
    }
    std::cout << "hosting " << game.members.size() << " players at " << address->ipv4_address
              << '\n';
    const playfab::backfill backfill(matchmaking, queue, game, *address, options);

    for (const auto& quitter : {game.members.front(), game.members.back()}) {
        std::cout << quitter.entity.id << " leaves team " << quitter.team << '\n';
        backfill.player_left(quitter.entity);
    }
    for (int missing = 2; missing > 0; --missing) { // a real server reads until the game ends
        const auto joined = co_await backfill.next();
        if (!joined) {
            co_return joined.error();
        }
        std::cout << joined->entity.id << " joins team " << joined->team << '\n';
        backfill.player_joined(*joined); // a real server says so when the player connects
    }
    co_return co_await backfill.close();
}

muster::task<void> run(asio::any_io_executor executor) {
    const auto service = emulator::server::start(executor).value();
    const muster::client client(executor, service.client_options());
    // Unlike the title, a game server is told of matches at once.
    const auto title = playfab::title_secret(service.title_id(), service.secret_key());
    const playfab::matchmaking matchmaking(
        client, playfab::game_server(title, "backfill-example-server-00000001"));

    for (const char* const name : {"ann", "bob", "cat", "dan", "eve", "fay", "gus", "hal"}) {
        service.playfab().add_ticket(queue, name).value();
    }
    service.playfab().match_now();
    const playfab::match_id id(service.playfab().matches().at(0).id);
    const auto game = co_await matchmaking.get_match(queue, id);
    if (!game) {
        co_return game.error();
    }

    const playfab::backfill_ticket_request orphan(queue, {game->members[3]});
    const auto left_behind = co_await matchmaking.create_backfill_ticket(orphan);
    if (!left_behind) {
        co_return left_behind.error();
    }
    service.inject("CreateServerBackfillTicket", emulator::fault::reset_after_effect().skip(1))
        .value();

    playfab::backfill_options options;
    options.merge_delay = 100ms; // to keep the example short
    options.on_event = [&service](const playfab::backfill_event& event) {
        narrate(event);
        if (event.type == playfab::backfill_event_type::ticket_adopted) {
            service.playfab().add_ticket(queue, "ida").value();
            service.playfab().add_ticket(queue, "joe").value();
        }
    };
    co_return co_await host(matchmaking, *game, options);
}

int main() {
    asio::io_context context;
    auto ran = asio::co_spawn(context, run(context.get_executor()), asio::use_future);
    context.run();
    if (const auto outcome = ran.get(); !outcome) {
        std::cerr << outcome.error() << '\n';
        return 1;
    }
    std::cout << "the game is full again\n";
}
