#include "rta/frame.hpp"

#include "base/error_data.hpp"
#include "base/text.hpp"

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <fmt/format.h>

namespace muster::rta {
namespace {

std::optional<std::uint32_t> number_at(const boost::json::array& parts, std::size_t index) {
    const auto* const part = parts.if_contains(index);
    if (part == nullptr) {
        return std::nullopt;
    }
    if (const auto* const text = part->if_string()) {
        return detail::parse_number<std::uint32_t>(*text);
    }
    boost::system::error_code failure;
    const auto number = part->to_number<std::uint32_t>(failure);
    return failure ? std::nullopt : std::optional(number);
}

std::optional<frame> read_reply(frame_type type, boost::json::array& parts) {
    const auto sequence = number_at(parts, 1);
    const auto outcome = number_at(parts, 2);
    if (!sequence || !outcome) {
        return std::nullopt;
    }
    frame reply;
    reply.type = type;
    reply.sequence = *sequence;
    reply.status = *outcome;
    std::size_t data_index = 3;
    if (type == frame_type::subscribe && reply.status == status::success) {
        const auto id = number_at(parts, data_index++);
        if (!id) {
            return std::nullopt;
        }
        reply.id = *id;
    }
    if (auto* const data = parts.if_contains(data_index)) {
        reply.data = std::move(*data);
    }
    return reply;
}

std::optional<frame> read_event(boost::json::array& parts) {
    const auto id = number_at(parts, 1);
    if (!id || parts.size() < 3) {
        return std::nullopt;
    }
    frame event;
    event.type = frame_type::event;
    event.id = *id;
    event.data = std::move(parts[2]);
    return event;
}

std::pair<condition, std::string_view> meaning_of(std::uint32_t outcome) {
    switch (outcome) {
    case status::unknown_resource: return {condition::not_found, "UnknownResource"};
    case status::subscription_limit: return {condition::throttled, "SubscriptionLimitReached"};
    case status::no_resource_data: return {condition::forbidden, "NoResourceData"};
    case status::throttled: return {condition::throttled, "Throttled"};
    case status::unavailable: return {condition::unavailable, "ServiceUnavailable"};
    default: return {condition::invalid_request, "UnknownStatus"};
    }
}

} // namespace

std::optional<frame> parse_frame(std::string_view text, std::size_t depth_limit) {
    boost::json::parse_options options;
    options.max_depth = static_cast<decltype(options.max_depth)>(depth_limit);
    boost::system::error_code failure;
    auto parsed = boost::json::parse(text, failure, {}, options);
    if (failure) {
        return text.starts_with("[3,") ? std::optional(frame()) : std::nullopt;
    }
    auto* const parts = parsed.if_array();
    switch (parts != nullptr ? number_at(*parts, 0).value_or(0) : 0) {
    case 1: return read_reply(frame_type::subscribe, *parts);
    case 2: return read_reply(frame_type::unsubscribe, *parts);
    case 3: return read_event(*parts);
    case 4: return frame();
    default: return std::nullopt;
    }
}

std::string subscribe_request(std::uint32_t sequence, std::string_view uri) {
    return fmt::format("[1,{},{}]", sequence, boost::json::serialize(boost::json::string(uri)));
}

std::string unsubscribe_request(std::uint32_t sequence, std::uint32_t id) {
    return fmt::format("[2,{},{}]", sequence, id);
}

error refusal_of(const frame& reply, std::string_view uri) {
    const auto [group, name] = meaning_of(reply.status);
    detail::error_data failure(errc::refused, "");
    failure.condition = group;
    failure.endpoint = uri;
    failure.attempts = 1;
    failure.transient = group == condition::throttled || group == condition::unavailable;
    failure.service_error.name = name;
    failure.service_error.number = reply.status;
    if (const auto* const words = reply.data.if_string()) {
        failure.service_error.message.assign(words->data(), words->size());
    }
    return error(std::move(failure));
}

} // namespace muster::rta
