// Signs in to Xbox with a device code, saves the sign-in, and makes a call from the saved file.
// On the emulator it then acts for a player as a publisher's service would, and shows a ban.
//
// Set MUSTER_XBOX_CLIENT_ID to your Entra application's id to sign in to the live service.

#include <muster/client.hpp>
#include <muster/emulator/server.hpp>
#include <muster/emulator/xbox_auth.hpp>
#include <muster/xbox/sign_in.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <iostream>

namespace {

namespace asio = boost::asio;
namespace xbox = muster::xbox;

muster::task<muster::http::response> read_own_profile(const muster::client& client,
                                                      const xbox::credentials& who) {
    muster::http::request request(
        "GET", "https://profile.xboxlive.com/users/me/profile/settings?settings=Gamertag");
    request.headers.add("x-xbl-contract-version", "2");
    return client.send(std::move(request), who);
}

// `value()` throws on failure, which keeps an example short.
asio::awaitable<void> as_a_person(muster::client client, xbox::sign_in_options application,
                                  std::filesystem::path file) {
    const auto code = co_await xbox::request_device_code(client, application);
    std::cout << "Open " << code.value().verification_uri << " and enter " << code->user_code
              << '\n'
              << std::flush;
    const auto account = co_await xbox::await_approval(client, *code);
    const auto saved = co_await xbox::save_sign_in(client, file, account.value());
    saved.value();
    std::cout << "Signed in as " << account->gamertag() << " (" << account->user() << ")\n";

    // A later run starts here. Tokens are fetched and renewed as calls need them.
    const auto credentials = xbox::load_sign_in(file).value();
    const auto profile = co_await read_own_profile(client, credentials);
    std::cout << "From the saved sign-in: " << profile.value().body << '\n';

    credentials.sign_out();
    const auto refused = co_await read_own_profile(client, credentials);
    if (refused || refused.error() != muster::condition::signed_out) {
        throw std::runtime_error("a call went on after signing out");
    }
    std::cout << "After signing out: " << refused.error() << '\n';
}

asio::awaitable<void> as_a_service(muster::client client, muster::emulator::server emulator) {
    const auto back_office = emulator.xbox_auth();
    xbox::service_options options;
    options.certificate_pem = back_office.partner().certificate_pem;
    options.key_pem = back_office.partner().key_pem;
    const xbox::service_credentials service(options);

    const auto player = emulator.xbox_users().at(1).xuid;
    const auto for_player = service.on_behalf_of(back_office.delegation_token(player).value());
    const auto profile = co_await read_own_profile(client, for_player);
    std::cout << "For a player, signed, after mutual TLS: " << profile.value().body << '\n';

    const auto cheat = emulator.xbox_users().at(2).xuid;
    back_office.refuse(cheat, 0x8015DC03);
    const auto for_cheat = service.on_behalf_of(back_office.delegation_token(cheat).value());
    const auto claims = co_await for_cheat.claims(client);
    if (claims || claims.error() != muster::condition::banned) {
        throw std::runtime_error("the ban went unnoticed");
    }
    std::cout << "For a banned player: " << claims.error() << '\n';
}

asio::awaitable<void> tour(asio::any_io_executor executor, std::filesystem::path file) {
    const char* const client_id = std::getenv("MUSTER_XBOX_CLIENT_ID");
    if (client_id != nullptr && *client_id != '\0') {
        co_await as_a_person(muster::client(executor), xbox::sign_in_options(client_id), file);
        co_return;
    }
    const auto emulator = muster::emulator::server::start(executor).value();
    const muster::client client(executor, emulator.client_options());
    std::cout << "The emulator approves the code by itself.\n";
    co_await as_a_person(client, xbox::sign_in_options("example"), file);
    co_await as_a_service(client, emulator);
}

} // namespace

int main() {
    auto folder = (std::filesystem::temp_directory_path() / "muster-XXXXXX").string();
    if (::mkdtemp(folder.data()) == nullptr) {
        std::cerr << "cannot make " << folder << '\n';
        return EXIT_FAILURE;
    }
    int status = EXIT_SUCCESS;
    try {
        asio::io_context context;
        asio::co_spawn(context, tour(context.get_executor(), folder + "/sign-in.json"),
                       [](const std::exception_ptr& thrown) {
                           if (thrown) {
                               std::rethrow_exception(thrown);
                           }
                       });
        context.run();
    } catch (const std::exception& failure) {
        std::cerr << failure.what() << '\n';
        status = EXIT_FAILURE;
    }
    std::filesystem::remove_all(folder);
    return status;
}
