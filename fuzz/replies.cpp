#include "targets.hpp"

#include <muster/playfab/matchmaking.hpp>
#include <muster/xbox/services.hpp>
#include <muster/xbox/sessions.hpp>
#include <muster/xbox/smartmatch.hpp>

#include "base/text.hpp"
#include "support/scripted_transport.hpp"

#include <map>

namespace muster::fuzz {
namespace {

constexpr auto entity_token =
    R"({"code":200,"status":"OK","data":{"EntityToken":"t","Entity":{"Id":"SELF"}}})";

client_options one_attempt() {
    client_options options;
    options.policy.window = duration::zero();
    options.throttle.assert_in_development = false;
    return options;
}

/// A client whose calls all get one reply.
struct answered_client : test::scripted_client {
    answered_client(int status, std::string_view body) : scripted_client(one_attempt()) {
        peer->otherwise = [reply = test::answer(status, std::string(body))](const auto& request) {
            return request.target.ends_with("GetEntityToken") ? test::answer(200, entity_token)
                                                              : reply;
        };
    }

    template <class T>
    bool ends(task<T> call) const {
        const auto outcome = clock.run(std::move(call), std::chrono::minutes(1));
        if (outcome) {
            return true;
        }
        const auto failure = outcome.error();
        require(failure.message().find_first_of("\r\n") == std::string::npos,
                "an error is one line");
        require(failure.retry_after() <= std::chrono::hours(24), "a wait is at most a day");
        return failure.status() > 299;
    }

    xbox::xuid self{1};
    xbox::scid config{"s"};
    xbox::context user{client, xbox::ready_header("XBL3.0 x=1;token", self)};
    playfab::matchmaking matchmaking{client, playfab::title_secret("AB12", "key")};
};

using rig = const answered_client&;

const std::map<std::string_view, bool (*)(rig)>& operations() {
    static const std::map<std::string_view, bool (*)(rig)> all{
        {"profile", [](rig on) { return on.ends(on.user.profile().find("Ann")); }},
        {"presence",
         [](rig on) { return on.ends(on.user.presence().get_group(xbox::social_group::friends)); }},
        {"people", [](rig on) { return on.ends(on.user.people().get_list()); }},
        {"relationships", [](rig on) { return on.ends(on.user.relationships().list().next()); }},
        {"leaderboard",
         [](rig on) { return on.ends(on.user.leaderboards().get_page({on.config, "wins"})); }},
        {"achievements",
         [](rig on) { return on.ends(on.user.achievements().list(on.self).next()); }},
        {"statistics",
         [](rig on) { return on.ends(on.user.statistics().get(on.self, on.config, {"wins"})); }},
        {"privacy", [](rig on) { return on.ends(on.user.privacy().get_mute_list()); }},
        {"session", [](rig on) { return on.ends(on.user.sessions().get({on.config, "t", "n"})); }},
        {"handles",
         [](rig on) {
             return on.ends(on.user.session_handles().get_friends_activities(on.config));
         }},
        {"smartmatch",
         [](rig on) {
             return on.ends(
                 on.user.smartmatch().get_ticket({on.config, "h"}, xbox::match_ticket_id("t")));
         }},
        {"match",
         [](rig on) { return on.ends(on.matchmaking.get_match("q", playfab::match_id("m"))); }},
        {"ticket",
         [](rig on) { return on.ends(on.matchmaking.get_ticket("q", playfab::ticket_id("t"))); }},
        {"queue", [](rig on) { return on.ends(on.matchmaking.get_queue("q")); }},
    };
    return all;
}

} // namespace

bool replies(std::string_view input) {
    const auto head = lines_of(input)[0];
    const auto space = head.find(' ');
    const auto operation = operations().find(head.substr(0, space));
    const int status = detail::parse_number<int>(head.substr(space + 1)).value_or(0);
    if (operation == operations().end() || status < 200 || status > 599) {
        return false;
    }
    return operation->second(answered_client(status, input.substr(head.size())));
}

} // namespace muster::fuzz
