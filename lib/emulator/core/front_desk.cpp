#include "emulator/core/front_desk.hpp"

#include "base/clock.hpp"
#include "base/text.hpp"
#include "base/time_text.hpp"

#include <fmt/format.h>

#include <exception>

namespace muster::emulator {
namespace {

/// For the in-memory link, which has no parser to count them.
std::size_t header_bytes(const request& asked) {
    auto total = asked.target.size();
    for (const auto& each : asked.headers) {
        total += each.name.size() + each.value.size();
    }
    return total;
}

} // namespace

struct front_desk::visit {
    request asked;
    std::shared_ptr<line> caller;
    router::destination where;
    admission admitted;
    reply answer;
};

void front_desk::receive(request asked, std::shared_ptr<line> caller) {
    if (world_.closed()) {
        caller->reset();
        return;
    }
    const auto current = std::make_shared<visit>();
    current->where = routes.find(asked);
    // What is sent to an unknown endpoint could be a sign-in gone astray.
    const auto* const found = current->where.found;
    current->admitted = admit(current->where.label, asked, found == nullptr || found->secret);
    current->asked = std::move(asked);
    current->caller = std::move(caller);
    after(current->admitted.fate.request_delay, [this, current] { serve(current); });
}

front_desk::admission front_desk::admit(const request_label& label, const request& asked,
                                        bool secret) {
    const auto now = world_.now();
    auto decided = faults.decide(label, asked, now);
    if (decided.expires_tokens) {
        world_.expire_tokens();
    }
    auto receipt = log.record(label, asked, now - start_, secret, decided.scripted);
    return {std::move(receipt), std::move(decided)};
}

void front_desk::after(duration delay, std::function<void()> step) {
    if (delay > duration::zero()) {
        world_.at(detail::later(world_.now(), delay), std::move(step));
    } else {
        step();
    }
}

result<void> front_desk::inject(std::string_view picked, const fault& what) {
    selector wanted(picked);
    if (detail::trim(picked).empty() || !routes.knows(wanted)) {
        return error(errc::invalid_argument,
                     fmt::format("'{}' names no service, endpoint, host or path of the emulator",
                                 detail::printable(picked, 80)));
    }
    if (picked.find('?') != std::string_view::npos) {
        return error(errc::invalid_argument, "a selector cannot look at the query");
    }
    return faults.add(std::move(wanted), what, world_.now());
}

void front_desk::serve(const std::shared_ptr<visit>& current) {
    const auto& decided = current->admitted.fate;
    if (decided.served) {
        current->answer = ask_service(*current);
        log.identify(current->admitted.receipt, current->answer.caller);
    }
    after(decided.reply_delay, [this, current] { finish(*current); });
}

reply front_desk::ask_service(const visit& current) {
    const auto& asked = current.asked;
    const auto refuse = [&](int status, std::string_view why) {
        return current.where.label.service == playfab_service
                   ? playfab_failure(asked, status, "InvalidRequest", 1071, why)
                   : xbox_failure(status, why);
    };
    if (asked.body.size() > most_request_body_bytes) {
        return refuse(413, "The emulator takes a body of at most 4 MiB");
    }
    if (header_bytes(asked) > most_request_header_bytes) {
        return refuse(431, "The emulator takes at most 64 KiB of headers");
    }
    if (current.where.found == nullptr) {
        return current.where.wrong_method
                   ? refuse(405, "This endpoint takes another method")
                   : refuse(404, "The emulator has no such endpoint; Xbox calls go by Host");
    }
    try {
        auto answer = current.where.found->answer(asked);
        return answer.session && !asked.upgrade ? refuse(426, "This endpoint is a WebSocket")
                                                : answer;
    } catch (const std::exception& thrown) {
        return refuse(500, fmt::format("The emulator failed: {}", thrown.what()));
    }
}

void front_desk::finish(visit& current) {
    auto& decided = current.admitted.fate;
    if (decided.end == fate::ending::silence) {
        current.caller->mute();
        return;
    }
    if (decided.end == fate::ending::reset) {
        current.caller->reset();
        return;
    }
    auto& answer = decided.substitute ? *decided.substitute : current.answer;
    http::response sent(answer.status, std::move(decided.body ? *decided.body : answer.body));
    if (sent.status == 204 || sent.status == 304 || current.asked.method == "HEAD") {
        sent.body.clear();
    }
    sent.headers = std::move(answer.headers);
    stamp(sent, current.where.label);
    for (const auto& each : decided.headers) {
        sent.headers.set(each.name, each.value);
    }
    log.answer(current.admitted.receipt, sent.status);
    current.caller->answer(std::move(sent));
    if (answer.session) {
        sockets.open(current.where.label, current.caller, answer.session);
    }
}

void front_desk::stamp(http::response& sent, const request_label& label) {
    const auto supply = [&sent](const char* name, std::string value) {
        if (!sent.headers.find(name)) {
            sent.headers.add(name, std::move(value));
        }
    };
    supply("Date", detail::format_http_date(world_.wall_now()));
    if (label.service == playfab_service) {
        supply("X-RequestId", world_.random_hex(32));
    } else {
        supply("X-XblCorrelationId", world_.random_guid());
    }
    if (!sent.body.empty()) {
        supply("Content-Type", "application/json; charset=utf-8");
    }
}

} // namespace muster::emulator
