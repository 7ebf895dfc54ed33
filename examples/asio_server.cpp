// A lobby server on four threads. Each player connects over TCP, says a name, and is told the match
// that they got. Every session runs on its own strand, and all of them share one Muster client.
#include <muster/emulator/server.hpp>
#include <muster/playfab/matchmaking.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/strand.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>

#include <algorithm>
#include <iostream>
#include <map>

namespace {

using namespace std::chrono_literals;
namespace asio = boost::asio;
namespace playfab = muster::playfab;
using asio::ip::tcp;

constexpr int players = 8;
constexpr std::size_t longest_line = 1024;

void report(const std::exception_ptr& thrown) {
    try {
        if (thrown) {
            std::rethrow_exception(thrown);
        }
    } catch (const std::exception& failure) {
        std::cerr << failure.what() << '\n';
    }
}

asio::awaitable<void> session(tcp::socket socket, muster::client client, std::string title_id) {
    std::string line;
    const auto length = co_await asio::async_read_until(
        socket, asio::dynamic_buffer(line, longest_line), '\n', asio::use_awaitable);

    // A real server would check who this is. A custom id is as good as a password.
    const auto player = playfab::player_with_custom_id(title_id, line.substr(0, length - 1));
    playfab::matchmaking_options options;
    options.poll_interval = 200ms;
    const playfab::matchmaking matchmaking(client, player, options);
    const playfab::ticket_request request("duel");
    const auto match = co_await matchmaking.find_match(request);

    // Whichever thread did the I/O, the coroutine is back on the session's strand here.
    const auto answer = (match ? match->id.str() : match.error().message()) + '\n';
    co_await asio::async_write(socket, asio::buffer(answer), asio::use_awaitable);
}

asio::awaitable<void> serve(tcp::acceptor acceptor, muster::client client, std::string title_id) {
    for (int accepted = 0; accepted < players; ++accepted) {
        const asio::any_io_executor strand = asio::make_strand(acceptor.get_executor());
        auto socket = co_await acceptor.async_accept(strand, asio::use_awaitable);
        asio::co_spawn(strand, session(std::move(socket), client, title_id), report);
    }
}

/// Plays the players' side, and gives the names in each match.
std::map<std::string, std::vector<std::string>> play(asio::thread_pool& pool, tcp::endpoint lobby) {
    std::map<std::string, tcp::socket> sockets;
    for (int number = 1; number <= players; ++number) {
        const auto name = "player-" + std::to_string(number);
        auto& socket = sockets.try_emplace(name, pool).first->second;
        socket.connect(lobby);
        asio::write(socket, asio::buffer(name + '\n'));
    }
    std::map<std::string, std::vector<std::string>> matches;
    for (auto& [name, socket] : sockets) {
        std::string line;
        asio::read_until(socket, asio::dynamic_buffer(line, longest_line), '\n');
        std::cout << name << " is in match " << line;
        matches[line].push_back(name);
    }
    return matches;
}

} // namespace

int main() {
    asio::thread_pool pool(4);
    const auto service = muster::emulator::server::start(pool.get_executor()).value();
    const muster::client client(pool.get_executor(), service.client_options());

    tcp::acceptor acceptor(pool, tcp::endpoint(asio::ip::address_v4::loopback(), 0));
    const auto lobby = acceptor.local_endpoint();
    asio::co_spawn(pool, serve(std::move(acceptor), client, service.title_id()), report);

    const auto matches = play(pool, lobby);
    client.close();
    service.close();
    pool.join();
    const auto is_duel = [](const auto& match) { return match.second.size() == 2; };
    return std::ranges::all_of(matches, is_duel) ? 0 : 1;
}
