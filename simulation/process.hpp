#pragma once

#include <muster/client.hpp>
#include <muster/playfab/credentials.hpp>
#include <muster/xbox/context.hpp>

#include "wire.hpp"

#include <boost/asio/cancellation_signal.hpp>

#include <list>

namespace muster::simulation {

/// What a process promises of one call.
struct terms {
    std::string name{};
    /// It has ended by then.
    duration limit = duration::max();
    /// And this soon after it is cancelled.
    duration wind_down{};
    std::size_t percent_cancelled = 15;
    bool others_may_cancel = false;
};

/// One life of a program: a client with a calendar of its own. It sees that each call ends once and
/// in time, and that nothing is left after shutdown.
class process {
public:
    process(world& in, wire& network);
    process(const process&) = delete;
    process& operator=(const process&) = delete;

    /// Only while it is running.
    [[nodiscard]] const muster::client& client() const { return client_.value(); }
    [[nodiscard]] bool running() const noexcept { return client_.has_value(); }

    /// A sign-in whose tokens never expire, or last a few minutes.
    [[nodiscard]] xbox::context sign_in(const emulator::xbox_user& user) const;
    [[nodiscard]] playfab::credentials title() const;

    /// Settings for one call, and the terms that follow from them.
    [[nodiscard]] call_options draw_options() const;
    [[nodiscard]] static terms terms_of(std::string name, const call_options& options);

    /// Starts a call, perhaps cancels it, and gives `then` its result.
    template <class T, class Then>
    void launch(terms promised, task<T> work, Then then) {
        auto& call = calls_.emplace_back(std::move(promised), world_.clock.now());
        start(call, see_out<T>(call, std::move(work), std::move(then)));
    }

    void jump_calendar();
    /// Closes the client, or only lets go of it. The caller drops every other handle.
    void shut_down();

private:
    class calendar;

    struct running_call {
        running_call(terms with, time_point now) : promised(std::move(with)), started(now) {}

        terms promised;
        time_point started;
        std::optional<time_point> cancelled;
        int endings = 0;
        boost::asio::cancellation_signal stop;
    };

    template <class T>
    boost::asio::awaitable<void> see_out(running_call& call, task<T> work,
                                         std::function<void(const result<T>&)> then) {
        began(call);
        const auto outcome = co_await std::move(work);
        ended(call, outcome ? result<void>() : result<void>(outcome.error()));
        then(outcome);
    }

    void start(running_call& call, boost::asio::awaitable<void> work);
    void began(running_call& call);
    void ended(running_call& call, const result<void>& outcome);
    void check_remains();

    world& world_;
    std::string name_;
    /// Only the client holds it, so it is gone when all of the client is.
    std::weak_ptr<calendar> calendar_;
    std::optional<muster::client> client_;
    std::list<running_call> calls_;
};

} // namespace muster::simulation
