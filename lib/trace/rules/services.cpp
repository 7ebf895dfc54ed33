#include "trace/rules/services.hpp"

#include "base/text.hpp"
#include "trace/json_fields.hpp"

namespace muster::trace {
namespace {

bool is_handle_of_type(std::string_view body, std::string_view type) {
    return detail::equals_ignoring_case(text_at(parse_leniently(body), "type"), type);
}

std::string_view activity_class(const request_line& request) {
    if (request.path.ends_with("/recentplayers")) {
        return "activity_recent_players";
    }
    if (request.path.ends_with("/invites")) {
        return "activity_invites";
    }
    return request.method == "PUT" || request.method == "DELETE" ? "activity_write"
                                                                 : request.service;
}

} // namespace

bool is_playfab_host(std::string_view host) {
    return detail::in_domain(host, "playfabapi.com") || detail::in_domain(host, "playfabapi.cn") ||
           detail::in_domain(host, "playfab.com");
}

bool is_service_host(std::string_view host) {
    return !service_of(host).empty() || is_playfab_host(host);
}

std::string_view service_of(std::string_view host) {
    if (!detail::in_domain(host, "xboxlive.com") && !detail::in_domain(host, "xboxservices.com") &&
        host != "collections.mp.microsoft.com") {
        return {};
    }
    const auto label = host.substr(0, host.find('.'));
    // The documents and the clients name these two differently.
    if (label == "momatch") {
        return "smartmatch";
    }
    if (label == "presence") {
        return "userpresence";
    }
    return host == "title.auth.xboxlive.com" ? "title.auth" : label;
}

request_line::request_line(std::string_view request_method, std::string_view host,
                           std::string_view target)
    : method(request_method), service(service_of(host)),
      path(detail::lower_case(target.substr(0, target.find('?')))) {}

bool is_session_path(std::string_view path) {
    path = path.substr(0, path.find('?'));
    return path.find("/sessions/") != std::string_view::npos || path.ends_with("/session");
}

bool is_idempotent(const request_line& request, std::string_view body) {
    const auto& path = request.path;
    if (request.service == "sessiondirectory" && request.method == "PUT") {
        return !is_session_path(path);
    }
    if (request.method != "POST") {
        return true;
    }
    if (request.service == "sessiondirectory") {
        return path != "/handles" || (!body.empty() && !is_handle_of_type(body, "invite"));
    }
    if (request.service == "smartmatch") {
        return path.find("/hoppers/") == std::string::npos;
    }
    if (request.service == "reputation") {
        return !path.ends_with("feedback");
    }
    return !path.starts_with("/match/create");
}

bool has_precondition(const http::headers& headers) {
    return headers.find("If-None-Match") == "*" || headers.find("If-Match").value_or("*") != "*";
}

std::string_view rate_class_of(const request_line& request, std::string_view body) {
    if (request.service == "userpresence" && request.method != "GET" &&
        request.path.find("/devices/current") != std::string::npos) {
        return "presence_write";
    }
    if (request.service == "sessiondirectory" && request.path.starts_with("/handles") &&
        is_handle_of_type(body, "search")) {
        return request.path == "/handles/query" ? "search_handle_read" : "search_handle_write";
    }
    return request.service == "multiplayeractivity" ? activity_class(request) : request.service;
}

std::vector<std::string_view> rate_classes_of(std::string_view service) {
    if (service == "userpresence") {
        return {service, "presence_write"};
    }
    if (service == "sessiondirectory") {
        return {service, "search_handle_read", "search_handle_write"};
    }
    if (service == "multiplayeractivity") {
        return {service, "activity_recent_players", "activity_invites", "activity_write"};
    }
    return {service};
}

} // namespace muster::trace
