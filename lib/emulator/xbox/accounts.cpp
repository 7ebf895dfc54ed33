#include "emulator/xbox/accounts.hpp"

#include <muster/emulator/server.hpp>

#include "base/text.hpp"
#include "emulator/xbox/rate_limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace muster::emulator {
namespace {

std::string gamertag_key(std::string_view gamertag) {
    auto key = detail::lower_case(gamertag);
    std::erase(key, '#');
    return key;
}

reply unauthorized(std::string_view problem, std::string_view description) {
    auto refusal = xbox_failure(401, description);
    refusal.headers.add("WWW-Authenticate",
                        fmt::format("XASU realm=\"xboxlive.com\", error=\"{}\"", problem));
    return refusal;
}

std::optional<reply> check_contract(const request& asked, std::string_view contracts) {
    const auto version = asked.headers.find("x-xbl-contract-version").value_or("1");
    const auto served = split(contracts, ' ');
    if (std::ranges::find(served, version) != served.end()) {
        return std::nullopt;
    }
    return xbox_failure(400, fmt::format("x-xbl-contract-version must be one of: {}", contracts));
}

} // namespace

xbox_user public_view(const xbox_account& account) {
    xbox_user user;
    user.xuid = xbox::xuid(account.xuid);
    user.gamertag = account.gamertag;
    user.authorization = account.authorization;
    return user;
}

const xbox_account* xbox_accounts::add(std::string gamertag, std::uint64_t xuid) {
    auto key = gamertag_key(gamertag);
    if (key.empty() || by_gamertag_.contains(key) || by_xuid_.contains(xuid)) {
        return nullptr;
    }
    while (xuid == 0 || by_xuid_.contains(xuid)) {
        xuid = next_xuid_++;
    }
    auto& account = by_xuid_[xuid];
    account.xuid = xuid;
    account.gamertag = std::move(gamertag);
    // Not drawn at random, so that a client outlives a restart of the emulator.
    account.user_hash = std::to_string(xuid * 0x9E37'79B9'7F4A'7C15);
    account.authorization =
        fmt::format("XBL3.0 x={};emulator-ready-token-{:x}", account.user_hash, xuid);
    auto& caller = tokens_[account.authorization];
    caller.xuid = xuid;
    caller.title_id = world_.title().xbox_title_id;
    by_gamertag_.emplace(std::move(key), xuid);
    order_.push_back(&account);
    return &account;
}

bool xbox_accounts::rename(std::uint64_t xuid, std::string gamertag) {
    const auto account = by_xuid_.find(xuid);
    const auto* const holder = find_gamertag(gamertag);
    if (account == by_xuid_.end() || gamertag_key(gamertag).empty() ||
        (holder != nullptr && holder->xuid != xuid)) {
        return false;
    }
    by_gamertag_.erase(gamertag_key(account->second.gamertag));
    by_gamertag_.emplace(gamertag_key(gamertag), xuid);
    account->second.gamertag = std::move(gamertag);
    return true;
}

const xbox_account* xbox_accounts::find(std::uint64_t xuid) const {
    const auto found = by_xuid_.find(xuid);
    return found == by_xuid_.end() ? nullptr : &found->second;
}

const xbox_account* xbox_accounts::find_gamertag(std::string_view gamertag) const {
    const auto found = by_gamertag_.find(gamertag_key(gamertag));
    return found == by_gamertag_.end() ? nullptr : find(found->second);
}

std::string xbox_accounts::issue(const xbox_account& account, duration lifetime) {
    auto value = fmt::format("XBL3.0 x={};{}", account.user_hash, world_.random_hex(48));
    tokens_[value] = {.xuid = account.xuid,
                      .title_id = world_.title().xbox_title_id,
                      .expires = detail::later(world_.now(), lifetime),
                      .epoch = world_.token_epoch()};
    return value;
}

xbox_verdict xbox_accounts::authenticate(const request& asked,
                                         std::string_view relying_party) const {
    const auto value = asked.header("Authorization");
    if (value.empty()) {
        return unauthorized("token_required", "The Authorization header is missing");
    }
    std::optional<xbox_verdict> verdict;
    if (const auto known = tokens_.find(value); known != tokens_.end()) {
        verdict = known->second;
    } else if (check_) {
        verdict = check_(asked, relying_party);
    }
    if (!verdict) {
        return unauthorized("token_invalid", "The emulator did not issue this token");
    }
    if (const auto* const caller = std::get_if<xbox_caller>(&*verdict);
        caller != nullptr && expired(*caller)) {
        return xbox_token_expired();
    }
    return std::move(*verdict);
}

bool xbox_accounts::expired(const xbox_caller& caller) const {
    return world_.now() >= caller.expires || (caller.epoch && *caller.epoch < world_.token_epoch());
}

reply xbox_token_expired() { return unauthorized("token_expired", "The token has expired"); }

void serve_xbox(world& shared, const route& where, std::string_view contracts,
                xbox_handler answer) {
    request_label label;
    label.service = where.service;
    label.endpoint = where.name;
    shared.serve(where, [&shared, allowed = published_allowance(label),
                         contracts = std::string(contracts),
                         answer = std::move(answer)](const request& asked) {
        auto verdict = shared.get<xbox_accounts>().authenticate(asked);
        if (auto* const refusal = std::get_if<reply>(&verdict)) {
            return std::move(*refusal);
        }
        const auto& caller = std::get<xbox_caller>(verdict);
        auto outcome = allowed
                           ? shared.get<rate_limits>().charge(*allowed, caller.xuid, shared.now())
                           : std::nullopt;
        if (!outcome) {
            outcome = check_contract(asked, contracts);
        }
        if (!outcome) {
            outcome = answer(asked, caller);
        }
        outcome->caller = caller.xuid == 0 ? "service" : std::to_string(caller.xuid);
        return std::move(*outcome);
    });
}

} // namespace muster::emulator
