// A 60 Hz game loop that shows which friends are online. The network runs on another thread, and
// the loop never waits for it. On the emulator, friends come and go and the socket drops once.

#include <muster/emulator/xbox.hpp>
#include <muster/xbox/social_manager.hpp>

#include <boost/asio/thread_pool.hpp>

#include <cstdlib>
#include <iostream>
#include <set>
#include <thread>

namespace xbox = muster::xbox;
using namespace std::chrono_literals;

namespace {

std::string friends_panel(const xbox::social_graph& graph, const xbox::user_group& online) {
    if (!online.is_loaded()) {
        return "loading";
    }
    std::set<std::string> names;
    for (const xbox::social_user* user : online.users()) {
        names.insert(user->gamertag);
    }
    std::string text = std::to_string(names.size()) + " online";
    for (const auto& name : names) {
        text += ", " + name;
    }
    return graph.is_stale() ? text + " (last known)" : text;
}

/// What happens elsewhere, counted in frames since the friends loaded.
void stir(const muster::emulator::server& emulator, int frame) {
    const auto& users = emulator.xbox_users();
    switch (frame) {
    case 20: emulator.xbox().set_online(users[1].xuid).value(); break;
    case 40: emulator.xbox().start_title(users[2].xuid).value(); break;
    case 60:
        emulator.drop_sockets();
        emulator.xbox().set_offline(users[1].xuid).value();
        emulator.xbox().set_online(users[3].xuid).value();
        break;
    default: break;
    }
}

bool play(const boost::asio::any_io_executor& network) {
    const auto emulator = muster::emulator::server::start(network).value();
    const auto& users = emulator.xbox_users();
    const muster::client client(network, emulator.client_options());
    const xbox::context user(client, xbox::ready_header(users[0].authorization, users[0].xuid,
                                                        emulator.xbox_title_id()));

    const xbox::social_manager social(client);
    const auto graph = social.add_local_user(user).value();
    const auto online =
        graph.create_filter_group(xbox::social_group::friends, xbox::group_filter::all_online)
            .value();

    std::string shown;
    int frames_loaded = 0;
    auto next_frame = std::chrono::steady_clock::now();
    for (int frame = 0; frame < 60 * 60; ++frame) {
        if (const auto events = social.do_work(); !events.empty()) {
            if (auto panel = friends_panel(graph, online); panel != shown) {
                shown = std::move(panel);
                std::cout << "frame " << frame << ": " << shown << '\n';
            }
        }
        if (online.is_loaded()) {
            stir(emulator, ++frames_loaded);
            if (!graph.is_stale() && online.users().size() == 2 &&
                graph.find(users[3].xuid)->state == xbox::presence_state::online) {
                return true;
            }
        }
        next_frame += 16667us;
        std::this_thread::sleep_until(next_frame);
    }
    std::cerr << "the changes did not show within a minute\n";
    return false;
}

} // namespace

int main() {
    boost::asio::thread_pool network(1);
    const bool worked = play(network.get_executor());
    network.join();
    return worked ? EXIT_SUCCESS : EXIT_FAILURE;
}
