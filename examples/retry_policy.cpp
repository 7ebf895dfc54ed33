// The calling rules at work, with their real defaults. The manual clock makes the waits instant.
#include <muster/emulator/server.hpp>
#include <muster/playfab/matchmaking.hpp>
#include <muster/testing/manual_clock.hpp>

#include <boost/asio/io_context.hpp>

#include <iomanip>
#include <iostream>

namespace {

using namespace std::chrono_literals;
namespace playfab = muster::playfab;
using muster::emulator::fault;
using muster::emulator::server;

boost::asio::awaitable<bool> show_rules(server service, muster::client client) {
    const playfab::matchmaking matchmaking(
        client, playfab::title_secret(service.title_id(), service.secret_key()));
    const auto player = playfab::player_with_custom_id(service.title_id(), "player-1");

    std::cout << "A read is retried, with a growing wait:\n";
    service.inject("GetQueueStatistics", fault::status(503).times(2)).value();
    const auto statistics = co_await matchmaking.get_queue_statistics("duel");

    std::cout << "No call outlasts its window, here 3 s:\n";
    service.inject("GetMatchmakingQueue", fault::silence()).value();
    const auto hung = co_await matchmaking.get_queue("duel", {.window = 3s});

    std::cout << "Retry-After closes the endpoint, and the next call is not even sent:\n";
    service.inject("ListMatchmakingQueues", fault::status(429).retry_after(60s)).value();
    const auto throttled = co_await matchmaking.list_queues({.fail_early = true});
    const auto gated = co_await matchmaking.list_queues();

    std::cout << "A write whose reply is lost is never sent again:\n";
    service.inject("CreateMatchmakingTicket", fault::reset_after_effect()).value();
    const playfab::matchmaking own(client, player);
    const playfab::ticket_request request("duel");
    const auto lost = co_await own.create_ticket(request);

    std::cout << "Its reconciled form finds the ticket that it made:\n";
    const auto found = co_await own.ensure_ticket(request);
    const auto tickets = co_await own.list_tickets("duel");

    co_return statistics&& hung.error() == muster::condition::timeout&& throttled.error() ==
            muster::condition::throttled&& gated.error().status() == 429 &&
        gated.error().attempts() == 0 &&
        lost.error().effect() == muster::effect::unknown&& found&& tickets &&
        *tickets == std::vector{*found};
}

} // namespace

int main() {
    boost::asio::io_context context;
    const muster::testing::manual_clock clock(context);
    const auto service = server::start(clock).value();

    auto options = service.client_options();
    options.on_attempt = [&clock](const muster::attempt_report& attempt) {
        std::cout << std::fixed << std::setprecision(1) << std::setw(6)
                  << std::chrono::duration<double>(clock.elapsed()).count() << " s  ";
        if (attempt.failure != nullptr) {
            std::cout << *attempt.failure << '\n';
        } else {
            std::cout << attempt.endpoint << ": ok\n";
        }
    };
    const muster::client client(context.get_executor(), options);
    return clock.run(show_rules(service, client)) ? 0 : 1;
}
