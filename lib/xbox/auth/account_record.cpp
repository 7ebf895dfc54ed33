#include "xbox/auth/account_record.hpp"

#include "base/error_data.hpp"
#include "base/time_text.hpp"
#include "xbox/auth/route.hpp"
#include "json/read.hpp"

#include <boost/json/serialize.hpp>
#include <boost/uuid/random_generator.hpp>
#include <boost/uuid/uuid_io.hpp>

namespace muster::xbox {
namespace {

constexpr int sign_in_file_version = 1;
constexpr std::string_view sign_in_file_format = "muster-sign-in";

struct file_heading {
    std::string format;
    std::int64_t version = 0;

    friend bool read_json(const json::cursor& in, file_heading& out) {
        return json::read_required(in["format"], out.format) &&
               (out.format == sign_in_file_format || in["format"].fail("is not muster-sign-in")) &&
               json::read_required(in["version"], out.version);
    }
};

bool read_route(const json::cursor& in, sign_in_route& out) {
    std::string word;
    if (!json::read_required(in, word)) {
        return false;
    }
    out = word == "title" ? sign_in_route::title : sign_in_route::user;
    return word == "title" || word == "user" || in.fail("is neither user nor title");
}

bool read_device(const json::cursor& in, account_record& out) {
    return json::read_required(in["device_id"], out.device_id) &&
           json::read_required(in["device_type"], out.options.device_type) &&
           json::read_required(in["device_version"], out.options.device_version) &&
           json::read_required(in["proof_key"], out.proof_key_pem) &&
           (proof_key::from_pem(out.proof_key_pem) ||
            in["proof_key"].fail("is not a P-256 private key")) &&
           json::read_into(in["device_token"], out.device.value) &&
           json::read_into(in["device_token_expires"], out.device.expires);
}

error damaged(const error& cause) {
    return {errc::file_failed, "it is damaged: " + detail::error_data::of(cause).cause};
}

} // namespace

bool read_json(const json::cursor& in, account_record& out) {
    return json::read_required(in["id"], out.id) && json::read_into(in["gamertag"], out.gamertag) &&
           read_route(in["route"], out.options.route) &&
           json::read_required(in["client_id"], out.options.client_id) &&
           json::read_into(in["client_secret"], out.options.client_secret) &&
           json::read_required(in["sandbox"], out.options.sandbox) &&
           json::read_into(in["access_token"], out.access.value) &&
           json::read_into(in["access_token_expires"], out.access.expires) &&
           (out.access.value.empty() ? json::read_required(in["refresh_token"], out.refresh_token)
                                     : json::read_into(in["refresh_token"], out.refresh_token)) &&
           (out.options.route == sign_in_route::user || read_device(in, out));
}

account_record::account_record(sign_in_options application, std::string first_refresh_token)
    : id("token-" + fingerprint(first_refresh_token)), options(std::move(application)),
      refresh_token(std::move(first_refresh_token)) {
    if (options.route == sign_in_route::title) {
        device_id = boost::uuids::to_string(boost::uuids::random_generator()());
        proof_key_pem = proof_key::generate().pem();
    }
}

bool account_record::same_sign_in(const account_record& other) const {
    return id == other.id && options.client_id == other.options.client_id &&
           options.route == other.options.route;
}

account::account() : account(account_record()) {}

account::account(sign_in_options options, std::string refresh_token)
    : account(account_record(std::move(options), std::move(refresh_token))) {}

account::account(account_record record)
    : record_(std::make_shared<const account_record>(std::move(record))) {}

xuid account::user() const noexcept { return xuid::parse(record_->id).value_or(xuid()); }

const std::string& account::gamertag() const noexcept { return record_->gamertag; }

result<account> account::parse(std::string_view text) {
    if (text.starts_with("\xEF\xBB\xBF")) {
        text.remove_prefix(3);
    }
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
        return error(errc::file_failed, "it is in UTF-16, and must be in UTF-8");
    }
    const auto heading = json::read<file_heading>(text);
    if (!heading) {
        return damaged(heading.error());
    }
    if (heading->version != sign_in_file_version) {
        return error(errc::file_failed, "it has version " + std::to_string(heading->version) +
                                            ", and this Muster reads version " +
                                            std::to_string(sign_in_file_version));
    }
    auto record = json::read<account_record>(text);
    if (!record) {
        return damaged(record.error());
    }
    return account(std::move(*record));
}

std::string account::serialize() const {
    const auto& record = *record_;
    const bool as_title = record.options.route == sign_in_route::title;
    boost::json::object fields{{"format", sign_in_file_format}, {"version", sign_in_file_version}};
    const auto put = [&fields](const std::string& key, std::string_view text) {
        if (!text.empty()) {
            fields[key] = text;
        }
    };
    const auto put_token = [&put](const std::string& key, const stored_token& token) {
        put(key, token.value);
        put(key + "_expires", token.value.empty() ? "" : detail::format_iso_time(token.expires));
    };
    put("id", record.id);
    put("gamertag", record.gamertag);
    put("route", as_title ? "title" : "user");
    put("client_id", record.options.client_id);
    put("client_secret", record.options.client_secret);
    put("sandbox", record.options.sandbox);
    put("refresh_token", record.refresh_token);
    put_token("access_token", record.access);
    if (as_title) {
        put("device_id", record.device_id);
        put("device_type", record.options.device_type);
        put("device_version", record.options.device_version);
        put("proof_key", record.proof_key_pem);
        put_token("device_token", record.device);
    }
    return boost::json::serialize(fields) + '\n';
}

} // namespace muster::xbox
