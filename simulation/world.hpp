#pragma once

#include <muster/emulator/playfab.hpp>
#include <muster/emulator/xbox.hpp>

#include "base/runtime.hpp"
#include "dice.hpp"

#include <fmt/format.h>

#include <functional>
#include <list>
#include <string>
#include <vector>

namespace muster::simulation {

using namespace std::chrono_literals;

/// What came of one seed.
struct verdict {
    std::size_t calls = 0;
    std::size_t requests = 0;
    std::size_t faults = 0;
    std::vector<std::string> violations{};
    /// Of the time and target of each request and the status of each reply.
    std::uint64_t digest = 0;
    /// Empty unless the run was narrated.
    std::string timeline{};
};

/// What all parts of one run share: the clock, the emulator, the dice and the verdict.
class world {
    boost::asio::io_context context_;

public:
    world(std::uint64_t seed, bool narrated);
    world(const world&) = delete;
    world& operator=(const world&) = delete;

    /// Ends whatever is still scheduled, while what it refers to is alive.
    void end();

    void after(duration delay, std::function<void()> action);
    /// Runs `action` within `limit`: at any time, or a few handlers after some request or reply,
    /// which reaches the waits that take no time.
    void at_some_wait(std::chrono::milliseconds limit, std::function<void()> action);
    /// The wire calls this for each request and reply.
    void traffic();

    template <class... Values>
    void note(fmt::format_string<Values...> text, Values&&... values) {
        if (narrated_) {
            write(fmt::format(text, std::forward<Values>(values)...));
        }
    }

    template <class... Values>
    void require(bool holds, fmt::format_string<Values...> otherwise, Values&&... values) {
        if (!holds) {
            violate(fmt::format(otherwise, std::forward<Values>(values)...));
        }
    }

    void violate(std::string what);
    [[nodiscard]] bool narrated() const noexcept { return narrated_; }
    /// A name that nothing else in the run has, nor starts with.
    [[nodiscard]] std::string unique(std::string_view kind);

    simulation::dice dice;
    testing::manual_clock clock{context_};
    std::shared_ptr<detail::clock> true_time;
    detail::runtime scheduler;
    emulator::server services;
    emulator::xbox_control xbox = services.xbox();
    emulator::playfab_control playfab = services.playfab();
    simulation::verdict verdict;
    /// Runs at each request and reply.
    std::function<void()> on_traffic;

private:
    struct ambush {
        std::size_t messages_left;
        std::function<void()> action;
    };

    void write(std::string_view line);
    void after_handlers(std::size_t count, std::function<void()> action);

    bool narrated_;
    std::size_t names_ = 0;
    std::list<ambush> ambushes_;
};

[[nodiscard]] inline double in_seconds(duration length) {
    return std::chrono::duration<double>(length).count();
}

} // namespace muster::simulation
