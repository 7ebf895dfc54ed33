#include "emulator/core/world.hpp"

#include "emulator/core/front_desk.hpp"
#include "emulator/core/timeline.hpp"

#include <fmt/format.h>

namespace muster::emulator {

world::world(std::shared_ptr<detail::runtime> where, title_identity title, std::size_t log_capacity)
    : runtime_(std::move(where)), title_(std::move(title)),
      jobs_(std::make_shared<timeline>(runtime_)),
      desk_(std::make_unique<front_desk>(*this, runtime_->now(), log_capacity)) {}

world::~world() = default;

std::unique_lock<std::mutex> world::lock() { return std::unique_lock(jobs_->mutex); }

time_point world::now() const { return runtime_->now(); }

timestamp world::wall_now() const { return runtime_->wall_now(); }

void world::serve(const route& where, handler answer) {
    desk_->routes.add(where, std::move(answer));
}

job_id world::at(time_point when, std::function<void()> job) {
    return jobs_->at(when, std::move(job));
}

void world::cancel(job_id job) { jobs_->cancel(job); }

void world::by(time_point when, std::optional<job_id>& pending, std::function<void()> job) {
    if (pending && pending->first <= when) {
        return;
    }
    cancel(pending.value_or(job_id()));
    pending = at(when, [&pending, job = std::move(job)] {
        pending.reset();
        job();
    });
}

std::uint64_t world::random_bits() { return runtime_->random_bits(); }

std::string world::random_hex(std::size_t digits) {
    std::string text;
    while (text.size() < digits) {
        text += fmt::format("{:016x}", random_bits());
    }
    text.resize(digits);
    return text;
}

std::string world::random_guid() {
    auto text = random_hex(36);
    text[8] = text[13] = text[18] = text[23] = '-';
    text[14] = '4';
    text[19] = '8';
    return text;
}

void world::expire_tokens() {
    ++token_epoch_;
    for (const auto& action : expiry_actions_) {
        action();
    }
}

void world::on_tokens_expired(std::function<void()> action) {
    expiry_actions_.push_back(std::move(action));
}

void world::close() {
    jobs_->close();
    desk_->sockets.end_all();
}

bool world::closed() const noexcept { return runtime_->is_closed(); }

} // namespace muster::emulator
