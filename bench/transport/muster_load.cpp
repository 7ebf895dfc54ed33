#include <muster/client.hpp>
#include <muster/playfab/credentials.hpp>
#include <muster/playfab/matchmaking.hpp>
#include <muster/rta/connection.hpp>
#include <muster/xbox/credentials.hpp>

#include "base/runtime.hpp"
#include "load.hpp"

#include <boost/asio/io_context.hpp>

namespace muster::bench {
namespace {

/// A client with its whole policy on: windows, gate and pacer are at their defaults.
struct bench_client {
    explicit bench_client(const load& work) : client(context.get_executor(), options_for(work)) {}

    static client_options options_for(const load& work) {
        client_options options;
        options.endpoint = work.server;
        options.ca_file = work.ca_file;
        options.limits.connections_per_host = work.width;
        return options;
    }

    void spawn(boost::asio::awaitable<void> work) {
        detail::spawn(context.get_executor(), std::move(work));
    }

    boost::asio::io_context context{1};
    muster::client client;
};

boost::asio::awaitable<void> send_raw(client on, http::request request, tally& calls) {
    while (calls.take_call()) {
        const auto started = tally::clock::now();
        const auto reply = co_await on.send(request);
        if (!reply) {
            tally::failed(reply.error().message());
        }
        calls.succeeded(started);
    }
}

boost::asio::awaitable<void> get_tickets(playfab::matchmaking api, tally& calls) {
    const std::string queue = "ranked";
    const playfab::ticket_id id("7f1c2a9e-55d0-4c3b-9b1e-0a6d8e4f2c11");
    while (calls.take_call()) {
        const auto started = tally::clock::now();
        const auto ticket = co_await api.get_ticket(queue, id);
        if (!ticket || ticket->members.size() != 1) {
            tally::failed(ticket ? "the ticket was misread" : ticket.error().message());
        }
        calls.succeeded(started);
    }
}

boost::asio::awaitable<void> read_events(rta::subscription events, std::size_t count,
                                         std::size_t& snapshots) {
    while (count > 0) {
        const auto message = co_await events.next();
        if (!message || message->kind == rta::kind::gap) {
            tally::failed(message ? "events were lost" : message.error().message());
        }
        message->kind == rta::kind::snapshot ? ++snapshots : --count;
    }
}

} // namespace

boost::json::object run_muster_raw(const load& work) {
    tally calls(work.count);
    bench_client game(work);
    http::request request("POST", work.server + ticket_path, ticket_query);
    request.headers.add("X-EntityToken", entity_token);
    request.idempotent = true;
    for (std::size_t lane = 0; lane < work.width; ++lane) {
        game.spawn(send_raw(game.client, request, calls));
    }
    game.context.run();
    return calls.figures();
}

boost::json::object run_muster_typed(const load& work) {
    tally calls(work.count);
    bench_client game(work);
    const playfab::matchmaking api(game.client, playfab::title_secret("BE11C", "bench-secret"));
    for (std::size_t lane = 0; lane < work.width; ++lane) {
        game.spawn(get_tickets(api, calls));
    }
    game.context.run();
    return calls.figures();
}

boost::json::object run_rta(const load& work) {
    bench_client game(work);
    const rta::connection link(game.client, xbox::ready_header("XBL3.0 x=1;bench"));
    std::size_t snapshots = 0;
    const auto subscribe_up_to = [&](std::size_t wanted) {
        for (auto user = snapshots; user < wanted; ++user) {
            const auto uri = "https://userpresence.xboxlive.com/users/xuid(" +
                             std::to_string(2533274800000000 + user) + ")/devices";
            game.spawn(read_events(link.follow(uri), work.count / work.width, snapshots));
        }
        while (snapshots < wanted) {
            game.context.run_one();
        }
        return heap_bytes();
    };
    // The first subscription pays for the socket.
    const auto with_one = subscribe_up_to(1);
    const auto with_all = subscribe_up_to(work.width);
    game.context.run();
    return {{"bytes_each", (with_all - with_one) / std::max<std::size_t>(work.width - 1, 1)}};
}

} // namespace muster::bench
