#include <muster/client.hpp>
#include <muster/playfab/credentials.hpp>

#include "base/runtime.hpp"
#include "base/text.hpp"
#include "base/utf8.hpp"
#include "call/core.hpp"
#include "command.hpp"
#include "net/url.hpp"
#include "sign_in.hpp"

#include <boost/asio/io_context.hpp>
#include <boost/json/object.hpp>
#include <boost/json/serialize.hpp>
#include <fmt/format.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <system_error>

namespace muster::tool {
namespace {

struct call_flags {
    client_options client;
    std::string method;
    std::string url;
    std::string data;
    std::vector<std::string> headers;
    bool idempotent = false;
    bool non_idempotent = false;
    int repeat = 1;
    int parallel = 1;
    duration every{};
    bool quiet = false;
    bool json = false;
};

result<std::string> read_body(const std::string& data) {
    if (!data.starts_with('@')) {
        return data;
    }
    const auto path = data.substr(1);
    const std::ifstream file(path, std::ios::binary);
    const int cause = file ? EISDIR : errno;
    if (!file || std::filesystem::is_directory(path)) {
        return error(errc::file_failed, fmt::format("cannot read --data file '{}': {}", path,
                                                    std::generic_category().message(cause)));
    }
    std::ostringstream body;
    body << file.rdbuf();
    return body.str();
}

result<http::request> make_request(const call_flags& flags) {
    auto body = read_body(flags.data);
    if (!body) {
        return body.error();
    }
    http::request request(flags.method, flags.url, std::move(*body));
    std::ranges::transform(request.method, request.method.begin(), [](unsigned char letter) {
        return static_cast<char>(std::toupper(letter));
    });
    for (const std::string_view line : flags.headers) {
        const auto colon = line.find(':');
        if (colon == std::string_view::npos) {
            return error(errc::invalid_argument, "-H takes 'Name: value'");
        }
        const auto value = std::min(line.find_first_not_of(" \t", colon + 1), line.size());
        request.headers.add(std::string(line.substr(0, colon)), std::string(line.substr(value)));
    }
    if (flags.idempotent || flags.non_idempotent) {
        request.idempotent = flags.idempotent;
    }
    return request;
}

/// The sign-in that belongs to the request's host, unless the request brings a token of its own.
result<credentials> credentials_for(const http::request& request) {
    const auto url = net::parse_url(request.url);
    if (!url) {
        return url.error();
    }
    for (const auto* own : {"Authorization", "X-EntityToken", "X-SecretKey", "X-Authorization"}) {
        if (request.headers.find(own)) {
            return credentials();
        }
    }
    const auto& host = url->destination.host;
    if (detail::in_domain(host, "playfabapi.com")) {
        const auto key = environment("MUSTER_PLAYFAB_SECRET_KEY");
        const auto title = environment("MUSTER_PLAYFAB_TITLE_ID");
        if (!key) {
            return credentials();
        }
        return playfab::title_secret(title.value_or(host.substr(0, host.find('.'))), *key);
    }
    const auto user = xbox_credentials();
    if (!user && detail::in_domain(host, "xboxlive.com")) {
        return user.error();
    }
    const bool belongs = user && *user && detail::access::authorizer_of(**user)->serves(host);
    if (!belongs) {
        return credentials();
    }
    return **user;
}

template <class T>
boost::json::value or_null(const std::optional<T>& value) {
    return value ? boost::json::value(*value) : nullptr;
}

boost::json::value throttle_json(const std::optional<throttle_details>& throttle) {
    if (!throttle) {
        return nullptr;
    }
    const auto& period = throttle->period;
    return boost::json::object{
        {"current_requests", or_null(throttle->current_requests)},
        {"max_requests", or_null(throttle->max_requests)},
        {"period_seconds", period ? boost::json::value(period->count()) : nullptr},
        {"limit_type", throttle->limit_type},
    };
}

boost::json::object outcome_json(const result<http::response>& reply, duration elapsed) {
    const auto millis = [](duration length) {
        return std::chrono::round<std::chrono::milliseconds>(length).count();
    };
    const auto failure = reply.error();
    boost::json::object line{
        {"ok", reply.has_value()},
        {"status", or_null(reply ? reply->status : failure.status())},
        {"body", detail::well_formed_utf8(reply ? reply->body : failure.body())},
        {"attempts", reply ? reply->attempts : failure.attempts()},
        {"elapsed_ms", millis(elapsed)},
        {"error", nullptr},
        {"effect", to_string(reply ? effect::applied : failure.effect())},
        {"throttle", throttle_json(failure.throttle())},
    };
    if (!reply) {
        line["error"] = to_string(failure.condition());
        line["message"] = detail::well_formed_utf8(failure.message());
    }
    if (const auto wait = failure.retry_after()) {
        line["retry_after_ms"] = millis(*wait);
    }
    return line;
}

/// Makes one request as often as the flags say, on one client.
class caller {
public:
    caller(const call_flags& flags, http::request request, credentials who)
        : flags_(flags), request_(std::move(request)), who_(std::move(who)),
          client_(context_.get_executor(), flags.client) {}

