#include <muster/client.hpp>
#include <muster/client_options.hpp>
#include <muster/collect.hpp>
#include <muster/credentials.hpp>
#include <muster/emulator/fault.hpp>
#include <muster/emulator/multiplayer.hpp>
#include <muster/emulator/playfab.hpp>
#include <muster/emulator/received_request.hpp>
#include <muster/emulator/server.hpp>
#include <muster/emulator/xbox.hpp>
#include <muster/emulator/xbox_auth.hpp>
#include <muster/error.hpp>
#include <muster/eventually.hpp>
#include <muster/health.hpp>
#include <muster/http.hpp>
#include <muster/id.hpp>
#include <muster/last_known.hpp>
#include <muster/limits.hpp>
#include <muster/metrics.hpp>
#include <muster/observe.hpp>
#include <muster/open_enum.hpp>
#include <muster/playfab/backfill.hpp>
#include <muster/playfab/credentials.hpp>
#include <muster/playfab/entity.hpp>
#include <muster/playfab/errors.hpp>
#include <muster/playfab/matchmaking.hpp>
#include <muster/playfab/queue.hpp>
#include <muster/playfab/server_details.hpp>
#include <muster/playfab/tickets.hpp>
#include <muster/policy.hpp>
#include <muster/reconcile.hpp>
#include <muster/redis.hpp>
#include <muster/result.hpp>
#include <muster/rta/connection.hpp>
#include <muster/rta/message.hpp>
#include <muster/stream.hpp>
#include <muster/testing/manual_clock.hpp>
#include <muster/throttle.hpp>
#include <muster/time.hpp>
#include <muster/trace/analyze.hpp>
#include <muster/xbox/achievements.hpp>
#include <muster/xbox/context.hpp>
#include <muster/xbox/credentials.hpp>
#include <muster/xbox/ids.hpp>
#include <muster/xbox/leaderboards.hpp>
#include <muster/xbox/live.hpp>
#include <muster/xbox/multiplayer_manager.hpp>
#include <muster/xbox/multiplayer_state.hpp>
#include <muster/xbox/people.hpp>
#include <muster/xbox/presence.hpp>
#include <muster/xbox/privacy.hpp>
#include <muster/xbox/profile.hpp>
#include <muster/xbox/relationships.hpp>
#include <muster/xbox/reputation.hpp>
#include <muster/xbox/services.hpp>
#include <muster/xbox/session.hpp>
#include <muster/xbox/session_delta.hpp>
#include <muster/xbox/session_handles.hpp>
#include <muster/xbox/session_reference.hpp>
#include <muster/xbox/sessions.hpp>
#include <muster/xbox/sign_in.hpp>
#include <muster/xbox/smartmatch.hpp>
#include <muster/xbox/social_group.hpp>
#include <muster/xbox/social_manager.hpp>
#include <muster/xbox/statistics.hpp>
namespace muster { static_assert(exists<limits>); }
namespace muster { static_assert(gives<std::size_t, decltype(limits::body_bytes)>); }
namespace muster { static_assert(gives<std::size_t, decltype(limits::header_bytes)>); }
namespace muster { static_assert(gives<std::size_t, decltype(limits::json_depth)>); }
namespace muster { static_assert(gives<std::size_t, decltype(limits::websocket_message_bytes)>); }
namespace muster { static_assert(gives<std::size_t, decltype(limits::connections_per_host)>); }
namespace muster::http { static_assert(exists<field>); }
namespace muster::http { static_assert(gives<field, decltype(field(a<std::string>(), a<std::string>()))>); }
namespace muster::http { static_assert(gives<std::string, decltype(field::name)>); }
namespace muster::http { static_assert(gives<std::string, decltype(field::value)>); }
namespace muster::http { static_assert(exists<headers>); }
namespace muster::http { static_assert(exists<headers::const_iterator>); }
namespace muster::http { static_assert(gives<void, decltype(a<headers&>().add(a<std::string>(), a<std::string>()))>); }
namespace muster::http { static_assert(gives<void, decltype(a<headers&>().set(a<std::string>(), a<std::string>()))>); }
namespace muster::http { static_assert(gives<void, decltype(a<headers&>().erase(a<std::string_view>()))>); }
namespace muster::http { static_assert(gives<std::optional<std::string_view>, decltype(a<const headers&>().find(a<std::string_view>()))>); }
namespace muster::http { static_assert(gives<headers::const_iterator, decltype(a<const headers&>().begin())>); }
namespace muster::http { static_assert(gives<headers::const_iterator, decltype(a<const headers&>().end())>); }
namespace muster::http { static_assert(gives<std::size_t, decltype(a<const headers&>().size())>); }
namespace muster::http { static_assert(gives<bool, decltype(a<const headers&>().empty())>); }
namespace muster::http { static_assert(exists<request>); }
namespace muster::http { static_assert(gives<request, decltype(request(a<std::string>(), a<std::string>()))>); }
namespace muster::http { static_assert(gives<request, decltype(request(a<std::string>(), a<std::string>(), a<std::string>()))>); }
namespace muster::http { static_assert(gives<std::string, decltype(request::method)>); }
namespace muster::http { static_assert(gives<std::string, decltype(request::url)>); }
namespace muster::http { static_assert(gives<std::string, decltype(request::body)>); }
namespace muster::http { static_assert(gives<http::headers, decltype(request::headers)>); }
namespace muster::http { static_assert(gives<std::optional<bool>, decltype(request::idempotent)>); }
namespace muster::http { static_assert(exists<response>); }
namespace muster::http { static_assert(gives<response, decltype(response())>); }
namespace muster::http { static_assert(gives<response, decltype(response(a<int>()))>); }
namespace muster::http { static_assert(gives<response, decltype(response(a<int>(), a<std::string>()))>); }
namespace muster::http { static_assert(gives<int, decltype(response::status)>); }
namespace muster::http { static_assert(gives<http::headers, decltype(response::headers)>); }
namespace muster::http { static_assert(gives<std::string, decltype(response::body)>); }
namespace muster::http { static_assert(gives<int, decltype(response::attempts)>); }
namespace muster { static_assert(exists<duration>); }
namespace muster { static_assert(exists<time_point>); }
namespace muster { static_assert(exists<timestamp>); }
namespace muster { static_assert(exists<decltype(condition::network)>); }
namespace muster { static_assert(exists<decltype(condition::timeout)>); }
namespace muster { static_assert(exists<decltype(condition::throttled)>); }
namespace muster { static_assert(exists<decltype(condition::unavailable)>); }
namespace muster { static_assert(exists<decltype(condition::conflict)>); }
namespace muster { static_assert(exists<decltype(condition::not_found)>); }
namespace muster { static_assert(exists<decltype(condition::forbidden)>); }
namespace muster { static_assert(exists<decltype(condition::banned)>); }
namespace muster { static_assert(exists<decltype(condition::signed_out)>); }
namespace muster { static_assert(exists<decltype(condition::invalid_request)>); }
namespace muster { static_assert(exists<decltype(condition::bad_reply)>); }
namespace muster { static_assert(exists<decltype(condition::cancelled)>); }
namespace muster { static_assert(exists<decltype(condition::ended)>); }
namespace muster { static_assert(exists<decltype(effect::none)>); }
namespace muster { static_assert(exists<decltype(effect::unknown)>); }
namespace muster { static_assert(exists<decltype(effect::applied)>); }
namespace muster { static_assert(exists<decltype(errc::cancelled)>); }
namespace muster { static_assert(exists<decltype(errc::client_closed)>); }
namespace muster { static_assert(exists<decltype(errc::timed_out)>); }
namespace muster { static_assert(exists<decltype(errc::dns_failed)>); }
namespace muster { static_assert(exists<decltype(errc::connect_failed)>); }
namespace muster { static_assert(exists<decltype(errc::tls_failed)>); }
namespace muster { static_assert(exists<decltype(errc::certificate_rejected)>); }
namespace muster { static_assert(exists<decltype(errc::proxy_failed)>); }
namespace muster { static_assert(exists<decltype(errc::connection_lost)>); }
namespace muster { static_assert(exists<decltype(errc::reply_too_large)>); }
namespace muster { static_assert(exists<decltype(errc::unreadable_reply)>); }
namespace muster { static_assert(exists<decltype(errc::refused)>); }
namespace muster { static_assert(exists<decltype(errc::invalid_argument)>); }
namespace muster { static_assert(exists<decltype(errc::over_budget)>); }
namespace muster { static_assert(exists<decltype(errc::signed_out)>); }
namespace muster { static_assert(exists<decltype(errc::file_failed)>); }
namespace muster { static_assert(exists<decltype(errc::end_of_stream)>); }
namespace muster { static_assert(gives<boost::system::error_code, decltype(make_error_code(a<errc>()))>); }
namespace muster { static_assert(gives<std::string_view, decltype(to_string(a<condition>()))>); }
namespace muster { static_assert(gives<std::string_view, decltype(to_string(a<effect>()))>); }
namespace muster { static_assert(exists<throttle_details>); }
namespace muster { static_assert(gives<throttle_details, decltype(throttle_details())>); }
namespace muster { static_assert(gives<std::optional<std::int64_t>, decltype(throttle_details::current_requests)>); }
namespace muster { static_assert(gives<std::optional<std::int64_t>, decltype(throttle_details::max_requests)>); }
namespace muster { static_assert(gives<std::optional<std::chrono::seconds>, decltype(throttle_details::period)>); }
namespace muster { static_assert(gives<std::string, decltype(throttle_details::limit_type)>); }
namespace muster { static_assert(exists<service_error>); }
namespace muster { static_assert(gives<service_error, decltype(service_error())>); }
namespace muster { static_assert(gives<std::string, decltype(service_error::name)>); }
namespace muster { static_assert(gives<std::int64_t, decltype(service_error::number)>); }
namespace muster { static_assert(gives<std::string, decltype(service_error::message)>); }
namespace muster { static_assert(gives<std::map<std::string, std::vector<std::string>>, decltype(service_error::details)>); }
namespace muster { static_assert(exists<error>); }
namespace muster { static_assert(gives<error, decltype(error())>); }
namespace muster { static_assert(gives<error, decltype(error(a<errc>(), a<std::string>()))>); }
namespace muster { static_assert(gives<boost::system::error_code, decltype(a<const error&>().code())>); }
namespace muster { static_assert(gives<muster::condition, decltype(a<const error&>().condition())>); }
namespace muster { static_assert(gives<muster::effect, decltype(a<const error&>().effect())>); }
namespace muster { static_assert(gives<const std::string &, decltype(a<const error&>().endpoint())>); }
namespace muster { static_assert(gives<std::optional<int>, decltype(a<const error&>().status())>); }
namespace muster { static_assert(gives<const http::headers &, decltype(a<const error&>().headers())>); }
namespace muster { static_assert(gives<const std::string &, decltype(a<const error&>().body())>); }
namespace muster { static_assert(gives<const muster::service_error &, decltype(a<const error&>().service_error())>); }
namespace muster { static_assert(gives<const std::optional<throttle_details> &, decltype(a<const error&>().throttle())>); }
namespace muster { static_assert(gives<std::optional<duration>, decltype(a<const error&>().retry_after())>); }
namespace muster { static_assert(gives<int, decltype(a<const error&>().attempts())>); }
namespace muster { static_assert(gives<std::string_view, decltype(a<const error&>().correlation_id())>); }
namespace muster { static_assert(gives<std::string, decltype(a<const error&>().message())>); }
namespace muster { static_assert(exists<decltype(a<const error &>() == a<muster::condition>())>); }
namespace muster { static_assert(gives<std::ostream &, decltype(operator<<(a<std::ostream &>(), a<const error &>()))>); }
namespace muster { static_assert(gives<std::ostream &, decltype(operator<<(a<std::ostream &>(), a<condition>()))>); }
namespace muster { static_assert(gives<std::ostream &, decltype(operator<<(a<std::ostream &>(), a<effect>()))>); }
namespace muster { static_assert(gives<void, decltype(throw_exception_from_error(a<const error &>(), a<const boost::source_location &>()))>); }
namespace muster { static_assert(exists<decltype(log_level::debug)>); }
namespace muster { static_assert(exists<decltype(log_level::info)>); }
namespace muster { static_assert(exists<decltype(log_level::warning)>); }
namespace muster { static_assert(exists<log_hook>); }
namespace muster { static_assert(exists<attempt_report>); }
namespace muster { static_assert(gives<std::string_view, decltype(attempt_report::endpoint)>); }
namespace muster { static_assert(gives<std::string_view, decltype(attempt_report::host)>); }
namespace muster { static_assert(gives<int, decltype(attempt_report::attempt)>); }
namespace muster { static_assert(gives<duration, decltype(attempt_report::elapsed)>); }
namespace muster { static_assert(gives<std::optional<int>, decltype(attempt_report::status)>); }
namespace muster { static_assert(gives<const error *, decltype(attempt_report::failure)>); }
namespace muster { static_assert(exists<attempt_hook>); }
namespace muster { static_assert(exists<call_policy>); }
namespace muster { static_assert(gives<duration, decltype(call_policy::window)>); }
namespace muster { static_assert(gives<duration, decltype(call_policy::retry_delay)>); }
namespace muster { static_assert(gives<duration, decltype(call_policy::backoff_cap)>); }
namespace muster { static_assert(gives<duration, decltype(call_policy::min_remaining)>); }
namespace muster { static_assert(gives<duration, decltype(call_policy::attempt_timeout)>); }
namespace muster { static_assert(gives<bool, decltype(call_policy::fail_early)>); }
namespace muster { static_assert(gives<bool, decltype(call_policy::wait_for_gate)>); }
namespace muster { static_assert(exists<call_options>); }
namespace muster { static_assert(gives<std::optional<duration>, decltype(call_options::window)>); }
namespace muster { static_assert(gives<std::optional<duration>, decltype(call_options::retry_delay)>); }
namespace muster { static_assert(gives<std::optional<duration>, decltype(call_options::backoff_cap)>); }
namespace muster { static_assert(gives<std::optional<duration>, decltype(call_options::min_remaining)>); }
namespace muster { static_assert(gives<std::optional<duration>, decltype(call_options::attempt_timeout)>); }
namespace muster { static_assert(gives<std::optional<bool>, decltype(call_options::fail_early)>); }
namespace muster { static_assert(gives<std::optional<bool>, decltype(call_options::wait_for_gate)>); }
namespace muster { static_assert(exists<rate_limit>); }
namespace muster { static_assert(gives<rate_limit, decltype(rate_limit(a<std::string>(), a<int>(), a<duration>()))>); }
namespace muster { static_assert(gives<std::string, decltype(rate_limit::service)>); }
namespace muster { static_assert(gives<int, decltype(rate_limit::calls)>); }
namespace muster { static_assert(gives<duration, decltype(rate_limit::period)>); }
namespace muster { static_assert(exists<throttle_options>); }
namespace muster { static_assert(gives<throttle_options, decltype(throttle_options())>); }
namespace muster { static_assert(gives<bool, decltype(throttle_options::pace)>); }
namespace muster { static_assert(gives<std::vector<rate_limit>, decltype(throttle_options::limits)>); }
namespace muster { static_assert(gives<std::shared_ptr<muster::fleet>, decltype(throttle_options::fleet)>); }
namespace muster { static_assert(gives<bool, decltype(throttle_options::assert_in_development)>); }
namespace muster { static_assert(gives<std::function<void (const error &)>, decltype(throttle_options::on_assert)>); }
namespace muster { static_assert(exists<client_options>); }
namespace muster { static_assert(gives<client_options, decltype(client_options())>); }
namespace muster { static_assert(gives<call_policy, decltype(client_options::policy)>); }
namespace muster { static_assert(gives<muster::limits, decltype(client_options::limits)>); }
namespace muster { static_assert(gives<throttle_options, decltype(client_options::throttle)>); }
namespace muster { static_assert(gives<std::string, decltype(client_options::endpoint)>); }
namespace muster { static_assert(gives<std::string, decltype(client_options::ca_file)>); }
namespace muster { static_assert(gives<std::string, decltype(client_options::ca_pem)>); }
namespace muster { static_assert(gives<std::string, decltype(client_options::proxy)>); }
namespace muster { static_assert(gives<bool, decltype(client_options::proxy_from_environment)>); }
namespace muster { static_assert(gives<bool, decltype(client_options::http2)>); }
namespace muster { static_assert(gives<duration, decltype(client_options::max_idle)>); }
namespace muster { static_assert(gives<std::string, decltype(client_options::trace_file)>); }
namespace muster { static_assert(gives<bool, decltype(client_options::trace_bodies)>); }
namespace muster { static_assert(gives<log_hook, decltype(client_options::log)>); }
namespace muster { static_assert(gives<attempt_hook, decltype(client_options::on_attempt)>); }
namespace muster { static_assert(gives<std::shared_ptr<net::transport>, decltype(client_options::transport)>); }
namespace muster { static_assert(gives<std::optional<std::uint64_t>, decltype(client_options::random_seed)>); }
namespace muster { static_assert(exists<credentials>); }
namespace muster { static_assert(gives<credentials, decltype(credentials())>); }
namespace muster { static_assert(exists<client>); }
namespace muster { static_assert(gives<client, decltype(client(a<boost::asio::any_io_executor>()))>); }
namespace muster { static_assert(gives<client, decltype(client(a<boost::asio::any_io_executor>(), a<client_options>()))>); }
namespace muster { static_assert(gives<task<http::response>, decltype(a<const client&>().send(a<http::request>()))>); }
namespace muster { static_assert(gives<task<http::response>, decltype(a<const client&>().send(a<http::request>(), a<call_options>()))>); }
namespace muster { static_assert(gives<task<http::response>, decltype(a<const client&>().send(a<http::request>(), a<const credentials &>()))>); }
namespace muster { static_assert(gives<task<http::response>, decltype(a<const client&>().send(a<http::request>(), a<const credentials &>(), a<call_options>()))>); }
namespace muster { static_assert(gives<task<void>, decltype(a<const client&>().sleep(a<duration>()))>); }
namespace muster { static_assert(gives<time_point, decltype(a<const client&>().now())>); }
namespace muster { static_assert(gives<void, decltype(a<const client&>().close())>); }
namespace muster { static_assert(gives<boost::asio::any_io_executor, decltype(a<const client&>().get_executor())>); }
namespace muster::emulator { static_assert(exists<fault>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::status(a<int>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::delay(a<duration>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::late_effect(a<duration>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::silence())>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::reset_before_effect())>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::reset_after_effect())>); }
namespace muster::emulator { static_assert(gives<fault, decltype(fault::expired_token())>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().retry_after(a<std::chrono::seconds>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().body(a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().header(a<std::string>(), a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().service_error(a<std::string>(), a<std::int64_t>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().after(a<duration>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().after_effect())>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().skip(a<std::size_t>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().times(a<std::size_t>()))>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().always())>); }
namespace muster::emulator { static_assert(gives<fault, decltype(a<const fault&>().lasting(a<duration>()))>); }
namespace muster::emulator { static_assert(exists<received_request>); }
namespace muster::emulator { static_assert(gives<received_request, decltype(received_request())>); }
namespace muster::emulator { static_assert(gives<duration, decltype(received_request::at)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::service)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::endpoint)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::method)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::host)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::target)>); }
namespace muster::emulator { static_assert(gives<http::headers, decltype(received_request::headers)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::body)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_request::caller)>); }
namespace muster::emulator { static_assert(gives<std::optional<int>, decltype(received_request::status)>); }
namespace muster::emulator { static_assert(gives<bool, decltype(received_request::faulted)>); }
namespace muster::testing { static_assert(exists<manual_clock>); }
namespace muster::testing { static_assert(gives<manual_clock, decltype(manual_clock(a<boost::asio::io_context &>()))>); }
namespace muster::testing { static_assert(gives<time_point, decltype(a<const manual_clock&>().now())>); }
namespace muster::testing { static_assert(gives<timestamp, decltype(a<const manual_clock&>().wall_now())>); }
namespace muster::testing { static_assert(gives<duration, decltype(a<const manual_clock&>().elapsed())>); }
namespace muster::testing { static_assert(gives<void, decltype(a<const manual_clock&>().advance(a<duration>()))>); }
namespace muster::testing { static_assert(gives<void, decltype(a<const manual_clock&>().jump_wall(a<duration>()))>); }
namespace muster::testing { static_assert(gives<void, decltype(a<const manual_clock&>().attach(a<client_options &>()))>); }
namespace muster::testing { static_assert(gives<boost::asio::any_io_executor, decltype(a<const manual_clock&>().get_executor())>); }
namespace muster::xbox { static_assert(exists<xuid>); }
namespace muster::xbox { static_assert(exists<title_id>); }
namespace muster::xbox { static_assert(exists<scid>); }
namespace muster::emulator { static_assert(exists<xbox_user>); }
namespace muster::emulator { static_assert(gives<xbox_user, decltype(xbox_user())>); }
namespace muster::emulator { static_assert(gives<xbox::xuid, decltype(xbox_user::xuid)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(xbox_user::gamertag)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(xbox_user::authorization)>); }
namespace muster::emulator { static_assert(exists<server_options>); }
namespace muster::emulator { static_assert(gives<server_options, decltype(server_options())>); }
namespace muster::emulator { static_assert(gives<std::uint16_t, decltype(server_options::port)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(server_options::config)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(server_options::config_file)>); }
namespace muster::emulator { static_assert(gives<std::optional<std::uint64_t>, decltype(server_options::seed)>); }
namespace muster::emulator { static_assert(gives<duration, decltype(server_options::latency)>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(server_options::log_capacity)>); }
namespace muster::emulator { static_assert(exists<server>); }
namespace muster::emulator { static_assert(gives<result<server>, decltype(server::start(a<const boost::asio::any_io_executor &>()))>); }
namespace muster::emulator { static_assert(gives<result<server>, decltype(server::start(a<const boost::asio::any_io_executor &>(), a<const server_options &>()))>); }
namespace muster::emulator { static_assert(gives<result<server>, decltype(server::start(a<const testing::manual_clock &>()))>); }
namespace muster::emulator { static_assert(gives<result<server>, decltype(server::start(a<const testing::manual_clock &>(), a<const server_options &>()))>); }
namespace muster::emulator { static_assert(gives<muster::client_options, decltype(a<const server&>().client_options())>); }
namespace muster::emulator { static_assert(gives<muster::client_options, decltype(a<const server&>().client_options(a<muster::client_options>()))>); }
namespace muster::emulator { static_assert(gives<const std::string &, decltype(a<const server&>().url())>); }
namespace muster::emulator { static_assert(gives<const std::string &, decltype(a<const server&>().ca_pem())>); }
namespace muster::emulator { static_assert(gives<const std::string &, decltype(a<const server&>().title_id())>); }
namespace muster::emulator { static_assert(gives<const std::string &, decltype(a<const server&>().secret_key())>); }
namespace muster::emulator { static_assert(gives<xbox::title_id, decltype(a<const server&>().xbox_title_id())>); }
namespace muster::emulator { static_assert(gives<const xbox::scid &, decltype(a<const server&>().scid())>); }
namespace muster::emulator { static_assert(gives<const std::vector<xbox_user> &, decltype(a<const server&>().xbox_users())>); }
namespace muster::emulator { static_assert(gives<playfab_control, decltype(a<const server&>().playfab())>); }
namespace muster::emulator { static_assert(gives<xbox_auth_control, decltype(a<const server&>().xbox_auth())>); }
namespace muster::emulator { static_assert(gives<xbox_control, decltype(a<const server&>().xbox())>); }
namespace muster::emulator { static_assert(gives<multiplayer_control, decltype(a<const server&>().multiplayer())>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const server&>().inject(a<std::string_view>(), a<const fault &>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().clear_faults())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().clear_faults(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().expire_tokens())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().drop_sockets())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().drop_sockets(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().silence_sockets())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().silence_sockets(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().open_sockets())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().open_sockets(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().resync())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().set_latency(a<duration>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().set_reachable(a<bool>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<received_request>, decltype(a<const server&>().requests())>); }
namespace muster::emulator { static_assert(gives<std::vector<received_request>, decltype(a<const server&>().requests(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().count())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const server&>().count(a<std::string_view>(), a<std::optional<int>>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().clear_requests())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const server&>().close())>); }
namespace muster::emulator { static_assert(exists<multiplayer_control>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const multiplayer_control&>().set_template(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const multiplayer_control&>().set_hopper(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const multiplayer_control&>().set_hopper(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<std::string>, decltype(a<const multiplayer_control&>().sessions(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::optional<std::string>, decltype(a<const multiplayer_control&>().session(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<xbox::xuid>, decltype(a<const multiplayer_control&>().members(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const multiplayer_control&>().write(a<std::string_view>(), a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const multiplayer_control&>().delete_session(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const multiplayer_control&>().start_new_branch(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const multiplayer_control&>().handles(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const multiplayer_control&>().waiting_tickets())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const multiplayer_control&>().waiting_tickets(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const multiplayer_control&>().pause_matching())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const multiplayer_control&>().resume_matching())>); }
namespace muster::emulator { static_assert(exists<playfab_member>); }
namespace muster::emulator { static_assert(gives<playfab_member, decltype(playfab_member())>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_member::id)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_member::team)>); }
namespace muster::emulator { static_assert(exists<playfab_ticket>); }
namespace muster::emulator { static_assert(gives<playfab_ticket, decltype(playfab_ticket())>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_ticket::id)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_ticket::queue)>); }
namespace muster::emulator { static_assert(gives<bool, decltype(playfab_ticket::backfill)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_ticket::status)>); }
namespace muster::emulator { static_assert(gives<std::vector<playfab_member>, decltype(playfab_ticket::members)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_ticket::server_details)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_ticket::match_id)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_ticket::cancellation_reason)>); }
namespace muster::emulator { static_assert(exists<playfab_match>); }
namespace muster::emulator { static_assert(gives<playfab_match, decltype(playfab_match())>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_match::id)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_match::queue)>); }
namespace muster::emulator { static_assert(gives<std::vector<std::string>, decltype(playfab_match::tickets)>); }
namespace muster::emulator { static_assert(gives<std::vector<playfab_member>, decltype(playfab_match::members)>); }
namespace muster::emulator { static_assert(gives<std::vector<std::string>, decltype(playfab_match::regions)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(playfab_match::server_details)>); }
namespace muster::emulator { static_assert(exists<match_obstacle>); }
namespace muster::emulator { static_assert(gives<match_obstacle, decltype(match_obstacle())>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(match_obstacle::rule)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(match_obstacle::reason)>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(match_obstacle::tickets_blocked)>); }
namespace muster::emulator { static_assert(exists<playfab_rate_limits>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::creates)>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::ticket_reads)>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::lists)>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::match_reads)>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::match_reads_per_title)>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::statistics_reads)>); }
namespace muster::emulator { static_assert(gives<std::uint32_t, decltype(playfab_rate_limits::backfill_creates_per_title)>); }
namespace muster::emulator { static_assert(gives<bool, decltype(playfab_rate_limits::retry_hint)>); }
namespace muster::emulator { static_assert(exists<playfab_control>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const playfab_control&>().set_queue(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<std::string>, decltype(a<const playfab_control&>().add_ticket(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<std::string>, decltype(a<const playfab_control&>().add_ticket(a<std::string_view>(), a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const playfab_control&>().cancel_ticket(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const playfab_control&>().cancel_ticket(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<playfab_ticket>, decltype(a<const playfab_control&>().live_tickets())>); }
namespace muster::emulator { static_assert(gives<std::vector<playfab_ticket>, decltype(a<const playfab_control&>().live_tickets(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::optional<playfab_ticket>, decltype(a<const playfab_control&>().ticket(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<playfab_match>, decltype(a<const playfab_control&>().matches())>); }
namespace muster::emulator { static_assert(gives<std::vector<playfab_match>, decltype(a<const playfab_control&>().matches(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<std::vector<match_obstacle>>, decltype(a<const playfab_control&>().explain(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const playfab_control&>().pause_matching())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const playfab_control&>().resume_matching())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const playfab_control&>().match_now())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const playfab_control&>().set_servers_available(a<bool>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const playfab_control&>().set_token_lifetime(a<duration>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const playfab_control&>().set_rate_limits(a<const std::optional<playfab_rate_limits> &>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const playfab_control&>().drop_notification_sockets())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const playfab_control&>().forget_notification_sessions())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const playfab_control&>().notification_subscriptions())>); }
namespace muster::emulator { static_assert(exists<true_presence>); }
namespace muster::emulator { static_assert(gives<true_presence, decltype(true_presence())>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(true_presence::state)>); }
namespace muster::emulator { static_assert(gives<std::vector<std::string>, decltype(true_presence::devices)>); }
namespace muster::emulator { static_assert(gives<std::vector<xbox::title_id>, decltype(true_presence::titles)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(true_presence::rich_presence)>); }
namespace muster::emulator { static_assert(exists<statistic_value>); }
namespace muster::emulator { static_assert(exists<received_feedback>); }
namespace muster::emulator { static_assert(gives<received_feedback, decltype(received_feedback())>); }
namespace muster::emulator { static_assert(gives<xbox::xuid, decltype(received_feedback::from)>); }
namespace muster::emulator { static_assert(gives<xbox::xuid, decltype(received_feedback::about)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_feedback::type)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(received_feedback::reason)>); }
namespace muster::emulator { static_assert(exists<xbox_control>); }
namespace muster::emulator { static_assert(gives<result<xbox_user>, decltype(a<const xbox_control&>().add_user(a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<result<std::vector<xbox::xuid>>, decltype(a<const xbox_control&>().add_friends(a<xbox::xuid>(), a<std::size_t>()))>); }
namespace muster::emulator { static_assert(gives<std::optional<xbox_user>, decltype(a<const xbox_control&>().user(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<std::string>, decltype(a<const xbox_control&>().issue_authorization(a<xbox::xuid>(), a<duration>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_gamertag(a<xbox::xuid>(), a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_profile_setting(a<xbox::xuid>(), a<std::string_view>(), a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(a<const xbox_control&>().profile_setting(a<xbox::xuid>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().befriend(a<xbox::xuid>(), a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().unfriend(a<xbox::xuid>(), a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_favorite(a<xbox::xuid>(), a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_favorite(a<xbox::xuid>(), a<xbox::xuid>(), a<bool>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<xbox::xuid>, decltype(a<const xbox_control&>().friends(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<xbox::xuid>, decltype(a<const xbox_control&>().favorites(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_online(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_online(a<xbox::xuid>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_offline(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_offline(a<xbox::xuid>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_away(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_away(a<xbox::xuid>(), a<bool>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().start_title(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().start_title(a<xbox::xuid>(), a<xbox::title_id>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().end_title(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().end_title(a<xbox::xuid>(), a<xbox::title_id>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_rich_presence(a<xbox::xuid>(), a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<true_presence, decltype(a<const xbox_control&>().presence(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<bool, decltype(a<const xbox_control&>().has_played(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<bool, decltype(a<const xbox_control&>().has_played(a<xbox::xuid>(), a<xbox::title_id>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_statistic(a<xbox::xuid>(), a<const std::string &>(), a<statistic_value>()))>); }
namespace muster::emulator { static_assert(gives<std::optional<statistic_value>, decltype(a<const xbox_control&>().statistic(a<xbox::xuid>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().add_achievement(a<std::string>(), a<std::string>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().add_achievement(a<std::string>(), a<std::string>(), a<int>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_achievement_progress(a<xbox::xuid>(), a<std::string_view>(), a<int>()))>); }
namespace muster::emulator { static_assert(gives<int, decltype(a<const xbox_control&>().achievement_progress(a<xbox::xuid>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_avoided(a<xbox::xuid>(), a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_avoided(a<xbox::xuid>(), a<xbox::xuid>(), a<bool>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_muted(a<xbox::xuid>(), a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_muted(a<xbox::xuid>(), a<xbox::xuid>(), a<bool>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_control&>().set_permitted(a<xbox::xuid>(), a<std::string_view>(), a<bool>()))>); }
namespace muster::emulator { static_assert(gives<std::vector<received_feedback>, decltype(a<const xbox_control&>().feedback())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_control&>().set_write_delay(a<duration>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_control&>().set_rate_limits(a<bool>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_control&>().set_subscription_limit(a<std::size_t>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_control&>().set_losing_events(a<bool>()))>); }
namespace muster::emulator { static_assert(gives<result<std::size_t>, decltype(a<const xbox_control&>().publish(a<std::string_view>(), a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const xbox_control&>().subscriptions())>); }
namespace muster::emulator { static_assert(gives<std::size_t, decltype(a<const xbox_control&>().subscriptions(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(exists<partner_certificate>); }
namespace muster::emulator { static_assert(gives<partner_certificate, decltype(partner_certificate())>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(partner_certificate::certificate_pem)>); }
namespace muster::emulator { static_assert(gives<std::string, decltype(partner_certificate::key_pem)>); }
namespace muster::emulator { static_assert(exists<xbox_auth_control>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_auth_control&>().set_auto_approve(a<bool>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_auth_control&>().approve(a<std::string_view>(), a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<void>, decltype(a<const xbox_auth_control&>().decline(a<std::string_view>()))>); }
namespace muster::emulator { static_assert(gives<result<std::string>, decltype(a<const xbox_auth_control&>().refresh_token(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<result<std::string>, decltype(a<const xbox_auth_control&>().delegation_token(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<partner_certificate, decltype(a<const xbox_auth_control&>().partner())>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_auth_control&>().revoke(a<xbox::xuid>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_auth_control&>().refuse(a<xbox::xuid>(), a<std::uint32_t>()))>); }
namespace muster::emulator { static_assert(gives<void, decltype(a<const xbox_auth_control&>().set_token_lifetime(a<duration>()))>); }
namespace muster { static_assert(gives<task<void>, decltype(reconcile(a<const client &>(), a<std::function<task<void> (call_options)>>(), a<std::function<task<bool> (call_options)>>()))>); }
namespace muster { static_assert(gives<task<void>, decltype(reconcile(a<const client &>(), a<std::function<task<void> (call_options)>>(), a<std::function<task<bool> (call_options)>>(), a<call_options>()))>); }
namespace muster { static_assert(exists<eventually_options>); }
namespace muster { static_assert(gives<duration, decltype(eventually_options::timeout)>); }
namespace muster { static_assert(gives<duration, decltype(eventually_options::first_pause)>); }
namespace muster { static_assert(gives<duration, decltype(eventually_options::longest_pause)>); }
namespace muster { static_assert(exists<decltype(health::up)>); }
namespace muster { static_assert(exists<decltype(health::degraded)>); }
namespace muster { static_assert(exists<decltype(health::throttled)>); }
namespace muster { static_assert(exists<decltype(health::down)>); }
namespace muster { static_assert(gives<std::string_view, decltype(to_string(a<health>()))>); }
namespace muster { static_assert(gives<std::ostream &, decltype(operator<<(a<std::ostream &>(), a<health>()))>); }
namespace muster { static_assert(exists<service_health>); }
namespace muster { static_assert(gives<service_health, decltype(service_health())>); }
namespace muster { static_assert(gives<std::string, decltype(service_health::host)>); }
namespace muster { static_assert(gives<health, decltype(service_health::state)>); }
namespace muster { static_assert(gives<time_point, decltype(service_health::since)>); }
namespace muster { static_assert(gives<timestamp, decltype(service_health::wall_since)>); }
namespace muster { static_assert(gives<std::optional<error>, decltype(service_health::last_error)>); }
namespace muster { static_assert(exists<health_monitor>); }
namespace muster { static_assert(gives<health_monitor, decltype(health_monitor(a<client>()))>); }
namespace muster { static_assert(gives<std::optional<service_health>, decltype(a<const health_monitor&>().of(a<std::string_view>()))>); }
namespace muster { static_assert(gives<std::vector<service_health>, decltype(a<const health_monitor&>().all())>); }
namespace muster { static_assert(gives<stream<service_health>, decltype(a<const health_monitor&>().changes())>); }
namespace muster { static_assert(exists<last_known_options>); }
namespace muster { static_assert(gives<std::size_t, decltype(last_known_options::capacity)>); }
namespace muster { static_assert(gives<duration, decltype(last_known_options::max_age)>); }
namespace muster { static_assert(exists<metrics>); }
namespace muster { static_assert(gives<metrics, decltype(metrics())>); }
namespace muster { static_assert(gives<void, decltype(a<const metrics&>().operator()(a<const attempt_report &>()))>); }
namespace muster { static_assert(gives<std::string, decltype(a<const metrics&>().prometheus_text())>); }
namespace muster::playfab { static_assert(exists<entity_id>); }
namespace muster::playfab { static_assert(exists<decltype(entity_type::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(entity_type::title)>); }
namespace muster::playfab { static_assert(exists<decltype(entity_type::title_player_account)>); }
namespace muster::playfab { static_assert(exists<decltype(entity_type::master_player_account)>); }
namespace muster::playfab { static_assert(exists<decltype(entity_type::game_server)>); }
namespace muster::playfab { static_assert(exists<entity>); }
namespace muster::playfab { static_assert(gives<entity, decltype(entity())>); }
namespace muster::playfab { static_assert(gives<entity, decltype(entity(a<entity_id>()))>); }
namespace muster::playfab { static_assert(gives<entity, decltype(entity(a<entity_id>(), a<open_enum<entity_type>>()))>); }
namespace muster::playfab { static_assert(exists<decltype(a<const entity &>() == a<const entity &>())>); }
namespace muster::playfab { static_assert(gives<entity_id, decltype(entity::id)>); }
namespace muster::playfab { static_assert(gives<open_enum<entity_type>, decltype(entity::type)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(to_string(a<const entity &>()))>); }
namespace muster::playfab { static_assert(gives<std::ostream &, decltype(operator<<(a<std::ostream &>(), a<const entity &>()))>); }
namespace muster::playfab { static_assert(exists<credentials>); }
namespace muster::playfab { static_assert(gives<task<entity>, decltype(a<const credentials&>().sign_in(a<const client &>()))>); }
namespace muster::playfab { static_assert(gives<task<entity>, decltype(a<const credentials&>().sign_in(a<const client &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<void, decltype(a<const credentials&>().sign_out())>); }
namespace muster::playfab { static_assert(gives<credentials, decltype(title_secret(a<std::string>(), a<std::string>()))>); }
namespace muster::playfab { static_assert(gives<credentials, decltype(game_server(a<const credentials &>(), a<std::string>()))>); }
namespace muster::playfab { static_assert(exists<decltype(new_account::create)>); }
namespace muster::playfab { static_assert(exists<decltype(new_account::refuse)>); }
namespace muster::playfab { static_assert(gives<credentials, decltype(player_with_custom_id(a<std::string>(), a<std::string>()))>); }
namespace muster::playfab { static_assert(gives<credentials, decltype(player_with_custom_id(a<std::string>(), a<std::string>(), a<new_account>()))>); }
namespace muster::playfab { static_assert(gives<credentials, decltype(player_with_xbox(a<std::string>(), a<const muster::credentials &>()))>); }
namespace muster::playfab { static_assert(gives<credentials, decltype(player_with_xbox(a<std::string>(), a<const muster::credentials &>(), a<new_account>()))>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::none)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::entity_invalid)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::player_attributes_invalid)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::queue_not_found)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::match_not_found)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::ticket_not_found)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::already_joined_ticket)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::ticket_already_completed)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::queue_config_invalid)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::member_profile_invalid)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::not_enabled)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::player_attributes_too_large)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::number_of_players_in_ticket_too_large)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::attribute_invalid)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::player_has_not_joined_ticket)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::rate_limit_exceeded)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::ticket_membership_limit_exceeded)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::unauthorized)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::queue_limit_exceeded)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::request_type_mismatch)>); }
namespace muster::playfab { static_assert(exists<decltype(service_code::bad_request)>); }
namespace muster::playfab { static_assert(gives<service_code, decltype(code_of(a<const error &>()))>); }
namespace muster::playfab { static_assert(gives<std::vector<entity>, decltype(blocked_players(a<const error &>()))>); }
namespace muster::playfab { static_assert(exists<decltype(attribute_source::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(attribute_source::user)>); }
namespace muster::playfab { static_assert(exists<decltype(attribute_source::player_entity)>); }
namespace muster::playfab { static_assert(exists<rule_attribute>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(rule_attribute::path)>); }
namespace muster::playfab { static_assert(gives<open_enum<attribute_source>, decltype(rule_attribute::source)>); }
namespace muster::playfab { static_assert(exists<decltype(missing_attribute::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(missing_attribute::use_default)>); }
namespace muster::playfab { static_assert(exists<decltype(missing_attribute::match_any)>); }
namespace muster::playfab { static_assert(exists<decltype(merge_function::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(merge_function::min)>); }
namespace muster::playfab { static_assert(exists<decltype(merge_function::max)>); }
namespace muster::playfab { static_assert(exists<decltype(merge_function::average)>); }
namespace muster::playfab { static_assert(exists<string_equality_expansion>); }
namespace muster::playfab { static_assert(gives<std::vector<bool>, decltype(string_equality_expansion::enabled)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(string_equality_expansion::interval)>); }
namespace muster::playfab { static_assert(exists<match_total_expansion>); }
namespace muster::playfab { static_assert(gives<std::vector<std::optional<double>>, decltype(match_total_expansion::min_steps)>); }
namespace muster::playfab { static_assert(gives<std::vector<std::optional<double>>, decltype(match_total_expansion::max_steps)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(match_total_expansion::interval)>); }
namespace muster::playfab { static_assert(exists<string_equality_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(string_equality_rule::name)>); }
namespace muster::playfab { static_assert(gives<rule_attribute, decltype(string_equality_rule::attribute)>); }
namespace muster::playfab { static_assert(gives<open_enum<missing_attribute>, decltype(string_equality_rule::if_missing)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::string>, decltype(string_equality_rule::default_value)>); }
namespace muster::playfab { static_assert(gives<std::optional<string_equality_expansion>, decltype(string_equality_rule::expansion)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(string_equality_rule::optional_after)>); }
namespace muster::playfab { static_assert(gives<double, decltype(string_equality_rule::weight)>); }
namespace muster::playfab { static_assert(exists<difference_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(difference_rule::name)>); }
namespace muster::playfab { static_assert(gives<rule_attribute, decltype(difference_rule::attribute)>); }
namespace muster::playfab { static_assert(gives<double, decltype(difference_rule::difference)>); }
namespace muster::playfab { static_assert(gives<open_enum<merge_function>, decltype(difference_rule::merge)>); }
namespace muster::playfab { static_assert(gives<open_enum<missing_attribute>, decltype(difference_rule::if_missing)>); }
namespace muster::playfab { static_assert(gives<std::optional<double>, decltype(difference_rule::default_value)>); }
namespace muster::playfab { static_assert(gives<std::optional<linear_expansion<double>>, decltype(difference_rule::linear)>); }
namespace muster::playfab { static_assert(gives<std::optional<custom_expansion<double>>, decltype(difference_rule::custom)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(difference_rule::optional_after)>); }
namespace muster::playfab { static_assert(gives<double, decltype(difference_rule::weight)>); }
namespace muster::playfab { static_assert(exists<set_intersection_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(set_intersection_rule::name)>); }
namespace muster::playfab { static_assert(gives<rule_attribute, decltype(set_intersection_rule::attribute)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(set_intersection_rule::min_intersection_size)>); }
namespace muster::playfab { static_assert(gives<open_enum<missing_attribute>, decltype(set_intersection_rule::if_missing)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::vector<std::string>>, decltype(set_intersection_rule::default_value)>); }
namespace muster::playfab { static_assert(gives<std::optional<linear_expansion<std::uint32_t>>, decltype(set_intersection_rule::linear)>); }
namespace muster::playfab { static_assert(gives<std::optional<custom_expansion<std::uint32_t>>, decltype(set_intersection_rule::custom)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(set_intersection_rule::optional_after)>); }
namespace muster::playfab { static_assert(gives<double, decltype(set_intersection_rule::weight)>); }
namespace muster::playfab { static_assert(exists<match_total_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(match_total_rule::name)>); }
namespace muster::playfab { static_assert(gives<rule_attribute, decltype(match_total_rule::attribute)>); }
namespace muster::playfab { static_assert(gives<double, decltype(match_total_rule::min)>); }
namespace muster::playfab { static_assert(gives<double, decltype(match_total_rule::max)>); }
namespace muster::playfab { static_assert(gives<std::optional<match_total_expansion>, decltype(match_total_rule::expansion)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(match_total_rule::optional_after)>); }
namespace muster::playfab { static_assert(gives<double, decltype(match_total_rule::weight)>); }
namespace muster::playfab { static_assert(exists<region_selection_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(region_selection_rule::name)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(region_selection_rule::path)>); }
namespace muster::playfab { static_assert(gives<std::chrono::milliseconds, decltype(region_selection_rule::max_latency)>); }
namespace muster::playfab { static_assert(gives<std::optional<linear_expansion<std::chrono::milliseconds>>, decltype(region_selection_rule::linear)>); }
namespace muster::playfab { static_assert(gives<std::optional<custom_expansion<std::chrono::milliseconds>>, decltype(region_selection_rule::custom)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(region_selection_rule::optional_after)>); }
namespace muster::playfab { static_assert(gives<double, decltype(region_selection_rule::weight)>); }
namespace muster::playfab { static_assert(exists<team_difference_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(team_difference_rule::name)>); }
namespace muster::playfab { static_assert(gives<rule_attribute, decltype(team_difference_rule::attribute)>); }
namespace muster::playfab { static_assert(gives<double, decltype(team_difference_rule::difference)>); }
namespace muster::playfab { static_assert(gives<double, decltype(team_difference_rule::default_value)>); }
namespace muster::playfab { static_assert(gives<std::optional<linear_expansion<double>>, decltype(team_difference_rule::linear)>); }
namespace muster::playfab { static_assert(gives<std::optional<custom_expansion<double>>, decltype(team_difference_rule::custom)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(team_difference_rule::optional_after)>); }
namespace muster::playfab { static_assert(exists<team_size_balance_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(team_size_balance_rule::name)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(team_size_balance_rule::difference)>); }
namespace muster::playfab { static_assert(gives<std::optional<linear_expansion<std::uint32_t>>, decltype(team_size_balance_rule::linear)>); }
namespace muster::playfab { static_assert(gives<std::optional<custom_expansion<std::uint32_t>>, decltype(team_size_balance_rule::custom)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(team_size_balance_rule::optional_after)>); }
namespace muster::playfab { static_assert(exists<team_ticket_size_similarity_rule>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(team_ticket_size_similarity_rule::name)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::chrono::seconds>, decltype(team_ticket_size_similarity_rule::optional_after)>); }
namespace muster::playfab { static_assert(exists<team_config>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(team_config::name)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(team_config::min_size)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(team_config::max_size)>); }
namespace muster::playfab { static_assert(exists<statistics_visibility>); }
namespace muster::playfab { static_assert(gives<bool, decltype(statistics_visibility::players_matching)>); }
namespace muster::playfab { static_assert(gives<bool, decltype(statistics_visibility::time_to_match)>); }
namespace muster::playfab { static_assert(exists<queue_config>); }
namespace muster::playfab { static_assert(gives<queue_config, decltype(queue_config())>); }
namespace muster::playfab { static_assert(gives<queue_config, decltype(queue_config(a<std::string>(), a<std::uint32_t>(), a<std::uint32_t>()))>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(queue_config::name)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(queue_config::min_match_size)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(queue_config::max_match_size)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::uint32_t>, decltype(queue_config::max_ticket_size)>); }
namespace muster::playfab { static_assert(gives<std::vector<team_config>, decltype(queue_config::teams)>); }
namespace muster::playfab { static_assert(gives<std::vector<string_equality_rule>, decltype(queue_config::string_equality_rules)>); }
namespace muster::playfab { static_assert(gives<std::vector<difference_rule>, decltype(queue_config::difference_rules)>); }
namespace muster::playfab { static_assert(gives<std::vector<set_intersection_rule>, decltype(queue_config::set_intersection_rules)>); }
namespace muster::playfab { static_assert(gives<std::vector<match_total_rule>, decltype(queue_config::match_total_rules)>); }
namespace muster::playfab { static_assert(gives<std::optional<region_selection_rule>, decltype(queue_config::region_selection)>); }
namespace muster::playfab { static_assert(gives<std::vector<team_difference_rule>, decltype(queue_config::team_difference_rules)>); }
namespace muster::playfab { static_assert(gives<std::optional<team_size_balance_rule>, decltype(queue_config::team_size_balance)>); }
namespace muster::playfab { static_assert(gives<std::optional<team_ticket_size_similarity_rule>, decltype(queue_config::team_ticket_size_similarity)>); }
namespace muster::playfab { static_assert(gives<bool, decltype(queue_config::server_allocation_enabled)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(queue_config::build_id)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(queue_config::build_alias_id)>); }
namespace muster::playfab { static_assert(gives<std::optional<statistics_visibility>, decltype(queue_config::visible_to_players)>); }
namespace muster::playfab { static_assert(exists<wait_statistics>); }
namespace muster::playfab { static_assert(gives<std::chrono::duration<double>, decltype(wait_statistics::average)>); }
namespace muster::playfab { static_assert(gives<std::chrono::duration<double>, decltype(wait_statistics::percentile_50)>); }
namespace muster::playfab { static_assert(gives<std::chrono::duration<double>, decltype(wait_statistics::percentile_90)>); }
namespace muster::playfab { static_assert(gives<std::chrono::duration<double>, decltype(wait_statistics::percentile_99)>); }
namespace muster::playfab { static_assert(exists<queue_statistics>); }
namespace muster::playfab { static_assert(gives<std::optional<std::uint32_t>, decltype(queue_statistics::players_matching)>); }
namespace muster::playfab { static_assert(gives<std::optional<wait_statistics>, decltype(queue_statistics::time_to_match)>); }
namespace muster::playfab { static_assert(exists<decltype(protocol::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(protocol::tcp)>); }
namespace muster::playfab { static_assert(exists<decltype(protocol::udp)>); }
namespace muster::playfab { static_assert(exists<port>); }
namespace muster::playfab { static_assert(gives<port, decltype(port())>); }
namespace muster::playfab { static_assert(gives<port, decltype(port(a<std::string>(), a<std::uint16_t>()))>); }
namespace muster::playfab { static_assert(gives<port, decltype(port(a<std::string>(), a<std::uint16_t>(), a<playfab::protocol>()))>); }
namespace muster::playfab { static_assert(exists<decltype(a<const port &>() == a<const port &>())>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(port::name)>); }
namespace muster::playfab { static_assert(gives<std::uint16_t, decltype(port::number)>); }
namespace muster::playfab { static_assert(gives<open_enum<playfab::protocol>, decltype(port::protocol)>); }
namespace muster::playfab { static_assert(exists<server_details>); }
namespace muster::playfab { static_assert(gives<server_details, decltype(server_details())>); }
namespace muster::playfab { static_assert(exists<decltype(a<const server_details &>() == a<const server_details &>())>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(server_details::ipv4_address)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(server_details::fqdn)>); }
namespace muster::playfab { static_assert(gives<std::vector<port>, decltype(server_details::ports)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(server_details::region)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(server_details::server_id)>); }
namespace muster::playfab { static_assert(gives<result<server_details>, decltype(gsdk_server_details())>); }
namespace muster::playfab { static_assert(gives<result<server_details>, decltype(gsdk_server_details(a<protocol>()))>); }
namespace muster::playfab { static_assert(gives<result<server_details>, decltype(gsdk_server_details(a<const std::string &>(), a<std::string>()))>); }
namespace muster::playfab { static_assert(gives<result<server_details>, decltype(gsdk_server_details(a<const std::string &>(), a<std::string>(), a<protocol>()))>); }
namespace muster::playfab { static_assert(exists<ticket_id>); }
namespace muster::playfab { static_assert(exists<backfill_ticket_id>); }
namespace muster::playfab { static_assert(exists<match_id>); }
namespace muster::playfab { static_assert(exists<player>); }
namespace muster::playfab { static_assert(gives<player, decltype(player())>); }
namespace muster::playfab { static_assert(gives<player, decltype(player(a<playfab::entity>()))>); }
namespace muster::playfab { static_assert(gives<player, decltype(player(a<playfab::entity>(), a<boost::json::object>()))>); }
namespace muster::playfab { static_assert(gives<player, decltype(player(a<playfab::entity>(), a<boost::json::object>(), a<std::string>()))>); }
namespace muster::playfab { static_assert(exists<decltype(a<const player &>() == a<const player &>())>); }
namespace muster::playfab { static_assert(gives<playfab::entity, decltype(player::entity)>); }
namespace muster::playfab { static_assert(gives<boost::json::value, decltype(player::attributes)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(player::team)>); }
namespace muster::playfab { static_assert(exists<decltype(ticket_status::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(ticket_status::waiting_for_players)>); }
namespace muster::playfab { static_assert(exists<decltype(ticket_status::waiting_for_match)>); }
namespace muster::playfab { static_assert(exists<decltype(ticket_status::waiting_for_server)>); }
namespace muster::playfab { static_assert(exists<decltype(ticket_status::matched)>); }
namespace muster::playfab { static_assert(exists<decltype(ticket_status::canceled)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::unknown)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::requested)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::user)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::server)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::timeout)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::server_allocation_failed)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::ticket_unmatchable)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::retry_required)>); }
namespace muster::playfab { static_assert(exists<decltype(cancellation_reason::internal)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(to_string(a<const open_enum<ticket_status> &>()))>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(to_string(a<const open_enum<cancellation_reason> &>()))>); }
namespace muster::playfab { static_assert(exists<ticket_state>); }
namespace muster::playfab { static_assert(gives<ticket_state, decltype(ticket_state())>); }
namespace muster::playfab { static_assert(gives<bool, decltype(a<const ticket_state&>().ended())>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(ticket_state::queue)>); }
namespace muster::playfab { static_assert(gives<open_enum<ticket_status>, decltype(ticket_state::status)>); }
namespace muster::playfab { static_assert(gives<std::vector<player>, decltype(ticket_state::members)>); }
namespace muster::playfab { static_assert(gives<timestamp, decltype(ticket_state::created)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(ticket_state::give_up_after)>); }
namespace muster::playfab { static_assert(gives<std::optional<match_id>, decltype(ticket_state::match)>); }
namespace muster::playfab { static_assert(gives<std::optional<open_enum<cancellation_reason>>, decltype(ticket_state::canceled_because)>); }
namespace muster::playfab { static_assert(exists<ticket>); }
namespace muster::playfab { static_assert(gives<ticket, decltype(ticket())>); }
namespace muster::playfab { static_assert(gives<ticket_id, decltype(ticket::id)>); }
namespace muster::playfab { static_assert(gives<entity, decltype(ticket::creator)>); }
namespace muster::playfab { static_assert(gives<std::vector<entity>, decltype(ticket::invited)>); }
namespace muster::playfab { static_assert(gives<std::optional<std::uint32_t>, decltype(ticket::change_number)>); }
namespace muster::playfab { static_assert(exists<backfill_ticket>); }
namespace muster::playfab { static_assert(gives<backfill_ticket, decltype(backfill_ticket())>); }
namespace muster::playfab { static_assert(gives<backfill_ticket_id, decltype(backfill_ticket::id)>); }
namespace muster::playfab { static_assert(gives<server_details, decltype(backfill_ticket::server)>); }
namespace muster::playfab { static_assert(exists<match>); }
namespace muster::playfab { static_assert(gives<match, decltype(match())>); }
namespace muster::playfab { static_assert(gives<match_id, decltype(match::id)>); }
namespace muster::playfab { static_assert(gives<std::vector<player>, decltype(match::members)>); }
namespace muster::playfab { static_assert(gives<std::vector<std::string>, decltype(match::region_preferences)>); }
namespace muster::playfab { static_assert(gives<std::optional<server_details>, decltype(match::server)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(match::arrangement)>); }
namespace muster::playfab { static_assert(gives<const std::chrono::seconds, decltype(default_give_up_after)>); }
namespace muster::playfab { static_assert(exists<ticket_request>); }
namespace muster::playfab { static_assert(gives<ticket_request, decltype(ticket_request(a<std::string>()))>); }
namespace muster::playfab { static_assert(gives<ticket_request, decltype(ticket_request(a<std::string>(), a<boost::json::object>()))>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(ticket_request::queue)>); }
namespace muster::playfab { static_assert(gives<boost::json::object, decltype(ticket_request::attributes)>); }
namespace muster::playfab { static_assert(gives<std::vector<entity>, decltype(ticket_request::invited)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(ticket_request::give_up_after)>); }
namespace muster::playfab { static_assert(exists<join_request>); }
namespace muster::playfab { static_assert(gives<join_request, decltype(join_request(a<std::string>(), a<ticket_id>()))>); }
namespace muster::playfab { static_assert(gives<join_request, decltype(join_request(a<std::string>(), a<ticket_id>(), a<boost::json::object>()))>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(join_request::queue)>); }
namespace muster::playfab { static_assert(gives<ticket_id, decltype(join_request::ticket)>); }
namespace muster::playfab { static_assert(gives<boost::json::object, decltype(join_request::attributes)>); }
namespace muster::playfab { static_assert(exists<server_ticket_request>); }
namespace muster::playfab { static_assert(gives<server_ticket_request, decltype(server_ticket_request(a<std::string>(), a<std::vector<player>>()))>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(server_ticket_request::queue)>); }
namespace muster::playfab { static_assert(gives<std::vector<player>, decltype(server_ticket_request::members)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(server_ticket_request::give_up_after)>); }
namespace muster::playfab { static_assert(exists<backfill_ticket_request>); }
namespace muster::playfab { static_assert(gives<backfill_ticket_request, decltype(backfill_ticket_request(a<std::string>(), a<std::vector<player>>()))>); }
namespace muster::playfab { static_assert(gives<backfill_ticket_request, decltype(backfill_ticket_request(a<std::string>(), a<std::vector<player>>(), a<server_details>()))>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(backfill_ticket_request::queue)>); }
namespace muster::playfab { static_assert(gives<std::vector<player>, decltype(backfill_ticket_request::members)>); }
namespace muster::playfab { static_assert(gives<server_details, decltype(backfill_ticket_request::server)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(backfill_ticket_request::give_up_after)>); }
namespace muster::playfab { static_assert(gives<bool, decltype(backfill_ticket_request::needs_region)>); }
namespace muster::playfab { static_assert(exists<decltype(resource_type::match_ticket_status_change)>); }
namespace muster::playfab { static_assert(exists<decltype(resource_type::match_invite)>); }
namespace muster::playfab { static_assert(exists<subscription_request>); }
namespace muster::playfab { static_assert(gives<subscription_request, decltype(subscription_request(a<resource_type>(), a<std::string>(), a<std::string>(), a<entity>()))>); }
namespace muster::playfab { static_assert(gives<resource_type, decltype(subscription_request::type)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(subscription_request::resource)>); }
namespace muster::playfab { static_assert(gives<std::string, decltype(subscription_request::connection_handle)>); }
namespace muster::playfab { static_assert(gives<entity, decltype(subscription_request::subscriber)>); }
namespace muster::playfab { static_assert(gives<std::uint32_t, decltype(subscription_request::version)>); }
namespace muster::playfab { static_assert(exists<matchmaking_options>); }
namespace muster::playfab { static_assert(gives<matchmaking_options, decltype(matchmaking_options())>); }
namespace muster::playfab { static_assert(gives<duration, decltype(matchmaking_options::poll_interval)>); }
namespace muster::playfab { static_assert(gives<bool, decltype(matchmaking_options::push)>); }
namespace muster::playfab { static_assert(gives<duration, decltype(matchmaking_options::outage_limit)>); }
namespace muster::playfab { static_assert(gives<bool, decltype(matchmaking_options::member_attributes)>); }
namespace muster::playfab { static_assert(gives<std::map<std::string, std::string>, decltype(matchmaking_options::custom_tags)>); }
namespace muster::playfab { static_assert(exists<ticket_observer>); }
namespace muster::playfab { static_assert(exists<matchmaking>); }
namespace muster::playfab { static_assert(gives<matchmaking, decltype(matchmaking(a<client>(), a<credentials>()))>); }
namespace muster::playfab { static_assert(gives<matchmaking, decltype(matchmaking(a<client>(), a<credentials>(), a<matchmaking_options>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().find_match(a<ticket_request>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().find_match(a<ticket_request>(), a<ticket_observer>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().find_match(a<join_request>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().find_match(a<join_request>(), a<ticket_observer>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().find_match(a<server_ticket_request>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().find_match(a<server_ticket_request>(), a<ticket_observer>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().get_match(a<const std::string &>(), a<const match_id &>()))>); }
namespace muster::playfab { static_assert(gives<task<match>, decltype(a<const matchmaking&>().get_match(a<const std::string &>(), a<const match_id &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().create_ticket(a<ticket_request>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().create_ticket(a<ticket_request>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().create_server_ticket(a<const server_ticket_request &>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().create_server_ticket(a<const server_ticket_request &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket_id>, decltype(a<const matchmaking&>().create_backfill_ticket(a<const backfill_ticket_request &>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket_id>, decltype(a<const matchmaking&>().create_backfill_ticket(a<const backfill_ticket_request &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().ensure_ticket(a<ticket_request>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().ensure_ticket(a<ticket_request>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().ensure_server_ticket(a<server_ticket_request>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket_id>, decltype(a<const matchmaking&>().ensure_server_ticket(a<server_ticket_request>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket_id>, decltype(a<const matchmaking&>().ensure_backfill_ticket(a<backfill_ticket_request>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket_id>, decltype(a<const matchmaking&>().ensure_backfill_ticket(a<backfill_ticket_request>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().join_ticket(a<join_request>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().join_ticket(a<join_request>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket>, decltype(a<const matchmaking&>().get_ticket(a<const std::string &>(), a<const ticket_id &>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket>, decltype(a<const matchmaking&>().get_ticket(a<const std::string &>(), a<const ticket_id &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket>, decltype(a<const matchmaking&>().get_backfill_ticket(a<const std::string &>(), a<const backfill_ticket_id &>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket>, decltype(a<const matchmaking&>().get_backfill_ticket(a<const std::string &>(), a<const backfill_ticket_id &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket>, decltype(a<const matchmaking&>().wait_for_ticket(a<std::string>(), a<ticket_id>()))>); }
namespace muster::playfab { static_assert(gives<task<ticket>, decltype(a<const matchmaking&>().wait_for_ticket(a<std::string>(), a<ticket_id>(), a<ticket_observer>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket>, decltype(a<const matchmaking&>().wait_for_backfill_ticket(a<std::string>(), a<backfill_ticket_id>()))>); }
namespace muster::playfab { static_assert(gives<task<backfill_ticket>, decltype(a<const matchmaking&>().wait_for_backfill_ticket(a<std::string>(), a<backfill_ticket_id>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_ticket(a<const std::string &>(), a<const ticket_id &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_ticket(a<const std::string &>(), a<const ticket_id &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_backfill_ticket(a<const std::string &>(), a<const backfill_ticket_id &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_backfill_ticket(a<const std::string &>(), a<const backfill_ticket_id &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_all_tickets(a<const std::string &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_all_tickets(a<const std::string &>(), a<const std::optional<entity> &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_all_backfill_tickets(a<const std::string &>(), a<const entity &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().cancel_all_backfill_tickets(a<const std::string &>(), a<const entity &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<std::vector<ticket_id>>, decltype(a<const matchmaking&>().list_tickets(a<const std::string &>()))>); }
namespace muster::playfab { static_assert(gives<task<std::vector<ticket_id>>, decltype(a<const matchmaking&>().list_tickets(a<const std::string &>(), a<const std::optional<entity> &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<std::vector<backfill_ticket_id>>, decltype(a<const matchmaking&>().list_backfill_tickets(a<const std::string &>(), a<const entity &>()))>); }
namespace muster::playfab { static_assert(gives<task<std::vector<backfill_ticket_id>>, decltype(a<const matchmaking&>().list_backfill_tickets(a<const std::string &>(), a<const entity &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<queue_statistics>, decltype(a<const matchmaking&>().get_queue_statistics(a<const std::string &>()))>); }
namespace muster::playfab { static_assert(gives<task<queue_statistics>, decltype(a<const matchmaking&>().get_queue_statistics(a<const std::string &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().set_queue(a<const queue_config &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().set_queue(a<const queue_config &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<queue_config>, decltype(a<const matchmaking&>().get_queue(a<const std::string &>()))>); }
namespace muster::playfab { static_assert(gives<task<queue_config>, decltype(a<const matchmaking&>().get_queue(a<const std::string &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<std::vector<queue_config>>, decltype(a<const matchmaking&>().list_queues())>); }
namespace muster::playfab { static_assert(gives<task<std::vector<queue_config>>, decltype(a<const matchmaking&>().list_queues(a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().remove_queue(a<const std::string &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().remove_queue(a<const std::string &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<std::string>, decltype(a<const matchmaking&>().subscribe(a<const subscription_request &>()))>); }
namespace muster::playfab { static_assert(gives<task<std::string>, decltype(a<const matchmaking&>().subscribe(a<const subscription_request &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().unsubscribe(a<const subscription_request &>()))>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const matchmaking&>().unsubscribe(a<const subscription_request &>(), a<call_options>()))>); }
namespace muster::playfab { static_assert(exists<newcomer>); }
namespace muster::playfab { static_assert(gives<newcomer, decltype(newcomer())>); }
namespace muster::playfab { static_assert(gives<newcomer, decltype(newcomer(a<player>(), a<match_id>()))>); }
namespace muster::playfab { static_assert(gives<match_id, decltype(newcomer::match)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::ticket_filed)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::ticket_adopted)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::ticket_ended)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::matched)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::seat_released)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::players_freed)>); }
namespace muster::playfab { static_assert(exists<decltype(backfill_event_type::setback)>); }
namespace muster::playfab { static_assert(gives<std::string_view, decltype(to_string(a<backfill_event_type>()))>); }
namespace muster::playfab { static_assert(exists<backfill_event>); }
namespace muster::playfab { static_assert(gives<backfill_event, decltype(backfill_event())>); }
namespace muster::playfab { static_assert(gives<backfill_event_type, decltype(backfill_event::type)>); }
namespace muster::playfab { static_assert(gives<backfill_ticket_id, decltype(backfill_event::ticket)>); }
namespace muster::playfab { static_assert(gives<std::vector<entity>, decltype(backfill_event::players)>); }
namespace muster::playfab { static_assert(gives<std::optional<error>, decltype(backfill_event::cause)>); }
namespace muster::playfab { static_assert(exists<backfill_options>); }
namespace muster::playfab { static_assert(gives<backfill_options, decltype(backfill_options())>); }
namespace muster::playfab { static_assert(gives<std::optional<std::size_t>, decltype(backfill_options::seats)>); }
namespace muster::playfab { static_assert(gives<duration, decltype(backfill_options::seat_hold)>); }
namespace muster::playfab { static_assert(gives<duration, decltype(backfill_options::merge_delay)>); }
namespace muster::playfab { static_assert(gives<std::chrono::seconds, decltype(backfill_options::give_up_after)>); }
namespace muster::playfab { static_assert(gives<std::size_t, decltype(backfill_options::creates_per_minute)>); }
namespace muster::playfab { static_assert(gives<bool, decltype(backfill_options::needs_region)>); }
namespace muster::playfab { static_assert(gives<std::function<bool (const entity &)>, decltype(backfill_options::may_cancel_other_ticket)>); }
namespace muster::playfab { static_assert(gives<int, decltype(backfill_options::max_recoveries)>); }
namespace muster::playfab { static_assert(gives<std::function<void (const backfill_event &)>, decltype(backfill_options::on_event)>); }
namespace muster::playfab { static_assert(exists<backfill>); }
namespace muster::playfab { static_assert(gives<backfill, decltype(backfill(a<const matchmaking &>(), a<std::string>(), a<const match &>(), a<server_details>()))>); }
namespace muster::playfab { static_assert(gives<backfill, decltype(backfill(a<const matchmaking &>(), a<std::string>(), a<const match &>(), a<server_details>(), a<backfill_options>()))>); }
namespace muster::playfab { static_assert(gives<void, decltype(a<const backfill&>().player_joined(a<const player &>()))>); }
namespace muster::playfab { static_assert(gives<void, decltype(a<const backfill&>().player_left(a<const entity &>()))>); }
namespace muster::playfab { static_assert(gives<task<newcomer>, decltype(a<const backfill&>().next())>); }
namespace muster::playfab { static_assert(gives<std::vector<player>, decltype(a<const backfill&>().roster())>); }
namespace muster::playfab { static_assert(gives<std::optional<backfill_ticket_id>, decltype(a<const backfill&>().ticket())>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const backfill&>().close())>); }
namespace muster::playfab { static_assert(gives<task<void>, decltype(a<const backfill&>().close(a<call_options>()))>); }
namespace muster::redis { static_assert(exists<fleet_options>); }
namespace muster::redis { static_assert(gives<fleet_options, decltype(fleet_options())>); }
namespace muster::redis { static_assert(gives<std::string, decltype(fleet_options::host)>); }
namespace muster::redis { static_assert(gives<std::uint16_t, decltype(fleet_options::port)>); }
namespace muster::redis { static_assert(gives<std::string, decltype(fleet_options::user)>); }
namespace muster::redis { static_assert(gives<std::string, decltype(fleet_options::password)>); }
namespace muster::redis { static_assert(gives<std::string, decltype(fleet_options::key_prefix)>); }
namespace muster::redis { static_assert(gives<duration, decltype(fleet_options::patience)>); }
namespace muster::redis { static_assert(gives<duration, decltype(fleet_options::rest)>); }
namespace muster::redis { static_assert(gives<log_hook, decltype(fleet_options::log)>); }
namespace muster::redis { static_assert(gives<std::shared_ptr<fleet>, decltype(make_fleet(a<const boost::asio::any_io_executor &>()))>); }
namespace muster::redis { static_assert(gives<std::shared_ptr<fleet>, decltype(make_fleet(a<const boost::asio::any_io_executor &>(), a<fleet_options>()))>); }
namespace muster::rta { static_assert(exists<decltype(kind::snapshot)>); }
namespace muster::rta { static_assert(exists<decltype(kind::event)>); }
namespace muster::rta { static_assert(exists<decltype(kind::gap)>); }
namespace muster::rta { static_assert(exists<decltype(gap_reason::reconnect)>); }
namespace muster::rta { static_assert(exists<decltype(gap_reason::resync)>); }
namespace muster::rta { static_assert(exists<decltype(gap_reason::overflow)>); }
namespace muster::rta { static_assert(gives<std::string_view, decltype(to_string(a<kind>()))>); }
namespace muster::rta { static_assert(gives<std::string_view, decltype(to_string(a<gap_reason>()))>); }
namespace muster::rta { static_assert(exists<message>); }
namespace muster::rta { static_assert(gives<message, decltype(message())>); }
namespace muster::rta { static_assert(gives<rta::kind, decltype(message::kind)>); }
namespace muster::rta { static_assert(gives<boost::json::value, decltype(message::data)>); }
namespace muster::rta { static_assert(gives<gap_reason, decltype(message::reason)>); }
namespace muster::rta { static_assert(exists<connection_options>); }
namespace muster::rta { static_assert(gives<std::size_t, decltype(connection_options::buffer)>); }
namespace muster::rta { static_assert(gives<duration, decltype(connection_options::ping_interval)>); }
namespace muster::rta { static_assert(gives<duration, decltype(connection_options::reply_timeout)>); }
namespace muster::rta { static_assert(gives<duration, decltype(connection_options::connect_timeout)>); }
namespace muster::rta { static_assert(gives<duration, decltype(connection_options::retry_delay)>); }
namespace muster::rta { static_assert(gives<duration, decltype(connection_options::backoff_cap)>); }
namespace muster::rta { static_assert(gives<duration, decltype(connection_options::lifetime)>); }
namespace muster::rta { static_assert(exists<subscription>); }
namespace muster::rta { static_assert(exists<connection>); }
namespace muster::rta { static_assert(gives<connection, decltype(connection(a<client>(), a<const credentials &>()))>); }
namespace muster::rta { static_assert(gives<connection, decltype(connection(a<client>(), a<const credentials &>(), a<connection_options>()))>); }
namespace muster::rta { static_assert(gives<task<subscription>, decltype(a<const connection&>().subscribe(a<std::string>()))>); }
namespace muster::rta { static_assert(gives<task<subscription>, decltype(a<const connection&>().subscribe(a<std::string>(), a<call_options>()))>); }
namespace muster::rta { static_assert(gives<subscription, decltype(a<const connection&>().follow(a<std::string>()))>); }
namespace muster::trace { static_assert(exists<decltype(format::muster)>); }
namespace muster::trace { static_assert(exists<decltype(format::fiddler_saz)>); }
namespace muster::trace { static_assert(exists<decltype(format::har)>); }
namespace muster::trace { static_assert(exists<decltype(format::xsapi_csv)>); }
namespace muster::trace { static_assert(exists<decltype(level::warning)>); }
namespace muster::trace { static_assert(exists<decltype(level::error)>); }
namespace muster::trace { static_assert(exists<finding>); }
namespace muster::trace { static_assert(gives<finding, decltype(finding())>); }
namespace muster::trace { static_assert(gives<std::string, decltype(finding::rule)>); }
namespace muster::trace { static_assert(gives<trace::level, decltype(finding::level)>); }
namespace muster::trace { static_assert(gives<std::string, decltype(finding::host)>); }
namespace muster::trace { static_assert(gives<std::string, decltype(finding::user)>); }
namespace muster::trace { static_assert(gives<std::string, decltype(finding::message)>); }
namespace muster::trace { static_assert(gives<std::string, decltype(finding::advice)>); }
namespace muster::trace { static_assert(gives<std::vector<std::uint64_t>, decltype(finding::call_ids)>); }
namespace muster::trace { static_assert(exists<host_summary>); }
namespace muster::trace { static_assert(gives<std::size_t, decltype(host_summary::calls)>); }
namespace muster::trace { static_assert(gives<std::size_t, decltype(host_summary::failed)>); }
namespace muster::trace { static_assert(gives<std::size_t, decltype(host_summary::throttled)>); }
namespace muster::trace { static_assert(gives<std::size_t, decltype(host_summary::unsent)>); }
namespace muster::trace { static_assert(exists<analysis_options>); }
namespace muster::trace { static_assert(gives<analysis_options, decltype(analysis_options())>); }
namespace muster::trace { static_assert(gives<std::filesystem::path, decltype(analysis_options::rules_file)>); }
namespace muster::trace { static_assert(gives<std::uint64_t, decltype(analysis_options::inflated_bytes)>); }
namespace muster::trace { static_assert(gives<std::function<void (double)>, decltype(analysis_options::on_progress)>); }
namespace muster::trace { static_assert(gives<result<report>, decltype(analyze(a<const std::filesystem::path &>()))>); }
namespace muster::trace { static_assert(gives<result<report>, decltype(analyze(a<const std::filesystem::path &>(), a<const analysis_options &>()))>); }
namespace muster::trace { static_assert(exists<report>); }
namespace muster::trace { static_assert(gives<report, decltype(report())>); }
namespace muster::trace { static_assert(gives<trace::format, decltype(a<const report&>().format())>); }
namespace muster::trace { static_assert(gives<const std::map<std::string, host_summary> &, decltype(a<const report&>().hosts())>); }
namespace muster::trace { static_assert(gives<const std::vector<finding> &, decltype(a<const report&>().findings())>); }
namespace muster::trace { static_assert(gives<const std::vector<std::string> &, decltype(a<const report&>().warnings())>); }
namespace muster::trace { static_assert(gives<bool, decltype(a<const report&>().has_errors())>); }
namespace muster::trace { static_assert(gives<std::string, decltype(a<const report&>().text())>); }
namespace muster::trace { static_assert(gives<std::string, decltype(a<const report&>().json())>); }
namespace muster::trace { static_assert(gives<std::string, decltype(a<const report&>().html())>); }
namespace muster::trace { static_assert(gives<result<std::vector<std::string>>, decltype(convert_to_har(a<const std::filesystem::path &>(), a<std::ostream &>()))>); }
namespace muster::xbox { static_assert(exists<decltype(age_group::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(age_group::child)>); }
namespace muster::xbox { static_assert(exists<decltype(age_group::teen)>); }
namespace muster::xbox { static_assert(exists<decltype(age_group::adult)>); }
namespace muster::xbox { static_assert(exists<user_claims>); }
namespace muster::xbox { static_assert(gives<user_claims, decltype(user_claims())>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(user_claims::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_claims::gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_claims::unique_modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<age_group, decltype(user_claims::age)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::uint32_t>, decltype(user_claims::privileges)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(user_claims::title)>); }
namespace muster::xbox { static_assert(exists<xsts_token>); }
namespace muster::xbox { static_assert(gives<xsts_token, decltype(xsts_token())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(a<const xsts_token&>().authorization())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(xsts_token::token)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(xsts_token::user_hash)>); }
namespace muster::xbox { static_assert(gives<timestamp, decltype(xsts_token::not_after)>); }
namespace muster::xbox { static_assert(gives<user_claims, decltype(xsts_token::claims)>); }
namespace muster::xbox { static_assert(exists<credentials>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(credentials())>); }
namespace muster::xbox { static_assert(gives<task<user_claims>, decltype(a<const credentials&>().claims(a<const client &>()))>); }
namespace muster::xbox { static_assert(gives<task<user_claims>, decltype(a<const credentials&>().claims(a<const client &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<xsts_token>, decltype(a<const credentials&>().token_for(a<const client &>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<task<xsts_token>, decltype(a<const credentials&>().token_for(a<const client &>(), a<std::string>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(a<const credentials&>().in_sandbox(a<const std::string &>()))>); }
namespace muster::xbox { static_assert(gives<void, decltype(a<const credentials&>().sign_out())>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(ready_header(a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(ready_header(a<std::string>(), a<xuid>(), a<title_id>()))>); }
namespace muster::xbox { static_assert(exists<context_options>); }
namespace muster::xbox { static_assert(gives<context_options, decltype(context_options())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(context_options::language)>); }
namespace muster::xbox { static_assert(gives<duration, decltype(context_options::merge_delay)>); }
namespace muster::xbox { static_assert(exists<context>); }
namespace muster::xbox { static_assert(gives<context, decltype(context(a<muster::client>(), a<credentials>()))>); }
namespace muster::xbox { static_assert(gives<context, decltype(context(a<muster::client>(), a<credentials>(), a<context_options>()))>); }
namespace muster::xbox { static_assert(gives<achievements_service, decltype(a<const context&>().achievements())>); }
namespace muster::xbox { static_assert(gives<leaderboards_service, decltype(a<const context&>().leaderboards())>); }
namespace muster::xbox { static_assert(gives<people_service, decltype(a<const context&>().people())>); }
namespace muster::xbox { static_assert(gives<presence_service, decltype(a<const context&>().presence())>); }
namespace muster::xbox { static_assert(gives<privacy_service, decltype(a<const context&>().privacy())>); }
namespace muster::xbox { static_assert(gives<profile_service, decltype(a<const context&>().profile())>); }
namespace muster::xbox { static_assert(gives<relationships_service, decltype(a<const context&>().relationships())>); }
namespace muster::xbox { static_assert(gives<reputation_service, decltype(a<const context&>().reputation())>); }
namespace muster::xbox { static_assert(gives<session_handles_service, decltype(a<const context&>().session_handles())>); }
namespace muster::xbox { static_assert(gives<sessions_service, decltype(a<const context&>().sessions())>); }
namespace muster::xbox { static_assert(gives<smartmatch_service, decltype(a<const context&>().smartmatch())>); }
namespace muster::xbox { static_assert(gives<statistics_service, decltype(a<const context&>().statistics())>); }
namespace muster::xbox { static_assert(gives<const muster::client &, decltype(a<const context&>().get_client())>); }
namespace muster::xbox { static_assert(gives<const credentials &, decltype(a<const context&>().get_credentials())>); }
namespace muster::xbox { static_assert(exists<achievement_id>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_state::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_state::not_started)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_state::in_progress)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_state::achieved)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_type::persistent)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_type::challenge)>); }
namespace muster::xbox { static_assert(exists<decltype(participation_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(participation_type::individual)>); }
namespace muster::xbox { static_assert(exists<decltype(participation_type::group)>); }
namespace muster::xbox { static_assert(exists<decltype(media_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(media_type::icon)>); }
namespace muster::xbox { static_assert(exists<decltype(media_type::art)>); }
namespace muster::xbox { static_assert(exists<decltype(reward_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(reward_type::gamerscore)>); }
namespace muster::xbox { static_assert(exists<decltype(reward_type::in_app)>); }
namespace muster::xbox { static_assert(exists<decltype(reward_type::art)>); }
namespace muster::xbox { static_assert(exists<achievement_requirement>); }
namespace muster::xbox { static_assert(gives<achievement_requirement, decltype(achievement_requirement())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const achievement_requirement&>().operator==(a<const achievement_requirement &>()))>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement_requirement::id)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement_requirement::current)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement_requirement::target)>); }
namespace muster::xbox { static_assert(exists<media_asset>); }
namespace muster::xbox { static_assert(gives<media_asset, decltype(media_asset())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(media_asset::name)>); }
namespace muster::xbox { static_assert(gives<open_enum<media_type>, decltype(media_asset::type)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(media_asset::url)>); }
namespace muster::xbox { static_assert(exists<achievement_reward>); }
namespace muster::xbox { static_assert(gives<achievement_reward, decltype(achievement_reward())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement_reward::name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement_reward::description)>); }
namespace muster::xbox { static_assert(gives<open_enum<reward_type>, decltype(achievement_reward::type)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement_reward::value)>); }
namespace muster::xbox { static_assert(gives<std::optional<media_asset>, decltype(achievement_reward::media)>); }
namespace muster::xbox { static_assert(exists<title_association>); }
namespace muster::xbox { static_assert(gives<title_association, decltype(title_association())>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(title_association::id)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(title_association::name)>); }
namespace muster::xbox { static_assert(exists<achievement>); }
namespace muster::xbox { static_assert(gives<achievement, decltype(achievement())>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(a<const achievement&>().gamerscore())>); }
namespace muster::xbox { static_assert(gives<achievement_id, decltype(achievement::id)>); }
namespace muster::xbox { static_assert(gives<scid, decltype(achievement::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement::name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement::description)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement::locked_description)>); }
namespace muster::xbox { static_assert(gives<std::vector<title_association>, decltype(achievement::titles)>); }
namespace muster::xbox { static_assert(gives<open_enum<achievement_state>, decltype(achievement::state)>); }
namespace muster::xbox { static_assert(gives<std::vector<achievement_requirement>, decltype(achievement::requirements)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(achievement::unlocked_at)>); }
namespace muster::xbox { static_assert(gives<open_enum<achievement_type>, decltype(achievement::type)>); }
namespace muster::xbox { static_assert(gives<open_enum<participation_type>, decltype(achievement::participation)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(achievement::available_from)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(achievement::available_until)>); }
namespace muster::xbox { static_assert(gives<std::vector<achievement_reward>, decltype(achievement::rewards)>); }
namespace muster::xbox { static_assert(gives<std::vector<media_asset>, decltype(achievement::media)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(achievement::platforms)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement::product_id)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(achievement::deeplink)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(achievement::is_secret)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(achievement::is_revoked)>); }
namespace muster::xbox { static_assert(exists<title_progress>); }
namespace muster::xbox { static_assert(gives<title_progress, decltype(title_progress())>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(title_progress::title)>); }
namespace muster::xbox { static_assert(gives<scid, decltype(title_progress::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(title_progress::name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(title_progress::platform)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(title_progress::earned_achievements)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(title_progress::current_gamerscore)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(title_progress::max_gamerscore)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(title_progress::last_unlock)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_order::unordered)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_order::title)>); }
namespace muster::xbox { static_assert(exists<decltype(achievement_order::unlock_time)>); }
namespace muster::xbox { static_assert(exists<achievement_query>); }
namespace muster::xbox { static_assert(gives<achievement_query, decltype(achievement_query())>); }
namespace muster::xbox { static_assert(gives<achievement_query, decltype(achievement_query(a<title_id>()))>); }
namespace muster::xbox { static_assert(gives<std::vector<title_id>, decltype(achievement_query::titles)>); }
namespace muster::xbox { static_assert(gives<std::optional<achievement_type>, decltype(achievement_query::type)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(achievement_query::unlocked_only)>); }
namespace muster::xbox { static_assert(gives<achievement_order, decltype(achievement_query::order)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(achievement_query::skip)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(achievement_query::page_size)>); }
namespace muster::xbox { static_assert(exists<achievements_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(achievements_service::host)>); }
namespace muster::xbox { static_assert(gives<achievements_service, decltype(achievements_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<stream<achievement>, decltype(a<const achievements_service&>().list(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<stream<achievement>, decltype(a<const achievements_service&>().list(a<xuid>(), a<const achievement_query &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<stream<title_progress>, decltype(a<const achievements_service&>().list_titles(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<stream<title_progress>, decltype(a<const achievements_service&>().list_titles(a<xuid>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<achievement>, decltype(a<const achievements_service&>().get(a<xuid>(), a<const scid &>(), a<const achievement_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<achievement>, decltype(a<const achievements_service&>().get(a<xuid>(), a<const scid &>(), a<const achievement_id &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const achievements_service&>().update(a<const scid &>(), a<title_id>(), a<const achievement_id &>(), a<int>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const achievements_service&>().update(a<const scid &>(), a<title_id>(), a<const achievement_id &>(), a<int>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<achievement_update>>, decltype(a<const achievements_service&>().watch(a<xuid>(), a<scid>(), a<title_id>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<achievement_update>>, decltype(a<const achievements_service&>().watch(a<xuid>(), a<scid>(), a<title_id>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<decltype(social_group::friends)>); }
namespace muster::xbox { static_assert(exists<decltype(social_group::favorites)>); }
namespace muster::xbox { static_assert(exists<decltype(statistic_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(statistic_type::integer)>); }
namespace muster::xbox { static_assert(exists<decltype(statistic_type::real)>); }
namespace muster::xbox { static_assert(exists<decltype(statistic_type::text)>); }
namespace muster::xbox { static_assert(exists<statistic>); }
namespace muster::xbox { static_assert(gives<statistic, decltype(statistic())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const statistic&>().operator==(a<const statistic &>()))>); }
namespace muster::xbox { static_assert(gives<std::optional<std::int64_t>, decltype(a<const statistic&>().as_integer())>); }
namespace muster::xbox { static_assert(gives<std::optional<double>, decltype(a<const statistic&>().as_real())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(statistic::name)>); }
namespace muster::xbox { static_assert(gives<open_enum<statistic_type>, decltype(statistic::type)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(statistic::value)>); }
namespace muster::xbox { static_assert(exists<user_statistics>); }
namespace muster::xbox { static_assert(gives<user_statistics, decltype(user_statistics())>); }
namespace muster::xbox { static_assert(gives<const statistic *, decltype(a<const user_statistics&>().find(a<std::string_view>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(user_statistics::user)>); }
namespace muster::xbox { static_assert(gives<std::vector<statistic>, decltype(user_statistics::statistics)>); }
namespace muster::xbox { static_assert(exists<statistic_write>); }
namespace muster::xbox { static_assert(exists<statistic_write::value_type>); }
namespace muster::xbox { static_assert(gives<statistic_write, decltype(statistic_write(a<std::string>(), a<std::optional<statistic_write::value_type>>()))>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(statistic_write::name)>); }
namespace muster::xbox { static_assert(gives<std::optional<statistic_write::value_type>, decltype(statistic_write::value)>); }
namespace muster::xbox { static_assert(exists<statistics_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(statistics_service::host)>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(statistics_service::write_host)>); }
namespace muster::xbox { static_assert(gives<statistics_service, decltype(statistics_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<user_statistics>, decltype(a<const statistics_service&>().get(a<xuid>(), a<const scid &>(), a<std::vector<std::string>>()))>); }
namespace muster::xbox { static_assert(gives<task<user_statistics>, decltype(a<const statistics_service&>().get(a<xuid>(), a<const scid &>(), a<std::vector<std::string>>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<user_statistics>>, decltype(a<const statistics_service&>().get_many(a<std::vector<xuid>>(), a<const scid &>(), a<std::vector<std::string>>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<user_statistics>>, decltype(a<const statistics_service&>().get_many(a<std::vector<xuid>>(), a<const scid &>(), a<std::vector<std::string>>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const statistics_service&>().update(a<const scid &>(), a<const std::vector<statistic_write> &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const statistics_service&>().update(a<const scid &>(), a<const std::vector<statistic_write> &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const statistics_service&>().replace_all(a<const scid &>(), a<const std::vector<statistic_write> &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const statistics_service&>().replace_all(a<const scid &>(), a<const std::vector<statistic_write> &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<statistic_update>>, decltype(a<const statistics_service&>().watch(a<xuid>(), a<scid>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<statistic_update>>, decltype(a<const statistics_service&>().watch(a<xuid>(), a<scid>(), a<std::string>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<decltype(leaderboard_source::title_managed)>); }
namespace muster::xbox { static_assert(exists<decltype(leaderboard_source::event_based)>); }
namespace muster::xbox { static_assert(exists<leaderboard_query>); }
namespace muster::xbox { static_assert(gives<leaderboard_query, decltype(leaderboard_query(a<scid>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(leaderboard_query::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_query::name)>); }
namespace muster::xbox { static_assert(gives<leaderboard_source, decltype(leaderboard_query::source)>); }
namespace muster::xbox { static_assert(gives<std::optional<social_group>, decltype(leaderboard_query::group)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(leaderboard_query::owner)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(leaderboard_query::ascending)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(leaderboard_query::page_size)>); }
namespace muster::xbox { static_assert(gives<std::optional<std::uint32_t>, decltype(leaderboard_query::start_rank)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(leaderboard_query::around_user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_query::continuation)>); }
namespace muster::xbox { static_assert(exists<leaderboard_column>); }
namespace muster::xbox { static_assert(gives<leaderboard_column, decltype(leaderboard_column())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_column::statistic_name)>); }
namespace muster::xbox { static_assert(gives<open_enum<statistic_type>, decltype(leaderboard_column::type)>); }
namespace muster::xbox { static_assert(exists<leaderboard_row>); }
namespace muster::xbox { static_assert(gives<leaderboard_row, decltype(leaderboard_row())>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(leaderboard_row::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_row::gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_row::modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_row::modern_gamertag_suffix)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_row::unique_modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(leaderboard_row::rank)>); }
namespace muster::xbox { static_assert(gives<std::optional<std::uint32_t>, decltype(leaderboard_row::global_rank)>); }
namespace muster::xbox { static_assert(gives<double, decltype(leaderboard_row::percentile)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(leaderboard_row::values)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_row::metadata)>); }
namespace muster::xbox { static_assert(exists<leaderboard_page>); }
namespace muster::xbox { static_assert(gives<leaderboard_page, decltype(leaderboard_page())>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(leaderboard_page::total_rows)>); }
namespace muster::xbox { static_assert(gives<std::vector<leaderboard_column>, decltype(leaderboard_page::columns)>); }
namespace muster::xbox { static_assert(gives<std::vector<leaderboard_row>, decltype(leaderboard_page::rows)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(leaderboard_page::continuation)>); }
namespace muster::xbox { static_assert(exists<leaderboards_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(leaderboards_service::host)>); }
namespace muster::xbox { static_assert(gives<leaderboards_service, decltype(leaderboards_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<leaderboard_page>, decltype(a<const leaderboards_service&>().get_page(a<const leaderboard_query &>()))>); }
namespace muster::xbox { static_assert(gives<task<leaderboard_page>, decltype(a<const leaderboards_service&>().get_page(a<const leaderboard_query &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<stream<leaderboard_row>, decltype(a<const leaderboards_service&>().list(a<leaderboard_query>()))>); }
namespace muster::xbox { static_assert(gives<stream<leaderboard_row>, decltype(a<const leaderboards_service&>().list(a<leaderboard_query>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<decltype(presence_state::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_state::online)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_state::away)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_state::offline)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::scarlett)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::xbox_one)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::xbox_360)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::windows_one_core)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::win32)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::pc)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::windows_8)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::web)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::ios)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::android)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::nintendo)>); }
namespace muster::xbox { static_assert(exists<decltype(device_type::playstation)>); }
namespace muster::xbox { static_assert(exists<decltype(title_placement::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(title_placement::full)>); }
namespace muster::xbox { static_assert(exists<decltype(title_placement::fill)>); }
namespace muster::xbox { static_assert(exists<decltype(title_placement::snapped)>); }
namespace muster::xbox { static_assert(exists<decltype(title_placement::background)>); }
namespace muster::xbox { static_assert(exists<decltype(title_state::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(title_state::active)>); }
namespace muster::xbox { static_assert(exists<decltype(title_state::inactive)>); }
namespace muster::xbox { static_assert(exists<decltype(title_state::last_seen)>); }
namespace muster::xbox { static_assert(exists<title_presence>); }
namespace muster::xbox { static_assert(gives<title_presence, decltype(title_presence())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const title_presence&>().operator==(a<const title_presence &>()))>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(title_presence::id)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(title_presence::name)>); }
namespace muster::xbox { static_assert(gives<open_enum<title_placement>, decltype(title_presence::placement)>); }
namespace muster::xbox { static_assert(gives<open_enum<title_state>, decltype(title_presence::state)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(title_presence::last_modified)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(title_presence::rich_presence)>); }
namespace muster::xbox { static_assert(exists<device_presence>); }
namespace muster::xbox { static_assert(gives<device_presence, decltype(device_presence())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const device_presence&>().operator==(a<const device_presence &>()))>); }
namespace muster::xbox { static_assert(gives<open_enum<device_type>, decltype(device_presence::type)>); }
namespace muster::xbox { static_assert(gives<std::vector<title_presence>, decltype(device_presence::titles)>); }
namespace muster::xbox { static_assert(exists<last_sighting>); }
namespace muster::xbox { static_assert(gives<last_sighting, decltype(last_sighting())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<last_sighting&>().operator==(a<const last_sighting &>()))>); }
namespace muster::xbox { static_assert(gives<open_enum<device_type>, decltype(last_sighting::device)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(last_sighting::title)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(last_sighting::title_name)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(last_sighting::time)>); }
namespace muster::xbox { static_assert(exists<presence_record>); }
namespace muster::xbox { static_assert(gives<presence_record, decltype(presence_record())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const presence_record&>().operator==(a<const presence_record &>()))>); }
namespace muster::xbox { static_assert(gives<const title_presence *, decltype(a<const presence_record&>().find_title(a<title_id>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(presence_record::user)>); }
namespace muster::xbox { static_assert(gives<open_enum<presence_state>, decltype(presence_record::state)>); }
namespace muster::xbox { static_assert(gives<std::vector<device_presence>, decltype(presence_record::devices)>); }
namespace muster::xbox { static_assert(gives<std::optional<last_sighting>, decltype(presence_record::last_seen)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_level::user)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_level::device)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_level::title)>); }
namespace muster::xbox { static_assert(exists<decltype(presence_level::all)>); }
namespace muster::xbox { static_assert(exists<presence_filter>); }
namespace muster::xbox { static_assert(gives<presence_filter, decltype(presence_filter())>); }
namespace muster::xbox { static_assert(gives<presence_level, decltype(presence_filter::level)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(presence_filter::online_only)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(presence_filter::broadcasting_only)>); }
namespace muster::xbox { static_assert(gives<std::vector<open_enum<device_type>>, decltype(presence_filter::devices)>); }
namespace muster::xbox { static_assert(gives<std::vector<title_id>, decltype(presence_filter::titles)>); }
namespace muster::xbox { static_assert(exists<rich_presence>); }
namespace muster::xbox { static_assert(gives<rich_presence, decltype(rich_presence(a<scid>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(rich_presence::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(rich_presence::id)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(rich_presence::parameters)>); }
namespace muster::xbox { static_assert(exists<title_activity>); }
namespace muster::xbox { static_assert(gives<title_activity, decltype(title_activity())>); }
namespace muster::xbox { static_assert(gives<title_activity, decltype(title_activity(a<rich_presence>()))>); }
namespace muster::xbox { static_assert(gives<bool, decltype(title_activity::active)>); }
namespace muster::xbox { static_assert(gives<std::optional<rich_presence>, decltype(title_activity::rich)>); }
namespace muster::xbox { static_assert(exists<presence_lease>); }
namespace muster::xbox { static_assert(gives<std::optional<std::chrono::seconds>, decltype(presence_lease::renew_after)>); }
namespace muster::xbox { static_assert(exists<presence_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(presence_service::host)>); }
namespace muster::xbox { static_assert(gives<presence_service, decltype(presence_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<presence_record>, decltype(a<const presence_service&>().get(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<task<presence_record>, decltype(a<const presence_service&>().get(a<xuid>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<presence_record>>, decltype(a<const presence_service&>().get_many(a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<presence_record>>, decltype(a<const presence_service&>().get_many(a<std::vector<xuid>>(), a<const presence_filter &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<presence_record>>, decltype(a<const presence_service&>().get_group(a<social_group>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<presence_record>>, decltype(a<const presence_service&>().get_group(a<social_group>(), a<const presence_filter &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<presence_lease>, decltype(a<const presence_service&>().set())>); }
namespace muster::xbox { static_assert(gives<task<presence_lease>, decltype(a<const presence_service&>().set(a<const title_activity &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const presence_service&>().clear())>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const presence_service&>().clear(a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<device_update>>, decltype(a<const presence_service&>().watch_devices(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<device_update>>, decltype(a<const presence_service&>().watch_devices(a<xuid>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<title_update>>, decltype(a<const presence_service&>().watch_title(a<xuid>(), a<title_id>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<title_update>>, decltype(a<const presence_service&>().watch_title(a<xuid>(), a<title_id>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<relationship>); }
namespace muster::xbox { static_assert(gives<relationship, decltype(relationship())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const relationship&>().operator==(a<const relationship &>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(relationship::user)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(relationship::is_friend)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(relationship::is_favorite)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(relationship::social_networks)>); }
namespace muster::xbox { static_assert(exists<decltype(relationship_view::friends)>); }
namespace muster::xbox { static_assert(exists<decltype(relationship_view::favorites)>); }
namespace muster::xbox { static_assert(exists<decltype(relationship_view::legacy_friends)>); }
namespace muster::xbox { static_assert(exists<relationship_query>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(relationship_query::owner)>); }
namespace muster::xbox { static_assert(gives<relationship_view, decltype(relationship_query::view)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(relationship_query::page_size)>); }
namespace muster::xbox { static_assert(exists<social_summary>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(social_summary::following_count)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(social_summary::follower_count)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(social_summary::followed_by_caller)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(social_summary::following_caller)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(social_summary::is_favorite)>); }
namespace muster::xbox { static_assert(exists<relationships_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(relationships_service::host)>); }
namespace muster::xbox { static_assert(gives<relationships_service, decltype(relationships_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<stream<relationship>, decltype(a<const relationships_service&>().list())>); }
namespace muster::xbox { static_assert(gives<stream<relationship>, decltype(a<const relationships_service&>().list(a<relationship_query>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<social_summary>, decltype(a<const relationships_service&>().get_summary(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<task<social_summary>, decltype(a<const relationships_service&>().get_summary(a<xuid>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<relationship_update>>, decltype(a<const relationships_service&>().watch())>); }
namespace muster::xbox { static_assert(gives<task<stream<relationship_update>>, decltype(a<const relationships_service&>().watch(a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<device_update>); }
namespace muster::xbox { static_assert(gives<device_update, decltype(device_update())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const device_update&>().online())>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(device_update::kind)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(device_update::user)>); }
namespace muster::xbox { static_assert(gives<std::vector<open_enum<device_type>>, decltype(device_update::devices)>); }
namespace muster::xbox { static_assert(gives<std::vector<open_enum<device_type>>, decltype(device_update::signed_in)>); }
namespace muster::xbox { static_assert(gives<std::vector<open_enum<device_type>>, decltype(device_update::signed_out)>); }
namespace muster::xbox { static_assert(exists<title_update>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(title_update::kind)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(title_update::user)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(title_update::title)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(title_update::running)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(title_update::changed)>); }
namespace muster::xbox { static_assert(exists<statistic_update>); }
namespace muster::xbox { static_assert(gives<statistic_update, decltype(statistic_update())>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(statistic_update::kind)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(statistic_update::user)>); }
namespace muster::xbox { static_assert(gives<std::optional<statistic>, decltype(statistic_update::current)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(statistic_update::changed)>); }
namespace muster::xbox { static_assert(exists<relationship_update>); }
namespace muster::xbox { static_assert(gives<relationship_update, decltype(relationship_update())>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(relationship_update::kind)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(relationship_update::friends)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(relationship_update::added)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(relationship_update::removed)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(relationship_update::changed)>); }
namespace muster::xbox { static_assert(gives<std::optional<std::uint32_t>, decltype(relationship_update::incoming_requests)>); }
namespace muster::xbox { static_assert(exists<achievement_progress>); }
namespace muster::xbox { static_assert(gives<achievement_progress, decltype(achievement_progress())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const achievement_progress&>().operator==(a<const achievement_progress &>()))>); }
namespace muster::xbox { static_assert(gives<achievement_id, decltype(achievement_progress::id)>); }
namespace muster::xbox { static_assert(gives<open_enum<achievement_state>, decltype(achievement_progress::state)>); }
namespace muster::xbox { static_assert(gives<std::vector<achievement_requirement>, decltype(achievement_progress::requirements)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(achievement_progress::unlocked_at)>); }
namespace muster::xbox { static_assert(exists<achievement_update>); }
namespace muster::xbox { static_assert(gives<achievement_update, decltype(achievement_update())>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(achievement_update::kind)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(achievement_update::user)>); }
namespace muster::xbox { static_assert(gives<std::vector<achievement_progress>, decltype(achievement_update::achievements)>); }
namespace muster::xbox { static_assert(gives<std::vector<achievement_progress>, decltype(achievement_update::changed)>); }
namespace muster::xbox { static_assert(exists<session_reference>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(session_reference())>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(session_reference(a<scid>(), a<std::string>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const session_reference&>().operator==(a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(session_reference::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_reference::template_name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_reference::name)>); }
namespace muster::xbox { static_assert(exists<device_token>); }
namespace muster::xbox { static_assert(exists<decltype(session_visibility::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(session_visibility::open)>); }
namespace muster::xbox { static_assert(exists<decltype(session_visibility::visible)>); }
namespace muster::xbox { static_assert(exists<decltype(session_visibility::members_only)>); }
namespace muster::xbox { static_assert(exists<decltype(session_restriction::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(session_restriction::none)>); }
namespace muster::xbox { static_assert(exists<decltype(session_restriction::local)>); }
namespace muster::xbox { static_assert(exists<decltype(session_restriction::followed)>); }
namespace muster::xbox { static_assert(exists<decltype(member_status::reserved)>); }
namespace muster::xbox { static_assert(exists<decltype(member_status::inactive)>); }
namespace muster::xbox { static_assert(exists<decltype(member_status::ready)>); }
namespace muster::xbox { static_assert(exists<decltype(member_status::active)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::timeout)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::latency)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::bandwidth_down)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::bandwidth_up)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::network)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::group)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_failure::episode)>); }
namespace muster::xbox { static_assert(exists<session_member>); }
namespace muster::xbox { static_assert(gives<session_member, decltype(session_member())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const session_member&>().operator==(a<const session_member &>()))>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_member::index)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(session_member::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_member::gamertag)>); }
namespace muster::xbox { static_assert(gives<member_status, decltype(session_member::status)>); }
namespace muster::xbox { static_assert(gives<device_token, decltype(session_member::device)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_member::address)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(session_member::active_title)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session_member::joined_at)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_member::initialization_episode)>); }
namespace muster::xbox { static_assert(gives<std::optional<open_enum<initialization_failure>>, decltype(session_member::failure)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(session_member::constants)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(session_member::properties)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_stage::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_stage::joining)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_stage::measuring)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_stage::evaluating)>); }
namespace muster::xbox { static_assert(exists<decltype(initialization_stage::failed)>); }
namespace muster::xbox { static_assert(exists<session_initialization>); }
namespace muster::xbox { static_assert(gives<session_initialization, decltype(session_initialization())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<session_initialization&>().operator==(a<const session_initialization &>()))>); }
namespace muster::xbox { static_assert(gives<open_enum<initialization_stage>, decltype(session_initialization::stage)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session_initialization::stage_started_at)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_initialization::episode)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaking_status::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaking_status::searching)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaking_status::found)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaking_status::expired)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaking_status::canceled)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaking_status::failed)>); }
namespace muster::xbox { static_assert(exists<matchmaking_progress>); }
namespace muster::xbox { static_assert(gives<matchmaking_progress, decltype(matchmaking_progress())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<matchmaking_progress&>().operator==(a<const matchmaking_progress &>()))>); }
namespace muster::xbox { static_assert(gives<open_enum<matchmaking_status>, decltype(matchmaking_progress::status)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(matchmaking_progress::details)>); }
namespace muster::xbox { static_assert(gives<std::chrono::seconds, decltype(matchmaking_progress::typical_wait)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_reference>, decltype(matchmaking_progress::target)>); }
namespace muster::xbox { static_assert(exists<session>); }
namespace muster::xbox { static_assert(gives<session, decltype(session())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const session&>().operator==(a<const session &>()))>); }
namespace muster::xbox { static_assert(gives<const session_member *, decltype(a<const session&>().find(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<const session_member *, decltype(a<const session&>().host_member())>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(session::reference)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session::etag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session::branch)>); }
namespace muster::xbox { static_assert(gives<std::uint64_t, decltype(session::change_number)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session::correlation_id)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session::started_at)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session::next_timer)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session::max_members)>); }
namespace muster::xbox { static_assert(gives<open_enum<session_visibility>, decltype(session::visibility)>); }
namespace muster::xbox { static_assert(gives<open_enum<session_restriction>, decltype(session::join_restriction)>); }
namespace muster::xbox { static_assert(gives<open_enum<session_restriction>, decltype(session::read_restriction)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session::closed)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session::locked)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(session::keywords)>); }
namespace muster::xbox { static_assert(gives<device_token, decltype(session::host)>); }
namespace muster::xbox { static_assert(gives<std::vector<device_token>, decltype(session::host_candidates)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_initialization>, decltype(session::initializing)>); }
namespace muster::xbox { static_assert(gives<std::optional<matchmaking_progress>, decltype(session::matchmaking)>); }
namespace muster::xbox { static_assert(gives<std::vector<session_member>, decltype(session::members)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session::next_index)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(session::constants)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(session::properties)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(session::document)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(is_newer(a<const session &>(), a<const session &>()))>); }
namespace muster::xbox { static_assert(exists<member_changes>); }
namespace muster::xbox { static_assert(gives<member_changes, decltype(member_changes())>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(member_changes::user)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(member_changes::status)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(member_changes::address)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(member_changes::initialization)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(member_changes::properties)>); }
namespace muster::xbox { static_assert(exists<session_changes>); }
namespace muster::xbox { static_assert(gives<session_changes, decltype(session_changes())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const session_changes&>().empty())>); }
namespace muster::xbox { static_assert(gives<std::vector<session_member>, decltype(session_changes::added)>); }
namespace muster::xbox { static_assert(gives<std::vector<session_member>, decltype(session_changes::removed)>); }
namespace muster::xbox { static_assert(gives<std::vector<member_changes>, decltype(session_changes::members)>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(session_changes::properties)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_changes::host)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_changes::joinability)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_changes::initialization)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_changes::matchmaking)>); }
namespace muster::xbox { static_assert(gives<session_changes, decltype(compare(a<const session &>(), a<const session &>()))>); }
namespace muster::xbox { static_assert(exists<handle_id>); }
namespace muster::xbox { static_assert(exists<decltype(handle_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(handle_type::activity)>); }
namespace muster::xbox { static_assert(exists<decltype(handle_type::invite)>); }
namespace muster::xbox { static_assert(exists<decltype(handle_type::transfer)>); }
namespace muster::xbox { static_assert(exists<decltype(handle_type::search)>); }
namespace muster::xbox { static_assert(exists<search_attributes>); }
namespace muster::xbox { static_assert(gives<search_attributes, decltype(search_attributes())>); }
namespace muster::xbox { static_assert(gives<std::vector<std::string>, decltype(search_attributes::tags)>); }
namespace muster::xbox { static_assert(gives<std::map<std::string, std::string>, decltype(search_attributes::strings)>); }
namespace muster::xbox { static_assert(gives<std::map<std::string, double>, decltype(search_attributes::numbers)>); }
namespace muster::xbox { static_assert(exists<session_outline>); }
namespace muster::xbox { static_assert(gives<session_outline, decltype(session_outline())>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_outline::members)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_outline::max_members)>); }
namespace muster::xbox { static_assert(gives<open_enum<session_visibility>, decltype(session_outline::visibility)>); }
namespace muster::xbox { static_assert(gives<open_enum<session_restriction>, decltype(session_outline::join_restriction)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_outline::closed)>); }
namespace muster::xbox { static_assert(exists<session_handle>); }
namespace muster::xbox { static_assert(gives<session_handle, decltype(session_handle())>); }
namespace muster::xbox { static_assert(gives<handle_id, decltype(session_handle::id)>); }
namespace muster::xbox { static_assert(gives<open_enum<handle_type>, decltype(session_handle::type)>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(session_handle::target)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(session_handle::owner)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(session_handle::title)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session_handle::created_at)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(session_handle::sender)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(session_handle::invited)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session_handle::expires_at)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_handle::context)>); }
namespace muster::xbox { static_assert(gives<search_attributes, decltype(session_handle::attributes)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_outline>, decltype(session_handle::outline)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(session_handle::session_properties)>); }
namespace muster::xbox { static_assert(exists<invitation>); }
namespace muster::xbox { static_assert(gives<invitation, decltype(invitation(a<session_reference>(), a<xuid>(), a<title_id>()))>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(invitation::target)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(invitation::invited)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(invitation::title)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(invitation::context)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(invitation::context_string_id)>); }
namespace muster::xbox { static_assert(exists<invite_update>); }
namespace muster::xbox { static_assert(gives<invite_update, decltype(invite_update())>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(invite_update::kind)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_handle>, decltype(invite_update::invite)>); }
namespace muster::xbox { static_assert(exists<session_search>); }
namespace muster::xbox { static_assert(gives<session_search, decltype(session_search(a<scid>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(session_search::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_search::template_name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_search::filter)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_search::order_by)>); }
namespace muster::xbox { static_assert(exists<session_handles_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(session_handles_service::host)>); }
namespace muster::xbox { static_assert(gives<session_handles_service, decltype(session_handles_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().get(a<const handle_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().get(a<const handle_id &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const session_handles_service&>().remove(a<const handle_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const session_handles_service&>().remove(a<const handle_id &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const session_handles_service&>().set_activity(a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const session_handles_service&>().set_activity(a<const session_reference &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_handle>>, decltype(a<const session_handles_service&>().get_activities(a<const scid &>(), a<const std::vector<xuid> &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_handle>>, decltype(a<const session_handles_service&>().get_activities(a<const scid &>(), a<const std::vector<xuid> &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_handle>>, decltype(a<const session_handles_service&>().get_friends_activities(a<const scid &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_handle>>, decltype(a<const session_handles_service&>().get_friends_activities(a<const scid &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().invite(a<const invitation &>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().invite(a<const invitation &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<invite_update>>, decltype(a<const session_handles_service&>().watch_invites(a<title_id>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<invite_update>>, decltype(a<const session_handles_service&>().watch_invites(a<title_id>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().create_transfer(a<const session_reference &>(), a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().create_transfer(a<const session_reference &>(), a<const session_reference &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().create_search(a<const session_reference &>(), a<const search_attributes &>()))>); }
namespace muster::xbox { static_assert(gives<task<session_handle>, decltype(a<const session_handles_service&>().create_search(a<const session_reference &>(), a<const search_attributes &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_handle>>, decltype(a<const session_handles_service&>().search(a<const session_search &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_handle>>, decltype(a<const session_handles_service&>().search(a<const session_search &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<decltype(session_kind::lobby)>); }
namespace muster::xbox { static_assert(exists<decltype(session_kind::game)>); }
namespace muster::xbox { static_assert(exists<decltype(joinability::friends)>); }
namespace muster::xbox { static_assert(exists<decltype(joinability::invite_only)>); }
namespace muster::xbox { static_assert(exists<decltype(joinability::between_games)>); }
namespace muster::xbox { static_assert(exists<decltype(joinability::closed)>); }
namespace muster::xbox { static_assert(exists<multiplayer_member>); }
namespace muster::xbox { static_assert(gives<multiplayer_member, decltype(multiplayer_member())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const multiplayer_member&>().operator==(a<const multiplayer_member &>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(multiplayer_member::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(multiplayer_member::gamertag)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(multiplayer_member::local)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(multiplayer_member::active)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(multiplayer_member::connection_address)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(multiplayer_member::team)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(multiplayer_member::properties)>); }
namespace muster::xbox { static_assert(exists<multiplayer_session>); }
namespace muster::xbox { static_assert(gives<multiplayer_session, decltype(multiplayer_session())>); }
namespace muster::xbox { static_assert(gives<const multiplayer_member *, decltype(a<const multiplayer_session&>().find(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(multiplayer_session::reference)>); }
namespace muster::xbox { static_assert(gives<std::vector<multiplayer_member>, decltype(multiplayer_session::members)>); }
namespace muster::xbox { static_assert(gives<std::size_t, decltype(multiplayer_session::max_members)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(multiplayer_session::host)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(multiplayer_session::properties)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(multiplayer_session::stale)>); }
namespace muster::xbox { static_assert(gives<xbox::joinability, decltype(multiplayer_session::joinability)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(multiplayer_session::has_game)>); }
namespace muster::xbox { static_assert(gives<std::optional<playfab::match>, decltype(multiplayer_session::playfab_match)>); }
namespace muster::xbox { static_assert(exists<decltype(search_stage::idle)>); }
namespace muster::xbox { static_assert(exists<decltype(search_stage::searching)>); }
namespace muster::xbox { static_assert(exists<decltype(search_stage::joining)>); }
namespace muster::xbox { static_assert(exists<decltype(search_stage::measuring)>); }
namespace muster::xbox { static_assert(exists<flow_id>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::session_joined)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::session_left)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::members_joined)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::members_left)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::members_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::properties_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::host_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::went_stale)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::recovered)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::joinability_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::game_available)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::search_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::invite_received)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::flow_completed)>); }
namespace muster::xbox { static_assert(exists<decltype(multiplayer_event_type::setback)>); }
namespace muster::xbox { static_assert(gives<std::string_view, decltype(to_string(a<multiplayer_event_type>()))>); }
namespace muster::xbox { static_assert(exists<multiplayer_event>); }
namespace muster::xbox { static_assert(gives<multiplayer_event, decltype(multiplayer_event())>); }
namespace muster::xbox { static_assert(gives<multiplayer_event_type, decltype(multiplayer_event::type)>); }
namespace muster::xbox { static_assert(gives<session_kind, decltype(multiplayer_event::session)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(multiplayer_event::users)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_handle>, decltype(multiplayer_event::invite)>); }
namespace muster::xbox { static_assert(gives<flow_id, decltype(multiplayer_event::flow)>); }
namespace muster::xbox { static_assert(gives<std::optional<error>, decltype(multiplayer_event::cause)>); }
namespace muster::xbox { static_assert(exists<qos_peer>); }
namespace muster::xbox { static_assert(gives<qos_peer, decltype(qos_peer())>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(qos_peer::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(qos_peer::connection_address)>); }
namespace muster::xbox { static_assert(gives<std::optional<std::chrono::milliseconds>, decltype(qos_peer::latency)>); }
namespace muster::xbox { static_assert(gives<std::uint64_t, decltype(qos_peer::kbps_down)>); }
namespace muster::xbox { static_assert(gives<std::uint64_t, decltype(qos_peer::kbps_up)>); }
namespace muster::xbox { static_assert(exists<qos_probe>); }
namespace muster::xbox { static_assert(exists<multiplayer_options>); }
namespace muster::xbox { static_assert(gives<multiplayer_options, decltype(multiplayer_options(a<scid>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(multiplayer_options::config)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(multiplayer_options::title)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(multiplayer_options::lobby_template)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(multiplayer_options::game_template)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(multiplayer_options::elect_host)>); }
namespace muster::xbox { static_assert(gives<duration, decltype(multiplayer_options::creator_timeout)>); }
namespace muster::xbox { static_assert(gives<qos_probe, decltype(multiplayer_options::measure)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaker::smartmatch)>); }
namespace muster::xbox { static_assert(exists<decltype(matchmaker::playfab)>); }
namespace muster::xbox { static_assert(exists<match_request>); }
namespace muster::xbox { static_assert(gives<match_request, decltype(match_request(a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<match_request, decltype(match_request(a<std::string>(), a<matchmaker>()))>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(match_request::pool)>); }
namespace muster::xbox { static_assert(gives<matchmaker, decltype(match_request::through)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(match_request::attributes)>); }
namespace muster::xbox { static_assert(gives<std::chrono::seconds, decltype(match_request::give_up_after)>); }
namespace muster::xbox { static_assert(exists<property_edit>); }
namespace muster::xbox { static_assert(exists<multiplayer_manager>); }
namespace muster::xbox { static_assert(gives<const std::size_t, decltype(multiplayer_manager::flow_limit)>); }
namespace muster::xbox { static_assert(gives<multiplayer_manager, decltype(multiplayer_manager(a<client>(), a<multiplayer_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().add_local_user(a<const context &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().add_local_user(a<const context &>(), a<const std::optional<playfab::matchmaking> &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().remove_local_user(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<task<multiplayer_session>, decltype(a<const multiplayer_manager&>().create_lobby())>); }
namespace muster::xbox { static_assert(gives<task<multiplayer_session>, decltype(a<const multiplayer_manager&>().join_lobby(a<handle_id>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().leave_lobby())>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().invite(a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().set_joinability(a<joinability>()))>); }
namespace muster::xbox { static_assert(gives<task<multiplayer_session>, decltype(a<const multiplayer_manager&>().join_game())>); }
namespace muster::xbox { static_assert(gives<task<multiplayer_session>, decltype(a<const multiplayer_manager&>().join_game(a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<task<multiplayer_session>, decltype(a<const multiplayer_manager&>().join_game(a<std::string>(), a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().leave_game())>); }
namespace muster::xbox { static_assert(gives<task<multiplayer_session>, decltype(a<const multiplayer_manager&>().find_match(a<match_request>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().cancel_match())>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().set_auto_fill(a<std::optional<match_request>>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().set_properties(a<session_kind>(), a<boost::json::object>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().update_properties(a<session_kind>(), a<property_edit>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().set_member_properties(a<xuid>(), a<boost::json::object>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().set_connection_address(a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const multiplayer_manager&>().set_host(a<session_kind>(), a<xuid>(), a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<flow_id, decltype(a<const multiplayer_manager&>().start(a<task<void>>()))>); }
namespace muster::xbox { static_assert(gives<flow_id, decltype(a<const multiplayer_manager&>().start(a<task<multiplayer_session>>()))>); }
namespace muster::xbox { static_assert(gives<std::span<const multiplayer_event>, decltype(a<const multiplayer_manager&>().do_work())>); }
namespace muster::xbox { static_assert(gives<task<std::vector<multiplayer_event>>, decltype(a<const multiplayer_manager&>().next_events())>); }
namespace muster::xbox { static_assert(gives<const multiplayer_session *, decltype(a<const multiplayer_manager&>().lobby())>); }
namespace muster::xbox { static_assert(gives<const multiplayer_session *, decltype(a<const multiplayer_manager&>().game())>); }
namespace muster::xbox { static_assert(gives<search_stage, decltype(a<const multiplayer_manager&>().search())>); }
namespace muster::xbox { static_assert(exists<presence_detail>); }
namespace muster::xbox { static_assert(gives<presence_detail, decltype(presence_detail())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const presence_detail&>().operator==(a<const presence_detail &>()))>); }
namespace muster::xbox { static_assert(gives<open_enum<device_type>, decltype(presence_detail::device)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(presence_detail::title)>); }
namespace muster::xbox { static_assert(gives<open_enum<title_state>, decltype(presence_detail::state)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(presence_detail::presence_text)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(presence_detail::rich_presence_text)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(presence_detail::is_primary)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(presence_detail::is_game)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(presence_detail::is_broadcasting)>); }
namespace muster::xbox { static_assert(exists<color_scheme>); }
namespace muster::xbox { static_assert(gives<color_scheme, decltype(color_scheme())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const color_scheme&>().operator==(a<const color_scheme &>()))>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(color_scheme::primary)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(color_scheme::secondary)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(color_scheme::tertiary)>); }
namespace muster::xbox { static_assert(exists<person>); }
namespace muster::xbox { static_assert(gives<person, decltype(person())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const person&>().operator==(a<const person &>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(person::user)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(person::is_friend)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(person::is_favorite)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(person::is_followed_by_caller)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(person::is_following_caller)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::modern_gamertag_suffix)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::unique_modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::display_name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::real_name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::picture_url)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(person::use_avatar)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(person::gamerscore)>); }
namespace muster::xbox { static_assert(gives<open_enum<presence_state>, decltype(person::state)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(person::presence_text)>); }
namespace muster::xbox { static_assert(gives<std::vector<presence_detail>, decltype(person::presence_details)>); }
namespace muster::xbox { static_assert(gives<std::optional<color_scheme>, decltype(person::preferred_color)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(person::last_played)>); }
namespace muster::xbox { static_assert(exists<people_details>); }
namespace muster::xbox { static_assert(gives<bool, decltype(people_details::presence)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(people_details::preferred_color)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(people_details::title_history)>); }
namespace muster::xbox { static_assert(exists<decltype(people_list::friends)>); }
namespace muster::xbox { static_assert(exists<decltype(people_list::followed)>); }
namespace muster::xbox { static_assert(exists<decltype(people_list::followers)>); }
namespace muster::xbox { static_assert(exists<decltype(people_list::recommendations)>); }
namespace muster::xbox { static_assert(exists<people_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(people_service::host)>); }
namespace muster::xbox { static_assert(gives<people_service, decltype(people_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<person>>, decltype(a<const people_service&>().get_list())>); }
namespace muster::xbox { static_assert(gives<task<std::vector<person>>, decltype(a<const people_service&>().get_list(a<people_list>(), a<people_details>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<person>>, decltype(a<const people_service&>().get_many(a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<person>>, decltype(a<const people_service&>().get_many(a<std::vector<xuid>>(), a<people_details>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<decltype(permission::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::communicate_using_text)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::communicate_using_video)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::communicate_using_voice)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_profile)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_game_history)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_video_history)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_music_history)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_exercise_info)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_presence)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_video_status)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_music_status)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::view_target_user_created_content)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::play_multiplayer)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::broadcast_with_twitch)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::write_comment)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::share_item)>); }
namespace muster::xbox { static_assert(exists<decltype(permission::share_target_content_to_external_networks)>); }
namespace muster::xbox { static_assert(exists<decltype(anonymous_user::cross_network_user)>); }
namespace muster::xbox { static_assert(exists<decltype(anonymous_user::cross_network_friend)>); }
namespace muster::xbox { static_assert(exists<permission_target>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::not_allowed)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::missing_privilege)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::privilege_restricts_target)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::block_list_restricts_target)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::mute_list_restricts_target)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::privacy_setting_restricts_target)>); }
namespace muster::xbox { static_assert(exists<decltype(denial_reason::cross_network_user_must_be_friend)>); }
namespace muster::xbox { static_assert(exists<permission_denial>); }
namespace muster::xbox { static_assert(gives<permission_denial, decltype(permission_denial())>); }
namespace muster::xbox { static_assert(gives<open_enum<denial_reason>, decltype(permission_denial::reason)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(permission_denial::restricted_setting)>); }
namespace muster::xbox { static_assert(exists<permission_verdict>); }
namespace muster::xbox { static_assert(gives<permission_verdict, decltype(permission_verdict())>); }
namespace muster::xbox { static_assert(gives<permission_target, decltype(permission_verdict::target)>); }
namespace muster::xbox { static_assert(gives<open_enum<permission>, decltype(permission_verdict::asked)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(permission_verdict::allowed)>); }
namespace muster::xbox { static_assert(gives<std::vector<permission_denial>, decltype(permission_verdict::reasons)>); }
namespace muster::xbox { static_assert(exists<privacy_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(privacy_service::host)>); }
namespace muster::xbox { static_assert(gives<privacy_service, decltype(privacy_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<permission_verdict>, decltype(a<const privacy_service&>().check(a<const open_enum<permission> &>(), a<permission_target>()))>); }
namespace muster::xbox { static_assert(gives<task<permission_verdict>, decltype(a<const privacy_service&>().check(a<const open_enum<permission> &>(), a<permission_target>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<permission_verdict>>, decltype(a<const privacy_service&>().check_many(a<std::vector<open_enum<permission>>>(), a<std::vector<permission_target>>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<permission_verdict>>, decltype(a<const privacy_service&>().check_many(a<std::vector<open_enum<permission>>>(), a<std::vector<permission_target>>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<xuid>>, decltype(a<const privacy_service&>().get_avoid_list())>); }
namespace muster::xbox { static_assert(gives<task<std::vector<xuid>>, decltype(a<const privacy_service&>().get_avoid_list(a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<xuid>>, decltype(a<const privacy_service&>().get_mute_list())>); }
namespace muster::xbox { static_assert(gives<task<std::vector<xuid>>, decltype(a<const privacy_service&>().get_mute_list(a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<user_profile>); }
namespace muster::xbox { static_assert(gives<user_profile, decltype(user_profile())>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(user_profile::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::modern_gamertag_suffix)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::unique_modern_gamertag)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::game_display_name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::game_picture_url)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::app_display_name)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(user_profile::app_picture_url)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(user_profile::gamerscore)>); }
namespace muster::xbox { static_assert(gives<std::map<std::string, std::string>, decltype(user_profile::other_settings)>); }
namespace muster::xbox { static_assert(exists<profile_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(profile_service::host)>); }
namespace muster::xbox { static_assert(gives<profile_service, decltype(profile_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<user_profile>, decltype(a<const profile_service&>().get(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<task<user_profile>, decltype(a<const profile_service&>().get(a<xuid>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<user_profile>>, decltype(a<const profile_service&>().get_many(a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<user_profile>>, decltype(a<const profile_service&>().get_many(a<std::vector<xuid>>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<user_profile>, decltype(a<const profile_service&>().find(a<std::string_view>()))>); }
namespace muster::xbox { static_assert(gives<task<user_profile>, decltype(a<const profile_service&>().find(a<std::string_view>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<user_profile>>, decltype(a<const profile_service&>().get_group(a<social_group>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<user_profile>>, decltype(a<const profile_service&>().get_group(a<social_group>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::unknown)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_kills_teammates)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_cheater)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_tampering)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_quitter)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_kicked)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_idler)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_unsporting)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_leaderboard_cheater)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_console_ban_request)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::fair_play_user_ban_request)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_inappropriate_video)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_abusive_voice)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_phishing)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_picture_message)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_spam)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_text_message)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::comms_voice_message)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::user_content_inappropriate_ugc)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::user_content_gamertag)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::user_content_personal_info)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::positive_skilled_player)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::positive_helpful_player)>); }
namespace muster::xbox { static_assert(exists<decltype(feedback_type::positive_high_quality_ugc)>); }
namespace muster::xbox { static_assert(exists<feedback>); }
namespace muster::xbox { static_assert(gives<feedback, decltype(feedback(a<xuid>(), a<open_enum<feedback_type>>()))>); }
namespace muster::xbox { static_assert(gives<feedback, decltype(feedback(a<xuid>(), a<open_enum<feedback_type>>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(feedback::target)>); }
namespace muster::xbox { static_assert(gives<open_enum<feedback_type>, decltype(feedback::type)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(feedback::reason)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_reference>, decltype(feedback::session)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(feedback::evidence_id)>); }
namespace muster::xbox { static_assert(exists<reputation_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(reputation_service::host)>); }
namespace muster::xbox { static_assert(gives<reputation_service, decltype(reputation_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const reputation_service&>().submit(a<const feedback &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const reputation_service&>().submit(a<const feedback &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const reputation_service&>().submit_many(a<const std::vector<feedback> &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const reputation_service&>().submit_many(a<const std::vector<feedback> &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<qos_measurement>); }
namespace muster::xbox { static_assert(gives<qos_measurement, decltype(qos_measurement(a<device_token>(), a<std::chrono::milliseconds>(), a<std::uint64_t>(), a<std::uint64_t>()))>); }
namespace muster::xbox { static_assert(gives<device_token, decltype(qos_measurement::peer)>); }
namespace muster::xbox { static_assert(gives<std::chrono::milliseconds, decltype(qos_measurement::latency)>); }
namespace muster::xbox { static_assert(gives<std::uint64_t, decltype(qos_measurement::kbps_down)>); }
namespace muster::xbox { static_assert(gives<std::uint64_t, decltype(qos_measurement::kbps_up)>); }
namespace muster::xbox { static_assert(exists<session_delta>); }
namespace muster::xbox { static_assert(gives<session_delta, decltype(session_delta())>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_max_members(a<std::uint32_t>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_visibility(a<session_visibility>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_initiators(a<const std::vector<xuid> &>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_constant(a<std::string_view>(), a<boost::json::value>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_property(a<std::string_view>(), a<boost::json::value>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_host(a<const device_token &>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_join_restriction(a<session_restriction>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_read_restriction(a<session_restriction>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_closed(a<bool>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_locked(a<bool>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_keywords(a<const std::vector<std::string> &>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().resubmit_matchmaking())>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_initialization_succeeded(a<bool>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().join())>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().join(a<bool>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().leave())>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_active(a<bool>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_address(a<std::string_view>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_member_constant(a<std::string_view>(), a<boost::json::value>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_member_property(a<std::string_view>(), a<boost::json::value>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().set_measurements(a<const std::vector<qos_measurement> &>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().reserve(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().reserve(a<xuid>(), a<boost::json::object>(), a<bool>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().remove_member(a<std::uint32_t>()))>); }
namespace muster::xbox { static_assert(gives<session_delta &, decltype(a<session_delta&>().merge(a<const boost::json::object &>()))>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const session_delta&>().empty())>); }
namespace muster::xbox { static_assert(gives<const boost::json::object &, decltype(a<const session_delta&>().json())>); }
namespace muster::xbox { static_assert(exists<decltype(write_mode::create_new)>); }
namespace muster::xbox { static_assert(exists<decltype(write_mode::update_existing)>); }
namespace muster::xbox { static_assert(exists<decltype(write_mode::update_or_create)>); }
namespace muster::xbox { static_assert(exists<session_edit>); }
namespace muster::xbox { static_assert(exists<decltype(session_end::gone)>); }
namespace muster::xbox { static_assert(exists<decltype(session_end::left)>); }
namespace muster::xbox { static_assert(exists<session_update>); }
namespace muster::xbox { static_assert(gives<session_update, decltype(session_update())>); }
namespace muster::xbox { static_assert(gives<rta::kind, decltype(session_update::kind)>); }
namespace muster::xbox { static_assert(gives<session, decltype(session_update::current)>); }
namespace muster::xbox { static_assert(gives<session_changes, decltype(session_update::changes)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_end>, decltype(session_update::end)>); }
namespace muster::xbox { static_assert(exists<joined_session>); }
namespace muster::xbox { static_assert(gives<joined_session, decltype(joined_session())>); }
namespace muster::xbox { static_assert(gives<session, decltype(joined_session::current)>); }
namespace muster::xbox { static_assert(gives<stream<session_update>, decltype(joined_session::updates)>); }
namespace muster::xbox { static_assert(exists<session_query>); }
namespace muster::xbox { static_assert(gives<session_query, decltype(session_query(a<scid>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(session_query::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_query::template_name)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(session_query::users)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_query::keyword)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_visibility>, decltype(session_query::visibility)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_query::include_private)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_query::include_reservations)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(session_query::include_inactive)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_query::max_results)>); }
namespace muster::xbox { static_assert(exists<session_listing>); }
namespace muster::xbox { static_assert(gives<session_listing, decltype(session_listing())>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(session_listing::reference)>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(session_listing::user)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(session_listing::status)>); }
namespace muster::xbox { static_assert(gives<open_enum<session_visibility>, decltype(session_listing::visibility)>); }
namespace muster::xbox { static_assert(gives<std::optional<timestamp>, decltype(session_listing::started_at)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(session_listing::accepted)>); }
namespace muster::xbox { static_assert(exists<sessions_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(sessions_service::host)>); }
namespace muster::xbox { static_assert(gives<sessions_service, decltype(sessions_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().get(a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().get(a<const session_reference &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().get(a<const handle_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().get(a<const handle_id &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_listing>>, decltype(a<const sessions_service&>().query(a<const session_query &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::vector<session_listing>>, decltype(a<const sessions_service&>().query(a<const session_query &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().write(a<const session_reference &>(), a<const session_delta &>(), a<write_mode>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().write(a<const session_reference &>(), a<const session_delta &>(), a<write_mode>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().write(a<const handle_id &>(), a<const session_delta &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().write(a<const handle_id &>(), a<const session_delta &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().write_synchronized(a<const session &>(), a<const session_delta &>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().write_synchronized(a<const session &>(), a<const session_delta &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().ensure_written(a<const session_reference &>(), a<const session_delta &>(), a<write_mode>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().ensure_written(a<const session_reference &>(), a<const session_delta &>(), a<write_mode>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().update_session(a<const session_reference &>(), a<session_edit>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().update_session(a<const session_reference &>(), a<session_edit>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().update_session(a<const session &>(), a<session_edit>()))>); }
namespace muster::xbox { static_assert(gives<task<std::optional<session>>, decltype(a<const sessions_service&>().update_session(a<const session &>(), a<session_edit>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<joined_session>, decltype(a<const sessions_service&>().join(a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<task<joined_session>, decltype(a<const sessions_service&>().join(a<const session_reference &>(), a<const session_delta &>(), a<write_mode>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<joined_session>, decltype(a<const sessions_service&>().join(a<const handle_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<joined_session>, decltype(a<const sessions_service&>().join(a<const handle_id &>(), a<const session_delta &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const sessions_service&>().leave(a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const sessions_service&>().leave(a<const session_reference &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<session_update>>, decltype(a<const sessions_service&>().watch(a<const session_reference &>()))>); }
namespace muster::xbox { static_assert(gives<task<stream<session_update>>, decltype(a<const sessions_service&>().watch(a<const session_reference &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<std::optional<session>, decltype(session_in_conflict(a<const session_reference &>(), a<const error &>()))>); }
namespace muster::xbox { static_assert(exists<decltype(sign_in_route::user)>); }
namespace muster::xbox { static_assert(exists<decltype(sign_in_route::title)>); }
namespace muster::xbox { static_assert(exists<sign_in_options>); }
namespace muster::xbox { static_assert(gives<sign_in_options, decltype(sign_in_options())>); }
namespace muster::xbox { static_assert(gives<sign_in_options, decltype(sign_in_options(a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<sign_in_options, decltype(sign_in_options(a<std::string>(), a<sign_in_route>()))>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(sign_in_options::client_id)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(sign_in_options::client_secret)>); }
namespace muster::xbox { static_assert(gives<sign_in_route, decltype(sign_in_options::route)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(sign_in_options::sandbox)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(sign_in_options::device_type)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(sign_in_options::device_version)>); }
namespace muster::xbox { static_assert(exists<account>); }
namespace muster::xbox { static_assert(gives<account, decltype(account())>); }
namespace muster::xbox { static_assert(gives<account, decltype(account(a<sign_in_options>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<result<account>, decltype(account::parse(a<std::string_view>()))>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(a<const account&>().serialize())>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(a<const account&>().user())>); }
namespace muster::xbox { static_assert(gives<const std::string &, decltype(a<const account&>().gamertag())>); }
namespace muster::xbox { static_assert(exists<device_code>); }
namespace muster::xbox { static_assert(gives<device_code, decltype(device_code())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(device_code::user_code)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(device_code::verification_uri)>); }
namespace muster::xbox { static_assert(gives<time_point, decltype(device_code::expires)>); }
namespace muster::xbox { static_assert(gives<sign_in_options, decltype(device_code::options)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(device_code::secret)>); }
namespace muster::xbox { static_assert(gives<duration, decltype(device_code::interval)>); }
namespace muster::xbox { static_assert(gives<task<device_code>, decltype(request_device_code(a<const client &>(), a<sign_in_options>()))>); }
namespace muster::xbox { static_assert(gives<task<device_code>, decltype(request_device_code(a<const client &>(), a<sign_in_options>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<account>, decltype(await_approval(a<const client &>(), a<device_code>()))>); }
namespace muster::xbox { static_assert(gives<task<account>, decltype(await_approval(a<const client &>(), a<device_code>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(account_credentials(a<const account &>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(account_credentials(a<const account &>(), a<std::function<void (const account &)>>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(save_sign_in(a<const client &>(), a<std::filesystem::path>(), a<const account &>()))>); }
namespace muster::xbox { static_assert(gives<result<credentials>, decltype(load_sign_in(a<const std::filesystem::path &>()))>); }
namespace muster::xbox { static_assert(exists<service_options>); }
namespace muster::xbox { static_assert(gives<service_options, decltype(service_options())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(service_options::certificate_pem)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(service_options::key_pem)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(service_options::key_password)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(service_options::sandbox)>); }
namespace muster::xbox { static_assert(exists<service_credentials>); }
namespace muster::xbox { static_assert(gives<service_credentials, decltype(service_credentials(a<service_options>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(a<const service_credentials&>().on_behalf_of(a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(a<const service_credentials&>().with_user_token(a<std::string>()))>); }
namespace muster::xbox { static_assert(exists<token_source>); }
namespace muster::xbox { static_assert(exists<token_source_options>); }
namespace muster::xbox { static_assert(gives<token_source_options, decltype(token_source_options())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(token_source_options::identity)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(token_source_options::sandbox)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(token_source_options::proof_key_pem)>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(from_token_source(a<token_source>()))>); }
namespace muster::xbox { static_assert(gives<credentials, decltype(from_token_source(a<token_source>(), a<token_source_options>()))>); }
namespace muster::xbox { static_assert(exists<match_ticket_id>); }
namespace muster::xbox { static_assert(exists<hopper>); }
namespace muster::xbox { static_assert(gives<hopper, decltype(hopper(a<scid>(), a<std::string>()))>); }
namespace muster::xbox { static_assert(gives<scid, decltype(hopper::config)>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(hopper::name)>); }
namespace muster::xbox { static_assert(exists<match_ticket_request>); }
namespace muster::xbox { static_assert(gives<match_ticket_request, decltype(match_ticket_request(a<hopper>(), a<session_reference>()))>); }
namespace muster::xbox { static_assert(gives<hopper, decltype(match_ticket_request::queue)>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(match_ticket_request::ticket_session)>); }
namespace muster::xbox { static_assert(gives<std::chrono::seconds, decltype(match_ticket_request::give_up_after)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(match_ticket_request::preserve_session)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(match_ticket_request::attributes)>); }
namespace muster::xbox { static_assert(exists<created_match_ticket>); }
namespace muster::xbox { static_assert(gives<created_match_ticket, decltype(created_match_ticket())>); }
namespace muster::xbox { static_assert(gives<match_ticket_id, decltype(created_match_ticket::id)>); }
namespace muster::xbox { static_assert(gives<std::chrono::seconds, decltype(created_match_ticket::typical_wait)>); }
namespace muster::xbox { static_assert(exists<match_ticket>); }
namespace muster::xbox { static_assert(gives<match_ticket, decltype(match_ticket())>); }
namespace muster::xbox { static_assert(gives<open_enum<matchmaking_status>, decltype(match_ticket::status)>); }
namespace muster::xbox { static_assert(gives<std::chrono::seconds, decltype(match_ticket::typical_wait)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(match_ticket::preserve_session)>); }
namespace muster::xbox { static_assert(gives<session_reference, decltype(match_ticket::ticket_session)>); }
namespace muster::xbox { static_assert(gives<std::optional<session_reference>, decltype(match_ticket::target)>); }
namespace muster::xbox { static_assert(gives<boost::json::object, decltype(match_ticket::attributes)>); }
namespace muster::xbox { static_assert(exists<hopper_statistics>); }
namespace muster::xbox { static_assert(gives<hopper_statistics, decltype(hopper_statistics())>); }
namespace muster::xbox { static_assert(gives<std::string, decltype(hopper_statistics::name)>); }
namespace muster::xbox { static_assert(gives<std::chrono::seconds, decltype(hopper_statistics::typical_wait)>); }
namespace muster::xbox { static_assert(gives<std::uint32_t, decltype(hopper_statistics::population)>); }
namespace muster::xbox { static_assert(exists<smartmatch_service>); }
namespace muster::xbox { static_assert(gives<const std::string_view, decltype(smartmatch_service::host)>); }
namespace muster::xbox { static_assert(gives<smartmatch_service, decltype(smartmatch_service(a<context>()))>); }
namespace muster::xbox { static_assert(gives<task<created_match_ticket>, decltype(a<const smartmatch_service&>().create_ticket(a<const match_ticket_request &>()))>); }
namespace muster::xbox { static_assert(gives<task<created_match_ticket>, decltype(a<const smartmatch_service&>().create_ticket(a<const match_ticket_request &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<created_match_ticket>, decltype(a<const smartmatch_service&>().ensure_ticket(a<const match_ticket_request &>()))>); }
namespace muster::xbox { static_assert(gives<task<created_match_ticket>, decltype(a<const smartmatch_service&>().ensure_ticket(a<const match_ticket_request &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<match_ticket>, decltype(a<const smartmatch_service&>().get_ticket(a<const hopper &>(), a<const match_ticket_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<match_ticket>, decltype(a<const smartmatch_service&>().get_ticket(a<const hopper &>(), a<const match_ticket_id &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const smartmatch_service&>().delete_ticket(a<const hopper &>(), a<const match_ticket_id &>()))>); }
namespace muster::xbox { static_assert(gives<task<void>, decltype(a<const smartmatch_service&>().delete_ticket(a<const hopper &>(), a<const match_ticket_id &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(gives<task<hopper_statistics>, decltype(a<const smartmatch_service&>().get_statistics(a<const hopper &>()))>); }
namespace muster::xbox { static_assert(gives<task<hopper_statistics>, decltype(a<const smartmatch_service&>().get_statistics(a<const hopper &>(), a<call_options>()))>); }
namespace muster::xbox { static_assert(exists<social_user>); }
namespace muster::xbox { static_assert(gives<social_user, decltype(social_user())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const social_user&>().operator==(a<const social_user &>()))>); }
namespace muster::xbox { static_assert(gives<presence_record, decltype(social_user::presence)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::all)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::all_online)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::all_offline)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::title_online)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::all_title)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::title_offline)>); }
namespace muster::xbox { static_assert(exists<decltype(group_filter::title_online_outside_title)>); }
namespace muster::xbox { static_assert(exists<social_options>); }
namespace muster::xbox { static_assert(gives<bool, decltype(social_options::title_history)>); }
namespace muster::xbox { static_assert(gives<bool, decltype(social_options::preferred_color)>); }
namespace muster::xbox { static_assert(gives<title_id, decltype(social_options::title)>); }
namespace muster::xbox { static_assert(gives<std::size_t, decltype(social_options::subscription_limit)>); }
namespace muster::xbox { static_assert(exists<user_group>); }
namespace muster::xbox { static_assert(gives<const std::size_t, decltype(user_group::list_limit)>); }
namespace muster::xbox { static_assert(gives<user_group, decltype(user_group())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const user_group&>().operator==(a<const user_group &>()))>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const user_group&>().is_loaded())>); }
namespace muster::xbox { static_assert(gives<std::span<const social_user *const>, decltype(a<const user_group&>().users())>); }
namespace muster::xbox { static_assert(gives<result<void>, decltype(a<const user_group&>().set_users(a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(exists<social_graph>); }
namespace muster::xbox { static_assert(gives<social_graph, decltype(social_graph())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const social_graph&>().operator==(a<const social_graph &>()))>); }
namespace muster::xbox { static_assert(gives<xuid, decltype(a<const social_graph&>().local_user())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const social_graph&>().is_loaded())>); }
namespace muster::xbox { static_assert(gives<bool, decltype(a<const social_graph&>().is_stale())>); }
namespace muster::xbox { static_assert(gives<const social_user *, decltype(a<const social_graph&>().find(a<xuid>()))>); }
namespace muster::xbox { static_assert(gives<result<user_group>, decltype(a<const social_graph&>().create_filter_group(a<social_group>()))>); }
namespace muster::xbox { static_assert(gives<result<user_group>, decltype(a<const social_graph&>().create_filter_group(a<social_group>(), a<group_filter>()))>); }
namespace muster::xbox { static_assert(gives<result<user_group>, decltype(a<const social_graph&>().create_list_group(a<std::vector<xuid>>()))>); }
namespace muster::xbox { static_assert(gives<void, decltype(a<const social_graph&>().set_rich_presence_polling(a<bool>()))>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::local_user_added)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::users_added)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::users_removed)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::presence_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::profiles_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::relationships_changed)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::group_loaded)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::group_updated)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::went_stale)>); }
namespace muster::xbox { static_assert(exists<decltype(social_event_type::recovered)>); }
namespace muster::xbox { static_assert(gives<std::string_view, decltype(to_string(a<social_event_type>()))>); }
namespace muster::xbox { static_assert(exists<social_event>); }
namespace muster::xbox { static_assert(gives<social_event, decltype(social_event())>); }
namespace muster::xbox { static_assert(gives<social_event_type, decltype(social_event::type)>); }
namespace muster::xbox { static_assert(gives<social_graph, decltype(social_event::graph)>); }
namespace muster::xbox { static_assert(gives<std::vector<xuid>, decltype(social_event::users)>); }
namespace muster::xbox { static_assert(gives<user_group, decltype(social_event::group)>); }
namespace muster::xbox { static_assert(gives<std::optional<error>, decltype(social_event::cause)>); }
namespace muster::xbox { static_assert(exists<social_manager>); }
namespace muster::xbox { static_assert(gives<const std::size_t, decltype(social_manager::changes_per_call)>); }
namespace muster::xbox { static_assert(gives<social_manager, decltype(social_manager(a<client>()))>); }
namespace muster::xbox { static_assert(gives<result<social_graph>, decltype(a<const social_manager&>().add_local_user(a<const context &>()))>); }
namespace muster::xbox { static_assert(gives<result<social_graph>, decltype(a<const social_manager&>().add_local_user(a<const context &>(), a<social_options>()))>); }
namespace muster::xbox { static_assert(gives<void, decltype(a<const social_manager&>().remove_local_user(a<const social_graph &>()))>); }
namespace muster::xbox { static_assert(gives<std::span<const social_event>, decltype(a<const social_manager&>().do_work())>); }
namespace muster::xbox { static_assert(gives<task<std::vector<social_event>>, decltype(a<const social_manager&>().next_events())>); }
namespace muster::playfab { static_assert(gives<std::vector<entity>, decltype(backfill_options::earlier_players)>); }
