#pragma once

#include "emulator/playfab/records.hpp"
#include "emulator/playfab/refusal.hpp"

namespace muster::emulator::playfab_title {

/// Who may make a call.
enum class access : std::uint8_t {
    open,   ///< No entity token: the call checks its own credentials.
    entity, ///< Anyone who is signed in.
    player,
    server, ///< The title or a game server.
    title,
};

/// One request to PlayFab, past the checks that all calls share.
struct api_call {
    world& shared;
    const request& asked;
    field body;
    /// An open call sets it once it knows.
    entity caller;
};

/// Gives the reply's `data`, or throws a `refusal` or a `bad_field`.
using call_handler = std::function<json::object(api_call&)>;

/// Serves `POST path` under the name of its last segment.
void serve_call(world& shared, std::string_view path, access who, call_handler answer);

struct queue_state;
/// The queue of the body's `QueueName`.
[[nodiscard]] queue_state& named_queue(const api_call& call);

/// The keys of a refusal that blames one field.
[[nodiscard]] json::object error_details(std::string_view key, std::string_view problem);
[[nodiscard]] reply refusal_reply(const request& asked, const refusal& why);

void serve_sign_in(world& shared);
void serve_objects(world& shared);
void serve_tickets(world& shared);
void serve_queues(world& shared);

} // namespace muster::emulator::playfab_title
