#pragma once

#include "base/runtime.hpp"
#include "emulator/core/world.hpp"

#include <functional>
#include <map>
#include <memory>
#include <mutex>

namespace muster::emulator {

/// Jobs that wait for their moment. Callers hold `mutex`, and jobs run under it. With no jobs it
/// gives the executor no work.
class timeline : public std::enable_shared_from_this<timeline> {
public:
    explicit timeline(std::shared_ptr<detail::runtime> where) : runtime_(std::move(where)) {}

    job_id at(time_point when, std::function<void()> job);
    void cancel(job_id job);
    void close();

    std::mutex mutex;

private:
    static boost::asio::awaitable<void> run(std::shared_ptr<timeline> self);
    /// Gives the moment of the next job, or `never`.
    time_point run_due();

    std::shared_ptr<detail::runtime> runtime_;
    std::map<job_id, std::function<void()>> jobs_;
    std::uint64_t jobs_made_ = 0;
    bool running_ = false;
    detail::event first_changed_;
};

} // namespace muster::emulator
