#pragma once

#include "process.hpp"

#include <memory>
#include <string>

namespace muster::simulation {

/// What a workload works with.
struct stage {
    simulation::world& world;
    simulation::weather& weather;
    simulation::wire& wire;
    /// No other workload of the run signs in as these two.
    const emulator::xbox_user& user;
    const emulator::xbox_user& companion;
};

/// Something that a program does with Muster, and what must hold of it. It outlives the processes
/// that run it.
class workload {
public:
    explicit workload(const stage& on)
        : world_(on.world), dice_(on.world.dice), weather_(on.weather), wire_(on.wire),
          user_(on.user) {}
    virtual ~workload() = default;

    /// Starts in a new process: the first, or the successor of one that was shut down.
    void move_into(process& host) {
        host_ = &host;
        open();
    }
    /// Drops every handle.
    virtual void close() = 0;

    /// Does one thing at random, while the faults last.
    virtual void step() = 0;
    /// Checks what must hold at every request and reply.
    virtual void watch() {}
    /// After the faults: how the program's view still differs from the services'. Empty if not.
    [[nodiscard]] virtual std::string difference() = 0;
    /// Checks the whole history, once nothing more can reach the services.
    virtual void judge() {}

protected:
    virtual void open() = 0;

    world& world_;
    dice& dice_;
    weather& weather_;
    wire& wire_;
    const emulator::xbox_user& user_;
    process* host_ = nullptr;
};

[[nodiscard]] std::unique_ptr<workload> make_reads(const stage& on);
[[nodiscard]] std::unique_ptr<workload> make_writes(const stage& on);
[[nodiscard]] std::unique_ptr<workload> make_matchmaking(const stage& on);
[[nodiscard]] std::unique_ptr<workload> make_backfill(const stage& on);
[[nodiscard]] std::unique_ptr<workload> make_social(const stage& on);
[[nodiscard]] std::unique_ptr<workload> make_multiplayer(const stage& on);

} // namespace muster::simulation
