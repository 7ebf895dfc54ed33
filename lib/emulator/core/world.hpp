#pragma once

#include <muster/time.hpp>

#include "emulator/core/message.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <typeindex>
#include <unordered_map>
#include <utility>
#include <vector>

namespace muster::detail {
class runtime;
} // namespace muster::detail

namespace muster::emulator {

class front_desk;
class timeline;

/// The title that the emulator plays. Fixed before any area is installed.
struct title_identity {
    title_identity() = default;

    /// `https://127.0.0.1:PORT`
    std::string url;
    std::string playfab_title_id;
    std::string secret_key;
    std::uint32_t xbox_title_id = 0;
    std::string title_name;
    /// In lower case.
    std::string scid;
    std::string sandbox;
};

/// Where an endpoint is. The texts are copied.
struct route {
    /// `playfab`, which is found by path on any host but Xbox's; an Xbox host without
    /// `.xboxlive.com`, such as `profile` or `user.auth`; or a whole host that ends in `.com`.
    std::string_view service;
    /// For faults and the log: `GetMatch`, `profile.batch`. Several routes may share one.
    std::string_view name;
    std::string_view method;
    /// See `match_path`. The first route that matches wins.
    std::string_view path;
    /// Keeps the body and the query out of the log.
    bool secret = false;
};

using handler = std::function<reply(const request&)>;

/// A part of the emulator's state. The world owns one of each type.
class area {
public:
    virtual ~area() = default;
};

/// Names a job for `world::cancel`. The default names none.
using job_id = std::pair<time_point, std::uint64_t>;

/// All that the emulated services share. One lock guards it and every area: handlers, jobs and
/// socket sessions run under it already, and a control handle takes it with `lock`. What an area
/// registers here may hold plain references to the world and to areas.
class world {
public:
    world(std::shared_ptr<detail::runtime> where, title_identity title, std::size_t log_capacity);
    world(const world&) = delete;
    world& operator=(const world&) = delete;
    ~world();

    [[nodiscard]] std::unique_lock<std::mutex> lock();

    [[nodiscard]] const title_identity& title() const noexcept { return title_; }
    [[nodiscard]] time_point now() const;
    [[nodiscard]] timestamp wall_now() const;

    template <class Area, class... Arguments>
    Area& add(Arguments&&... arguments) {
        auto made = std::make_unique<Area>(std::forward<Arguments>(arguments)...);
        auto& added = *made;
        areas_[typeid(Area)] = std::move(made);
        return added;
    }

    template <class Area>
    [[nodiscard]] Area& get() {
        return static_cast<Area&>(*areas_.at(typeid(Area)));
    }

    void serve(const route& where, handler answer);

    /// Runs `job` at that moment or soon after, never from inside this call. Jobs for one moment
    /// run in order, and none runs once the emulator has closed.
    job_id at(time_point when, std::function<void()> job);
    /// Harmless if the job has run.
    void cancel(job_id job);
    /// Makes sure that `job` runs by `when`, and once: `pending` names it until it does.
    void by(time_point when, std::optional<job_id>& pending, std::function<void()> job);

    [[nodiscard]] std::uint64_t random_bits();
    /// In lower case.
    [[nodiscard]] std::string random_hex(std::size_t digits);
    [[nodiscard]] std::string random_guid();

    /// Note it in each token that you issue: one from an earlier epoch has expired.
    [[nodiscard]] std::uint64_t token_epoch() const noexcept { return token_epoch_; }
    void expire_tokens();
    /// For what must end along with its token. Runs after the epoch has moved on.
    void on_tokens_expired(std::function<void()> action);

    /// Routing, faults, the log and the open sockets. Services seldom need it.
    [[nodiscard]] front_desk& desk() noexcept { return *desk_; }
    void close();
    [[nodiscard]] bool closed() const noexcept;

private:
    std::shared_ptr<detail::runtime> runtime_;
    title_identity title_;
    std::unordered_map<std::type_index, std::unique_ptr<area>> areas_;
    /// Owns the lock, since it may outlive the world on another thread.
    std::shared_ptr<timeline> jobs_;
    std::unique_ptr<front_desk> desk_;
    std::uint64_t token_epoch_ = 0;
    std::vector<std::function<void()>> expiry_actions_;
};

} // namespace muster::emulator
