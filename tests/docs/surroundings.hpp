#pragma once

// What the code blocks of the docs take for granted. They are compiled and never linked.

#include <muster/collect.hpp>
#include <muster/emulator/server.hpp>
#include <muster/eventually.hpp>
#include <muster/health.hpp>
#include <muster/last_known.hpp>
#include <muster/playfab/backfill.hpp>
#include <muster/xbox/services.hpp>
#include <muster/xbox/sign_in.hpp>

#include <iostream>

using namespace std::chrono_literals;
namespace asio = boost::asio;
namespace emulator = muster::emulator;
namespace playfab = muster::playfab;
namespace xbox = muster::xbox;

namespace docs {

/// Stands for a function of the reader's own.
struct readers_function {
    void operator()(const auto&... /*anything*/) const {}
};

struct surroundings {
    using xuid = xbox::xuid;
    using presence_record = xbox::presence_record;
    using user_profile = xbox::user_profile;

    readers_function draw, expect, greet, handle, log, report, show, show_as_of;

    static asio::awaitable<std::chrono::milliseconds> ping(std::string address);

    asio::any_io_executor executor;
    muster::client client;
    muster::emulator::server emulator;

    playfab::matchmaking matchmaking;
    playfab::match_id match_id;
    playfab::entity entity;
    playfab::server_details server_details;
    std::string queue, title_id, device_id, my_queue_json;

    xbox::credentials credentials;
    xbox::context user;
    xbox::leaderboard_query query;
    xuid player, friend_id;
    std::string client_id;
};

} // namespace docs
