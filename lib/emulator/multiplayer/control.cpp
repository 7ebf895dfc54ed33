#include <muster/emulator/multiplayer.hpp>

#include "base/text.hpp"
#include "emulator/core/setting.hpp"
#include "emulator/multiplayer/directory.hpp"
#include "emulator/multiplayer/document.hpp"
#include "emulator/multiplayer/handles.hpp"
#include "emulator/multiplayer/smartmatch.hpp"

#include <boost/json/serialize.hpp>
#include <fmt/format.h>

namespace muster::emulator {
namespace {

/// Runs `work` under the lock, and turns what it throws into an error.
template <class Work>
result<void> change_directory(world& shared, Work work) {
    const auto lock = shared.lock();
    try {
        work(shared.get<mpsd::directory>());
        return {};
    } catch (const mpsd::refusal& why) {
        return error(errc::invalid_argument, why.what());
    } catch (const mpsd::bad_field& mistake) {
        return error(errc::invalid_argument, mistake.what());
    }
}

boost::json::value parse_object(std::string_view text) {
    const auto parsed = setting::parse(text);
    if (!parsed) {
        throw mpsd::refusal(400, parsed.error().message());
    }
    if (!parsed->present() || !parsed->raw()->is_object()) {
        throw mpsd::refusal(400, "The JSON must be an object.");
    }
    return *parsed->raw();
}

mpsd::reference refer(std::string_view template_name, std::string_view name) {
    return {std::string(template_name), std::string(name)};
}

const mpsd::session& existing(mpsd::directory& sessions, const mpsd::reference& ref) {
    const mpsd::session* const found = sessions.find(ref);
    if (found == nullptr) {
        throw mpsd::refusal(404, fmt::format("There is no session '{}' of template '{}'.",
                                             detail::printable(ref.name, 100),
                                             detail::printable(ref.template_name, 100)));
    }
    return *found;
}

} // namespace

multiplayer_control server::multiplayer() const { return multiplayer_control(world_); }

result<void> multiplayer_control::set_template(std::string_view name, std::string_view json) const {
    return change_directory(*world_, [&](mpsd::directory& all) {
        all.set_template(mpsd::read_template(name, mpsd::field(parse_object(json))));
    });
}

result<void> multiplayer_control::set_hopper(std::string_view json,
                                             std::string_view target_template) const {
    return change_directory(*world_, [&](mpsd::directory&) {
        world_->get<mpsd::smartmatch>().set_hopper(mpsd::field(parse_object(json)),
                                                   target_template);
    });
}

std::vector<std::string> multiplayer_control::sessions(std::string_view template_name) const {
    const auto lock = world_->lock();
    std::vector<std::string> names;
    for (const mpsd::session* const each : world_->get<mpsd::directory>().all(template_name)) {
        names.push_back(each->ref.key().second);
    }
    return names;
}

std::optional<std::string> multiplayer_control::session(std::string_view template_name,
                                                        std::string_view name) const {
    const auto lock = world_->lock();
    const auto* const found = world_->get<mpsd::directory>().find(refer(template_name, name));
    if (found == nullptr) {
        return std::nullopt;
    }
    return boost::json::serialize(mpsd::to_document(*found, mpsd::title_service));
}

std::vector<xbox::xuid> multiplayer_control::members(std::string_view template_name,
                                                     std::string_view name) const {
    const auto lock = world_->lock();
    std::vector<xbox::xuid> xuids;
    if (const auto* const found = world_->get<mpsd::directory>().find(refer(template_name, name))) {
        for (const mpsd::member& each : found->members) {
            xuids.emplace_back(each.xuid);
        }
    }
    return xuids;
}

result<void> multiplayer_control::write(std::string_view template_name, std::string_view name,
                                        std::string_view json) const {
    return change_directory(*world_, [&](mpsd::directory& all) {
        all.write(refer(template_name, name), parse_object(json));
    });
}

result<void> multiplayer_control::delete_session(std::string_view template_name,
                                                 std::string_view name) const {
    return change_directory(*world_, [&](mpsd::directory& all) {
        all.erase(existing(all, refer(template_name, name)));
    });
}

result<void> multiplayer_control::start_new_branch(std::string_view template_name,
                                                   std::string_view name) const {
    return change_directory(*world_, [&](mpsd::directory& all) {
        all.start_new_branch(existing(all, refer(template_name, name)));
    });
}

std::size_t multiplayer_control::handles(std::string_view type) const {
    const auto lock = world_->lock();
    return world_->get<mpsd::handles>().of_type(detail::lower_case(type)).size();
}

std::size_t multiplayer_control::waiting_tickets(std::string_view hopper) const {
    const auto lock = world_->lock();
    return world_->get<mpsd::smartmatch>().waiting_tickets(hopper);
}

void multiplayer_control::pause_matching() const {
    const auto lock = world_->lock();
    world_->get<mpsd::smartmatch>().pause(true);
}

void multiplayer_control::resume_matching() const {
    const auto lock = world_->lock();
    world_->get<mpsd::smartmatch>().pause(false);
}

} // namespace muster::emulator
