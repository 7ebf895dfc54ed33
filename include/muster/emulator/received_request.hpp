#pragma once

#include <muster/http.hpp>
#include <muster/time.hpp>

#include <optional>
#include <string>

namespace muster::emulator {

/// A request as the emulator saw it. Tokens, keys and signatures are replaced by `(secret)`, as are
/// the bodies and queries of sign-in calls.
struct received_request {
    received_request() = default;

    /// When it arrived, counted from the emulator's start.
    duration at{};
    /// `playfab`, or an Xbox host without `.xboxlive.com`.
    std::string service;
    /// Such as `GetMatch` or `profile.batch`; empty if there is no such endpoint.
    std::string endpoint;
    /// `SUBSCRIBE` or `UNSUBSCRIBE` for an RTA message, whose URI gives `host` and `target`.
    std::string method;
    std::string host;
    /// Path and query.
    std::string target;
    http::headers headers;
    std::string body;
    /// The XUID or entity that the service took it to be from, if it got as far as asking.
    std::string caller;
    /// The reply's status. None while a fault holds the request, and after silence or a reset.
    std::optional<int> status;
    /// Whether a scripted fault struck it.
    bool faulted = false;
};

} // namespace muster::emulator
