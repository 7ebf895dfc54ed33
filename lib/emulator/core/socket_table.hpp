#pragma once

#include "emulator/core/line.hpp"
#include "emulator/core/selector.hpp"
#include "emulator/core/world.hpp"

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

namespace muster::emulator {

/// The WebSockets that are open, each joining a line to a service's session.
class socket_table {
public:
    explicit socket_table(world& shared) : world_(shared) {}

    void open(request_label label, std::shared_ptr<line> caller,
              std::shared_ptr<socket_session> session);
    void deliver(const line& from, std::string_view text);
    void hang_up(line& from);

    std::size_t drop(const selector& picked);
    /// Breaks one socket, from inside a call to its session.
    void drop_soon(const socket& which);
    std::size_t silence(const selector& picked);
    [[nodiscard]] std::size_t count(const selector& picked) const;
    void end_all();

private:
    class entry;

    /// In the order of their opening.
    [[nodiscard]] std::vector<std::shared_ptr<entry>> find(const selector& picked) const;
    void remove(const line& whose);

    world& world_;
    std::unordered_map<const line*, std::shared_ptr<entry>> entries_;
    std::uint64_t opened_ = 0;
};

} // namespace muster::emulator
