#include "run.hpp"

#include "workload.hpp"

#include <array>

namespace muster::simulation {
namespace {

constexpr std::array workload_makers{make_reads,    make_writes, make_matchmaking,
                                     make_backfill, make_social, make_multiplayer};

/// Well short of the Social Manager's full refresh, which would hide a lost change.
constexpr duration time_to_converge = 8min;

class run {
public:
    run(std::uint64_t seed, bool narrated) : world_(seed, narrated) {}

    verdict play() {
        try {
            cast();
            storm();
            converge();
            finish();
        } catch (const std::exception& thrown) {
            world_.violate(fmt::format("an exception escaped: {}", thrown.what()));
        }
        for (auto& each : programs_) {
            stop(each);
        }
        world_.end();
        return std::move(world_.verdict);
    }

private:
    /// Workloads that share a client.
    struct program {
        std::vector<workload*> workloads{};
        process* life = nullptr;
    };

    void cast() {
        auto& chance = world_.dice;
        auto make = chance.among(workload_makers);
        for (auto count = chance.one_of({1, 2, 2, 3}); count > 0; --count) {
            const auto& users = world_.services.xbox_users();
            const auto first = 2 * workloads_.size();
            workloads_.push_back(
                make({world_, weather_, wire_, users.at(first), users.at(first + 1)}));
            if (programs_.empty() || chance.percent(30)) {
                programs_.emplace_back();
            }
            programs_.back().workloads.push_back(workloads_.back().get());
            make = chance.percent(50) ? make : chance.among(workload_makers);
        }
        world_.on_traffic = [this] {
            for (const auto& each : workloads_) {
                each->watch();
            }
        };
        for (auto& each : programs_) {
            start(each);
        }
    }

    void start(program& which) {
        which.life = &processes_.emplace_back(world_, wire_);
        for (auto* const each : which.workloads) {
            each->move_into(*which.life);
        }
    }

    static void stop(program& which) {
        if (auto* const life = std::exchange(which.life, nullptr)) {
            life->shut_down();
            for (auto* const each : which.workloads) {
                each->close();
            }
        }
    }

    void restart(program& which) {
        world_.at_some_wait(5s, [this, &which] {
            if (which.life != nullptr) {
                ++world_.verdict.faults;
                stop(which);
                world_.after(world_.dice.up_to(10s), [this, &which] { start(which); });
            }
        });
    }

    void storm() {
        auto& chance = world_.dice;
        const auto pace = chance.one_of<std::chrono::milliseconds>({1s, 5s, 15s});
        const std::size_t percent_restarts = chance.one_of({0, 0, 5});
        for (auto steps = 10 + chance.below(40); steps > 0; --steps) {
            auto& which = programs_.at(chance.below(programs_.size()));
            if (which.life != nullptr) {
                chance.among(which.workloads)->step();
                if (chance.percent(2)) {
                    which.life->jump_calendar();
                }
                if (chance.percent(percent_restarts)) {
                    restart(which);
                }
            }
            weather_.step();
            world_.clock.advance(chance.up_to(pace));
        }
        weather_.calm();
        world_.clock.advance(weather::longest_fault + 1s);
    }

    void converge() {
        const auto limit = world_.clock.now() + time_to_converge;
        for (;; world_.clock.advance(7s)) {
            std::string differences;
            for (const auto& each : workloads_) {
                if (const auto found = each->difference(); !found.empty()) {
                    differences += (differences.empty() ? "" : "; ") + found;
                }
            }
            if (differences.empty() || world_.clock.now() >= limit) {
                world_.require(differences.empty(), "long after the last fault, {}", differences);
                return;
            }
        }
    }

    void finish() {
        for (auto& each : programs_) {
            stop(each);
        }
        world_.clock.advance(1s);
        const auto requests = world_.verdict.requests;
        world_.clock.advance(1min);
        world_.require(world_.verdict.requests == requests, "a request was sent after shutdown");
        world_.require(world_.services.open_sockets() == 0, "a socket is open after shutdown");
        for (const auto& each : workloads_) {
            each->judge();
        }
    }

    world world_;
    weather weather_{world_};
    wire wire_{world_, weather_};
    std::deque<process> processes_;
    std::vector<std::unique_ptr<workload>> workloads_;
    std::deque<program> programs_;
};

} // namespace

verdict run_seed(std::uint64_t seed, bool narrated) { return run(seed, narrated).play(); }

} // namespace muster::simulation
