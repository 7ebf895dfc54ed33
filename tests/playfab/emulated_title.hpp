#pragma once

#include <muster/emulator/playfab.hpp>
#include <muster/playfab/backfill.hpp>

#include "scripted_title.hpp"

#include <boost/asio/bind_cancellation_slot.hpp>
#include <boost/asio/cancellation_signal.hpp>
#include <boost/asio/co_spawn.hpp>

#include <memory>
#include <optional>

namespace muster::playfab {

/// An operation that runs while the test moves the clock.
template <class T>
class running {
public:
    running(const testing::manual_clock& clock, task<T> work) {
        auto keep = [state = state_](const std::exception_ptr& thrown, result<T> outcome) {
            if (thrown) {
                std::rethrow_exception(thrown);
            }
            state->outcome = std::move(outcome);
        };
        boost::asio::co_spawn(clock.get_executor(), std::move(work),
                              boost::asio::bind_cancellation_slot(state_->stop.slot(), keep));
    }

    [[nodiscard]] bool done() const { return state_->outcome.has_value(); }
    [[nodiscard]] result<T> outcome() const {
        REQUIRE(done());
        return *state_->outcome;
    }
    void cancel() const { state_->stop.emit(boost::asio::cancellation_type::terminal); }

private:
    struct state {
        boost::asio::cancellation_signal stop;
        std::optional<result<T>> outcome;
    };
    std::shared_ptr<state> state_ = std::make_shared<state>();
};

/// The emulator on a manual clock, with PlayFab's published rate limits in force.
struct emulated_title {
    emulated_title() {
        emu.set_latency(std::chrono::milliseconds(40));
        control.set_rate_limits(emulator::playfab_rate_limits{});
    }

    [[nodiscard]] credentials as_title() const {
        return title_secret(emu.title_id(), emu.secret_key());
    }
    [[nodiscard]] credentials as_server(const std::string& name = "one") const {
        return game_server(as_title(), name + std::string(32, '0'));
    }
    [[nodiscard]] credentials as_player(const std::string& name) const {
        return player_with_custom_id(emu.title_id(), name);
    }
    void inject(std::string_view selector, const emulator::fault& what) const {
        test::must(emu.inject(selector, what));
    }
    void queue_up(const std::string& queue, const std::string& id) const {
        test::must(control.add_ticket(queue, id));
    }

    boost::asio::io_context context;
    testing::manual_clock clock{context};
    emulator::server emu = test::must(emulator::server::start(clock));
    emulator::playfab_control control = emu.playfab();
    muster::client client{clock.get_executor(), emu.client_options()};
    matchmaking service{client, as_title()};
};

/// Players `PREFIX0` and on, alternately red and blue.
inline match game_of(int players, const std::string& prefix = "P") {
    match game;
    for (int index = 0; index < players; ++index) {
        game.members.emplace_back(someone(prefix + std::to_string(index)),
                                  boost::json::object{{"skill", 20.5 + index}},
                                  index % 2 == 0 ? "red" : "blue");
    }
    return game;
}

inline server_details server_at(const std::string& address) {
    server_details server;
    server.ipv4_address = address;
    server.ports.emplace_back("game", 7777);
    return server;
}

} // namespace muster::playfab
