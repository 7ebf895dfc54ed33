// Two players go from nothing to a match, with one co_await each.
//
// With MUSTER_PLAYFAB_TITLE_ID and MUSTER_PLAYFAB_SECRET_KEY set it uses that title, where it
// makes a queue, removes it again, and leaves two player accounts. Otherwise it uses the emulator.
#include <muster/emulator/server.hpp>
#include <muster/playfab/matchmaking.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/experimental/awaitable_operators.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/use_future.hpp>

#include <cstdlib>
#include <iostream>

namespace asio = boost::asio;
namespace playfab = muster::playfab;

const char* const queue_name = "muster-example";

asio::awaitable<bool> play(muster::client client, std::string title, std::string name, int skill) {
    const playfab::matchmaking matchmaking(
        client, playfab::player_with_custom_id(title, "muster-example-" + name));
    const playfab::ticket_request request(queue_name, {{"skill", skill}});
    const auto show = [&name](const playfab::ticket& ticket) {
        std::cout << name << ": " << ticket.status << '\n';
    };

    const auto match = co_await matchmaking.find_match(request, show);
    if (!match) {
        std::cerr << name << ": " << match.error() << '\n';
        co_return false;
    }
    std::cout << name << " is in match " << match->id << ":\n";
    for (const auto& member : match->members) {
        std::cout << "  " << member.entity << ' ' << member.attributes << '\n';
    }
    co_return match->members.size() == 2;
}

/// One against one, within 5 points of skill at first and 5 more each second.
playfab::queue_config skill_queue() {
    playfab::difference_rule close_skill{.name = "skill", .attribute = {"skill"}, .difference = 5};
    close_skill.linear = {.delta = 5, .limit = 50, .interval = std::chrono::seconds(1)};
    playfab::queue_config queue(queue_name, 2, 2);
    queue.difference_rules.push_back(close_skill);
    return queue;
}

asio::awaitable<int> duel(muster::client client, std::string title, std::string key) {
    using asio::experimental::awaitable_operators::operator&&;

    const playfab::matchmaking admin(client, playfab::title_secret(title, key));
    const auto made = co_await admin.set_queue(skill_queue());
    if (!made) {
        std::cerr << made.error() << '\n';
        co_return 1;
    }
    auto both = play(client, title, "ann", 25) && play(client, title, "bob", 33);
    const auto matched = co_await std::move(both);
    const auto removed = co_await admin.remove_queue(queue_name);
    if (!removed) {
        std::cerr << removed.error() << '\n';
    }
    co_return matched == std::tuple(true, true) && removed ? 0 : 1;
}

asio::awaitable<int> run(asio::any_io_executor executor) {
    const char* const title = std::getenv("MUSTER_PLAYFAB_TITLE_ID");
    const char* const key = std::getenv("MUSTER_PLAYFAB_SECRET_KEY");
    if (title != nullptr && key != nullptr) {
        co_return co_await duel(muster::client(executor), title, key);
    }
    const auto service = muster::emulator::server::start(executor).value();
    const muster::client client(executor, service.client_options());
    co_return co_await duel(client, service.title_id(), service.secret_key());
}

int main() {
    asio::io_context context;
    auto status = asio::co_spawn(context, run(context.get_executor()), asio::use_future);
    context.run();
    return status.get();
}