    exit_code run() {
        for (int lane = 0; lane < std::min(flags_.parallel, flags_.repeat); ++lane) {
            detail::spawn(context_.get_executor(), call_in_turn());
        }
        context_.run();
        if (refused_) {
            print_message(refused_->message());
            return exit_code::bad_usage;
        }
        if (flags_.quiet && failures_ > 0) {
            print_message(fmt::format("{} of {} calls failed; the last: {}", failures_, started_,
                                      last_failure_.message()));
        }
        return failures_ == 0 ? exit_code::success : exit_code::failure;
    }

private:
    boost::asio::awaitable<void> call_in_turn() {
        for (bool first = true; started_ < flags_.repeat && !refused_; first = false) {
            ++started_;
            if (!first && flags_.every > duration::zero()) {
                co_await client_.sleep(flags_.every);
            }
            const auto start = client_.now();
            const auto reply = co_await client_.send(request_, who_);
            note(reply, client_.now() - start);
        }
    }

    void note(const result<http::response>& reply, duration elapsed) {
        if (!reply) {
            ++failures_;
            last_failure_ = reply.error();
            if (is_bad_usage(last_failure_)) {
                refused_ = last_failure_;
                return;
            }
        }
        if (flags_.quiet) {
            return;
        }
        if (flags_.json) {
            print_line(boost::json::serialize(outcome_json(reply, elapsed)));
            return;
        }
        const auto& body = reply ? reply->body : last_failure_.body();
        std::cout << body << (body.empty() || body.ends_with('\n') ? "" : "\n") << std::flush;
        if (!reply) {
            print_message(last_failure_.message());
        }
    }

    const call_flags& flags_;
    http::request request_;
    credentials who_;
    boost::asio::io_context context_{1};
    client client_;
    int started_ = 0;
    int failures_ = 0;
    error last_failure_;
    /// Muster itself turned the request down, so repeating it is pointless.
    std::optional<error> refused_;
};

exit_code make_calls(const call_flags& flags) {
    auto request = make_request(flags);
    auto who = request ? credentials_for(*request) : request.error();
    if (!who) {
        print_message(who.error().message());
        return exit_code::bad_usage;
    }
    return caller(flags, std::move(*request), std::move(*who)).run();
}

void add_policy_flags(CLI::App& command, call_policy& policy) {
    add_duration_flag(command, "--window", policy.window,
                      "No call takes longer; 0s means one attempt");
    add_duration_flag(command, "--retry-delay", policy.retry_delay,
                      "The least wait before the first retry; it doubles for each further one");
    add_duration_flag(command, "--min-remaining", policy.min_remaining,
                      "A retry starts only if this much of the window is left");
    add_duration_flag(command, "--attempt-timeout", policy.attempt_timeout,
                      "No attempt takes longer");
}

} // namespace

action define_call(CLI::App& command) {
    const auto flags = std::make_shared<call_flags>();
    command.description("Make a call under the calling rules, and print the reply");
    command.footer("Xbox hosts get the token of `muster login` or MUSTER_XBOX_AUTHORIZATION.\n"
                   "PlayFab hosts get a title token if MUSTER_PLAYFAB_SECRET_KEY is set.");
    command.add_option("method", flags->method, "Such as GET")->required();
    command.add_option("url", flags->url, "Such as https://profile.xboxlive.com/users/me/…")
        ->required();
    command.add_option("--data", flags->data, "The body")->type_name("TEXT|@FILE");
    command.add_option("-H,--header", flags->headers, "A header; may be repeated")
        ->type_name("'NAME: VALUE'")
        ->allow_extra_args(false);
    auto* const idempotent = command.add_flag("--idempotent", flags->idempotent,
                                              "Safe to retry (default: GET and HEAD)");
    command.add_flag("--non-idempotent", flags->non_idempotent, "Send it at most once")
        ->excludes(idempotent);
    add_policy_flags(command, flags->client.policy);
    command.add_option("--repeat", flags->repeat, "Make the call this many times, on one client")
        ->check(CLI::Range(1, 1'000'000'000));
    add_duration_flag(command, "--every", flags->every, "Pause between repeats");
    command.add_option("--parallel", flags->parallel, "Keep this many repeats in flight")
        ->check(CLI::Range(1, 100'000));
    command.add_flag("--quiet", flags->quiet, "Print nothing but a count of failures");
    command.add_flag("--json", flags->json, "Print one JSON object per call");
    add_client_flags(command, flags->client);
    return [flags] { return make_calls(*flags); };
}

} // namespace muster::tool
