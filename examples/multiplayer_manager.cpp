// Three devices, each with a 60 Hz game loop that never waits for the network. Ann opens a lobby
// and invites Bob, the two are matched with Cy, and when the host leaves another takes over.

#include <muster/emulator/multiplayer.hpp>
#include <muster/xbox/multiplayer_manager.hpp>

#include <boost/asio/thread_pool.hpp>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iostream>
#include <thread>

namespace xbox = muster::xbox;
using happened = xbox::multiplayer_event_type;
using namespace std::chrono_literals;

namespace {

class game {
public:
    game(const boost::asio::any_io_executor& network, const muster::emulator::server& emulator,
         const muster::emulator::xbox_user& player)
        : name_(player.gamertag), user_(player.xuid), client_(network, emulator.client_options()),
          manager_(client_, xbox::multiplayer_options(emulator.scid())) {
        const auto sign_in =
            xbox::ready_header(player.authorization, player.xuid, emulator.xbox_title_id());
        // Flows run in the order given, so none of these has to wait for the one before.
        manager_.start(manager_.add_local_user(xbox::context(client_, sign_in)));
        manager_.start(manager_.set_connection_address("relay.example/" + name_));
        manager_.start(manager_.create_lobby());
    }

    const xbox::multiplayer_manager* operator->() const { return &manager_; }
    [[nodiscard]] xbox::xuid user() const { return user_; }

    /// False if a flow has failed.
    bool frame() const {
        for (const auto& event : manager_.do_work()) {
            if (event.type == happened::flow_completed && event.cause) {
                std::cerr << name_ << ": " << *event.cause << '\n';
                return false;
            }
            if (event.type == happened::invite_received) {
                std::cout << name_ << " accepts invite " << event.invite->id << " from "
                          << event.invite->sender << '\n';
                manager_.start(manager_.join_lobby(event.invite->id));
            }
        }
        return true;
    }

    /// The host, once the game has one and this many members.
    [[nodiscard]] const xbox::multiplayer_member* host_of(std::size_t members) const {
        const auto* const session = manager_.game();
        return session != nullptr && session->members.size() == members
                   ? session->find(session->host)
                   : nullptr;
    }

private:
    std::string name_;
    xbox::xuid user_;
    muster::client client_;
    xbox::multiplayer_manager manager_;
};

using games = std::array<game, 3>;

template <class Condition>
bool play_until(const games& all, Condition holds) {
    for (int frame = 0; frame < 60 * 60; ++frame) {
        if (!std::ranges::all_of(all, &game::frame)) {
            return false;
        }
        if (holds()) {
            return true;
        }
        std::this_thread::sleep_for(16667us);
    }
    std::cerr << "nothing happened for a minute\n";
    return false;
}

bool play(const boost::asio::any_io_executor& network) {
    const auto emulator = muster::emulator::server::start(network).value();
    emulator.multiplayer()
        .set_hopper(R"({"Name": "trio", "MinMatchSize": 3, "MaxMatchSize": 3})")
        .value();
    const auto& users = emulator.xbox_users();
    const games all{game(network, emulator, users[0]), game(network, emulator, users[1]),
                    game(network, emulator, users[2])};
    const game& ann = all[0];
    const game& bob = all[1];
    const game& cy = all[2];

    if (!play_until(all, [&] { return ann->lobby() != nullptr && bob->lobby() != nullptr; })) {
        return false;
    }
    ann->start(ann->invite({bob.user()}));
    if (!play_until(all, [&] { return ann->lobby()->members.size() == 2; })) {
        return false;
    }

    // Bob's manager follows the lobby into the match by itself.
    ann->start(ann->find_match(xbox::match_request("trio")));
    cy->start(cy->find_match(xbox::match_request("trio")));
    if (!play_until(all, [&] { return bob.host_of(3) != nullptr; })) {
        return false;
    }
    std::cout << "match " << bob->game()->reference.name << ":\n";
    for (const auto& member : bob->game()->members) {
        std::cout << "  " << member.gamertag << " at " << member.connection_address << '\n';
    }

    std::cout << "the host, " << bob.host_of(3)->gamertag << ", leaves\n";
    const game& host = *std::ranges::find(all, bob->game()->host, &game::user);
    const game& other = &host == &ann ? bob : ann;
    host->start(host->leave_game());
    if (!play_until(all, [&] { return other.host_of(2) != nullptr; })) {
        return false;
    }
    std::cout << "the new host is " << other.host_of(2)->gamertag << '\n';
    return true;
}

} // namespace

int main() {
    boost::asio::thread_pool network(1);
    const bool worked = play(network.get_executor());
    network.join();
    return worked ? EXIT_SUCCESS : EXIT_FAILURE;
}
