// Two players add to one score in a shared session on the emulator. Their writes collide, and then
// a reply is lost, and still every point counts once.

#include <muster/emulator/server.hpp>
#include <muster/xbox/sessions.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <cstdlib>
#include <iostream>

namespace asio = boost::asio;
namespace xbox = muster::xbox;

namespace {

std::int64_t score_in(const xbox::session& session) {
    const auto* const score = session.properties.if_contains("score");
    return score != nullptr && score->is_int64() ? score->get_int64() : 0;
}

/// `known` may be out of date: the edit is then made again on the version that won.
muster::task<void> add_point(xbox::context player, std::string name, xbox::session known) {
    const xbox::session_edit edit = [name](const xbox::session& current) {
        std::cout << name << " sees " << score_in(current) << " and writes "
                  << score_in(current) + 1 << '\n';
        return xbox::session_delta().set_property("score", score_in(current) + 1);
    };
    const auto updated = co_await player.sessions().update_session(known, edit);
    if (!updated) {
        co_return updated.error();
    }
    co_return muster::result<void>();
}

muster::task<void> play(asio::any_io_executor executor) {
    const auto emulator = muster::emulator::server::start(executor).value();
    const auto& accounts = emulator.xbox_users();
    const muster::client client(executor, emulator.client_options());
    const xbox::context one(client,
                            xbox::ready_header(accounts[0].authorization, accounts[0].xuid));
    const xbox::context two(client,
                            xbox::ready_header(accounts[1].authorization, accounts[1].xuid));

    const xbox::session_reference lobby(emulator.scid(), "lobby", "example");
    const auto first = co_await one.sessions().join(lobby);
    if (!first) {
        co_return first.error();
    }
    const auto second = co_await two.sessions().join(lobby);
    if (!second) {
        co_return second.error();
    }

    std::cout << "(both start from the same version)\n";
    auto added = co_await add_point(one, accounts[0].gamertag, second->current);
    if (added) {
        added = co_await add_point(two, accounts[1].gamertag, second->current);
    }
    if (added) {
        std::cout << "(the next write that lands loses its reply)\n";
        emulator.inject("sessions.put", muster::emulator::fault::reset_after_effect().skip(1))
            .value();
        added = co_await add_point(one, accounts[0].gamertag, second->current);
    }
    if (!added) {
        co_return added.error();
    }

    // The other player's stream shows the result.
    for (std::int64_t score = 0; score < 3;) {
        const auto update = co_await second->updates.next();
        if (!update) {
            co_return update.error();
        }
        score = score_in(update->current);
        if (!update->changes.properties.empty()) {
            std::cout << accounts[1].gamertag << "'s stream: the score is " << score << '\n';
        }
    }
    std::cout << "3 points took " << emulator.count("sessions.put", 412) << " conflicts\n";
    co_return muster::result<void>();
}

} // namespace

int main() {
    asio::io_context context;
    auto done = asio::co_spawn(context, play(context.get_executor()), asio::use_future);
    context.run();
    if (const auto outcome = done.get(); !outcome) {
        std::cerr << outcome.error() << '\n';
        return EXIT_FAILURE;
    }
}
