#include "xbox/social/roster.hpp"

#include <algorithm>
#include <unordered_set>

namespace muster::detail::social {
namespace {

bool is_of_title(const live::presence_notice& notice) {
    return std::holds_alternative<title_id>(notice.subject);
}

/// Keeps the last word on each subject. A sign-out ends that device's title without a word.
void keep_latest(std::vector<live::presence_notice>& log, const live::presence_notice& notice) {
    const bool signs_out = !notice.on && !is_of_title(notice);
    std::erase_if(log, [&](const live::presence_notice& each) {
        return each.subject == notice.subject || (signs_out && each.on && is_of_title(each));
    });
    log.push_back(notice);
}

} // namespace

void roster::follow_title(title_id title, bool history) {
    title_ = title;
    history_ = history;
}

void roster::track(const std::vector<xuid>& users, list_number list) {
    last_list_ = list;
    for (const auto user : users) {
        auto& subject = entries_[user];
        ++subject.lists;
        await(subject, list);
        if (!subject.known) {
            profiles_due_.insert(user);
        }
    }
}

void roster::release(const std::vector<xuid>& users) {
    for (const auto user : users) {
        --entries_.at(user).lists;
        erase_if_unwanted(user);
    }
}

list_number roster::loaded() const {
    if (!has_friends_) {
        return 0;
    }
    return awaited_.empty() ? last_list_ : awaited_.begin()->first - 1;
}

bool roster::is_listed(xuid user) const {
    const auto found = entries_.find(user);
    return found != entries_.end() && found->second.lists > 0;
}

void roster::on_friends_notice(const live::friends_notice& notice) {
    for (const auto user : notice.users) {
        if (notice.what == live::friends_notice::change::removed) {
            removed_meanwhile_.insert(user);
            unfriend(user);
        } else if (!user.empty()) {
            profiles_due_.insert(user);
        }
    }
}

void roster::want_listed_profiles() {
    for (const auto& [user, subject] : entries_) {
        if (!subject.is_friend) {
            profiles_due_.insert(user);
        }
    }
}

void roster::begin_friends_read() {
    removed_meanwhile_.clear();
    // The list will tell all that matters of anyone who is in no list group.
    std::erase_if(profiles_due_, [this](xuid user) {
        const auto found = entries_.find(user);
        return found == entries_.end() || found->second.is_friend;
    });
}

void roster::on_friends(std::vector<person> friends) {
    std::unordered_set<xuid> named;
    for (auto& each : friends) {
        const auto user = each.user;
        if (user.empty() || removed_meanwhile_.contains(user)) {
            continue;
        }
        named.insert(user);
        each.is_friend = true;
        set_profile(std::move(each));
        if (!has_friends_) {
            await(entries_.at(user), friends_list);
        }
    }
    std::vector<xuid> gone;
    for (const auto& [user, subject] : entries_) {
        if (subject.is_friend && !named.contains(user)) {
            gone.push_back(user);
        }
    }
    for (const auto user : gone) {
        unfriend(user);
    }
    has_friends_ = true;
}

std::vector<xuid> roster::begin_profile_read(std::size_t most) {
    removed_meanwhile_.clear();
    std::vector<xuid> batch;
    while (batch.size() < most && !profiles_due_.empty()) {
        batch.push_back(profiles_due_.extract(profiles_due_.begin()).value());
    }
    return batch;
}

void roster::on_profiles(const std::vector<xuid>& asked, std::vector<person> found) {
    for (auto& each : found) {
        if (!removed_meanwhile_.contains(each.user)) {
            set_profile(std::move(each));
        }
    }
    for (const auto user : asked) {
        const auto place = entries_.find(user);
        if (place != entries_.end() && !place->second.known && !profiles_due_.contains(user)) {
            stop_awaiting(place->second);
        }
    }
}

void roster::on_profiles_failed(const std::vector<xuid>& asked) {
    profiles_due_.insert(asked.begin(), asked.end());
}

void roster::set_profile(person profile) {
    const auto user = profile.user;
    auto& subject = entries_[user];
    subject.is_friend = profile.is_friend;
    if (!subject.is_friend && subject.lists == 0) {
        erase_if_unwanted(user);
        return;
    }
    auto fresh = std::make_shared<social_user>();
    static_cast<person&>(*fresh) = std::move(profile);
    fresh->presence.user = user;
    if (subject.known) {
        fresh->presence = subject.known->presence;
    }
    // Presence has one source, or the two would take turns to overwrite each other.
    fresh->state = fresh->presence.state;
    fresh->presence_text = std::string();
    fresh->presence_details.clear();
    if (subject.known && *subject.known == *fresh) {
        return;
    }
    const bool is_new = !std::exchange(subject.known, std::move(fresh));
    if (is_new) {
        subscriptions_.want(topic::devices, user, true);
        want_presence(user);
    } else if (subject.shown) {
        world_.publish(user, subject.known);
    }
}

void roster::unfriend(xuid user) {
    const auto found = entries_.find(user);
    if (found == entries_.end()) {
        return;
    }
    if (found->second.lists > 0) {
        profiles_due_.insert(user);
    }
    if (found->second.known) {
        person stranger = static_cast<const person&>(*found->second.known);
        stranger.is_friend = false;
        stranger.is_favorite = false;
        stranger.is_followed_by_caller = false;
        stranger.is_following_caller = false;
        set_profile(std::move(stranger));
    }
}

void roster::erase_if_unwanted(xuid user) {
    auto& subject = entries_.at(user);
    if (subject.is_friend || subject.lists > 0) {
        return;
    }
    if (subject.shown) {
        world_.publish(user, nullptr);
    }
    stop_awaiting(subject);
    set_doubt(subject, doubt::none);
    subscriptions_.want(topic::devices, user, false);
    subscriptions_.want(topic::title, user, false);
    unread_notices_.erase(user);
    entries_.erase(user);
}

void roster::on_presence_notice(xuid user, const live::presence_notice& notice) {
    const auto found = entries_.find(user);
    if (found == entries_.end()) {
        return;
    }
    keep_latest(unread_notices_[user], notice);
    if (outranking_notices_) {
        keep_latest((*outranking_notices_)[user], notice);
    }
    if (found->second.shown) {
        auto presence = found->second.known->presence;
        live::apply_notice(presence, notice);
        set_presence(user, found->second, std::move(presence));
    }
    // The notice shows at once, and a read fills in what it does not say.
    want_presence(user);
}

void roster::on_devices_snapshot(xuid user, const boost::json::value& data) {
    const auto found = entries_.find(user);
    if (found == entries_.end() || !found->second.shown) {
        return;
    }
    if (const auto now = live::read_presence_snapshot(data)) {
        for (const auto& notice :
             live::device_notices_between(found->second.known->presence, *now)) {
            on_presence_notice(user, notice);
        }
    }
}

void roster::forget_title_notices(xuid user) {
    if (const auto log = unread_notices_.find(user); log != unread_notices_.end()) {
        std::erase_if(log->second, is_of_title);
    }
}

void roster::want_presence(xuid user) {
    const auto found = entries_.find(user);
    if (found != entries_.end() && found->second.known &&
        !std::exchange(found->second.presence_due, true)) {
        presence_line_.push_back(user);
    }
}

void roster::poll_presence(bool everyone) {
    for (const auto& [user, subject] : entries_) {
        if (everyone || !subscriptions_.hears_presence(user)) {
            want_presence(user);
        }
    }
}

void roster::doubt_presence(xuid user) {
    unread_notices_.erase(user);
    if (const auto found = entries_.find(user); found != entries_.end() && found->second.known) {
        set_doubt(found->second, doubt::open);
    }
}

std::vector<xuid> roster::begin_presence_read(std::size_t most) {
    std::vector<xuid> batch;
    notice_log notices;
    for (; batch.size() < most && !presence_line_.empty(); presence_line_.pop_front()) {
        const auto found = entries_.find(presence_line_.front());
        if (found == entries_.end() || !std::exchange(found->second.presence_due, false)) {
            continue;
        }
        batch.push_back(found->first);
        notices.insert(unread_notices_.extract(found->first));
        if (found->second.presence_doubt == doubt::open &&
            !subscriptions_.awaits_presence(found->first)) {
            set_doubt(found->second, doubt::being_read);
        }
    }
    if (!batch.empty()) {
        outranking_notices_ = std::move(notices);
    }
    return batch;
}

void roster::on_presence(const std::vector<xuid>& asked, std::vector<presence_record> found) {
    const auto notices = std::exchange(outranking_notices_, std::nullopt).value();
    std::unordered_map<xuid, presence_record*> records;
    for (auto& each : found) {
        records.emplace(each.user, &each);
    }
    for (const auto user : asked) {
        const auto place = entries_.find(user);
        if (place == entries_.end() || !place->second.known) {
            continue;
        }
        // One who hides their presence appears offline.
        presence_record presence;
        presence.user = user;
        presence.state = {presence_state::offline, "Offline"};
        if (const auto record = records.find(user); record != records.end()) {
            presence = std::move(*record->second);
        }
        if (const auto log = notices.find(user); log != notices.end()) {
            for (const auto& notice : log->second) {
                live::apply_notice(presence, notice);
            }
        }
        auto& subject = place->second;
        set_presence(user, subject, std::move(presence));
        if (subject.presence_doubt == doubt::being_read) {
            set_doubt(subject, doubt::none);
        } else if (subject.presence_doubt == doubt::open && !subscriptions_.awaits_presence(user)) {
            want_presence(user);
        }
    }
}

void roster::on_presence_failed(const std::vector<xuid>& asked) {
    outranking_notices_.reset();
    for (const auto user : asked) {
        const auto found = entries_.find(user);
        if (found != entries_.end() && found->second.known) {
            // A list of friends whose presence is unknown is better than none.
            set_presence(user, found->second, found->second.known->presence);
            set_doubt(found->second, doubt::open);
            want_presence(user);
        }
    }
}

void roster::set_presence(xuid user, entry& subject, presence_record presence) {
    const auto& before = *subject.known;
    if (subject.shown && before.presence == presence) {
        return;
    }
    if (history_ && !before.last_played && presence.find_title(title_) != nullptr &&
        before.presence.find_title(title_) == nullptr) {
        profiles_due_.insert(user);
    }
    // Nobody starts a title without signing in first, so the offline need no title subscription.
    subscriptions_.want(topic::title, user, !title_.empty() && !presence.devices.empty());
    auto fresh = std::make_shared<social_user>(before);
    fresh->state = presence.state;
    fresh->presence = std::move(presence);
    subject.known = std::move(fresh);
    subject.shown = true;
    stop_awaiting(subject);
    world_.publish(user, subject.known);
}

void roster::await(entry& subject, list_number list) {
    if (!subject.shown && (subject.awaited_by == 0 || list < subject.awaited_by)) {
        stop_awaiting(subject);
        subject.awaited_by = list;
        ++awaited_[list];
    }
}

void roster::stop_awaiting(entry& subject) {
    const auto list = std::exchange(subject.awaited_by, 0);
    if (list != 0 && --awaited_[list] == 0) {
        awaited_.erase(list);
    }
}

void roster::set_doubt(entry& subject, doubt state) {
    doubts_ -= subject.presence_doubt != doubt::none ? 1 : 0;
    doubts_ += state != doubt::none ? 1 : 0;
    subject.presence_doubt = state;
}

} // namespace muster::detail::social
