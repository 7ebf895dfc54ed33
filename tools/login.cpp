#include <muster/xbox/sign_in.hpp>

#include "base/text.hpp"
#include "command.hpp"
#include "sign_in.hpp"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/json/object.hpp>
#include <boost/json/serialize.hpp>

#include <memory>

namespace muster::tool {
namespace {

struct login_request {
    login_request() = default;

    client_options client;
    xbox::sign_in_options application;
    bool as_title = false;
    bool json = false;
};

void show_code(const xbox::device_code& code, duration left, bool json) {
    if (json) {
        print_line(boost::json::serialize(boost::json::object{
            {"kind", "code"},
            {"user_code", code.user_code},
            {"verification_uri", code.verification_uri},
            {"expires_in", std::chrono::round<std::chrono::seconds>(left).count()}}));
    } else {
        print_line("Open " + detail::printable(code.verification_uri) + " and enter the code " +
                   detail::printable(code.user_code));
    }
}

void show_account(const xbox::account& who, const std::filesystem::path& file, bool json) {
    if (json) {
        print_line(boost::json::serialize(boost::json::object{{"kind", "signed_in"},
                                                              {"xuid", who.user().str()},
                                                              {"gamertag", who.gamertag()},
                                                              {"file", file.string()}}));
    } else {
        print_line("Signed in as " + detail::printable(who.gamertag()) + " (" + who.user().str() +
                   "), saved in " + file.string());
    }
}

task<void> log_in(client on, login_request asked, std::filesystem::path file) {
    const auto code = co_await xbox::request_device_code(on, asked.application);
    if (!code) {
        co_return code.error();
    }
    show_code(*code, code->expires - on.now(), asked.json);
    const auto who = co_await xbox::await_approval(on, *code);
    if (!who) {
        co_return who.error();
    }
    const auto saved = co_await xbox::save_sign_in(on, file, *who);
    if (saved) {
        show_account(*who, file, asked.json);
    }
    co_return saved;
}

exit_code run_login(login_request asked) {
    const auto file = sign_in_path();
    if (!file) {
        print_message("there is nowhere to keep the sign-in; set MUSTER_SIGN_IN_FILE or HOME");
        return exit_code::bad_usage;
    }
    // Better said now than after the person has gone through the browser.
    if (const auto old = saved_credentials(); !old) {
        print_message(old.error().message() + "; move it away to sign in afresh");
        return exit_code::bad_usage;
    }
    asked.application.route =
        asked.as_title ? xbox::sign_in_route::title : xbox::sign_in_route::user;
    asked.application.client_secret = environment("MUSTER_XBOX_CLIENT_SECRET").value_or("");

    boost::asio::io_context context;
    auto code = exit_code::success;
    boost::asio::co_spawn(context,
                          log_in(client(context.get_executor(), asked.client), asked, *file),
                          [&code](const std::exception_ptr& thrown, const result<void>& outcome) {
                              if (thrown) {
                                  std::rethrow_exception(thrown);
                              }
                              if (!outcome) {
                                  print_message(outcome.error().message());
                                  code = outcome.error().code() == errc::invalid_argument
                                             ? exit_code::bad_usage
                                             : exit_code::failure;
                              }
                          });
    context.run();
    if (code == exit_code::success && environment("MUSTER_XBOX_AUTHORIZATION")) {
        print_message("MUSTER_XBOX_AUTHORIZATION is set, and is used instead of this sign-in");
    }
    return code;
}

} // namespace

action define_login(CLI::App& command) {
    const auto asked = std::make_shared<login_request>();
    command.description("Sign in to Xbox with a device code, and keep the sign-in");
    command.footer("The sign-in goes to $MUSTER_SIGN_IN_FILE, or else to muster/sign-in.json under "
                   "$XDG_CONFIG_HOME or ~/.config.");
    command
        .add_option("--client-id", asked->application.client_id,
                    "Your Entra application's id or, with --title, an Xbox title's")
        ->type_name("ID")
        ->required();
    command.add_flag("--title", asked->as_title, "Make calls as the title that has this client id");
    command.add_option("--sandbox", asked->application.sandbox, "The sandbox to sign in to")
        ->type_name("NAME")
        ->capture_default_str();
    command.add_flag("--json", asked->json, "Print one JSON object per line");
    add_client_flags(command, asked->client);
    return [asked] { return run_login(*asked); };
}

} // namespace muster::tool
