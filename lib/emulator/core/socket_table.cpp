#include "emulator/core/socket_table.hpp"

#include <algorithm>
#include <exception>

namespace muster::emulator {

class socket_table::entry final : public socket {
public:
    entry(socket_table& owner, request_label its_label, std::shared_ptr<line> its_line,
          std::shared_ptr<socket_session> its_session)
        : serial(owner.opened_++), label(std::move(its_label)), caller(std::move(its_line)),
          session(std::move(its_session)), owner_(owner) {}

    void send(std::string text) override {
        if (live) {
            caller->send(std::move(text));
        }
    }

    void close(std::uint16_t code) override {
        if (live) {
            caller->close(code);
            leave_soon();
        }
    }

    void leave_soon() {
        live = false;
        owner_.world_.at(owner_.world_.now(),
                         [&table = owner_, whose = caller] { table.remove(*whose); });
    }

    void end_session() {
        live = false;
        if (const auto ending = std::exchange(session, nullptr)) {
            ending->on_close();
        }
    }

    std::uint64_t serial;
    request_label label;
    std::shared_ptr<line> caller;
    std::shared_ptr<socket_session> session;
    bool live = true;

private:
    socket_table& owner_;
};

void socket_table::open(request_label label, std::shared_ptr<line> caller,
                        std::shared_ptr<socket_session> session) {
    if (caller->hung_up) {
        return;
    }
    const auto made = std::make_shared<entry>(*this, std::move(label), caller, session);
    entries_[caller.get()] = made;
    session->on_open(made);
}

void socket_table::deliver(const line& from, std::string_view text) {
    if (const auto found = entries_.find(&from); found != entries_.end() && found->second->live) {
        const auto reader = found->second;
        try {
            reader->session->on_message(text);
        } catch (const std::exception&) {
            // As a 500 does for a request, this keeps one service's mistake from ending the run.
            reader->close(1011);
        }
    }
}

void socket_table::hang_up(line& from) {
    from.hung_up = true;
    remove(from);
}

void socket_table::remove(const line& whose) {
    if (const auto node = entries_.extract(&whose)) {
        node.mapped()->end_session();
        // A service may keep its end for long; the connection need not wait for that.
        node.mapped()->caller.reset();
    }
}

std::vector<std::shared_ptr<socket_table::entry>> socket_table::find(const selector& picked) const {
    std::vector<std::shared_ptr<entry>> found;
    for (const auto& [whose, each] : entries_) {
        if (picked.picks(each->label)) {
            found.push_back(each);
        }
    }
    std::ranges::sort(found, {}, [](const auto& each) { return each->serial; });
    return found;
}

std::size_t socket_table::drop(const selector& picked) {
    const auto found = find(picked);
    for (const auto& each : found) {
        each->caller->reset();
        remove(*each->caller);
    }
    return found.size();
}

void socket_table::drop_soon(const socket& which) {
    for (const auto& [whose, each] : entries_) {
        if (each.get() == &which && each->live) {
            each->caller->reset();
            each->leave_soon();
        }
    }
}

std::size_t socket_table::silence(const selector& picked) {
    std::size_t silenced = 0;
    for (const auto& each : find(picked)) {
        if (each->live) {
            each->caller->mute();
            each->end_session();
            ++silenced;
        }
    }
    return silenced;
}

std::size_t socket_table::count(const selector& picked) const {
    return std::ranges::count_if(find(picked), [](const auto& each) { return each->live; });
}

void socket_table::end_all() { drop(selector("*")); }

} // namespace muster::emulator
