#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// A target takes any bytes. It returns whether they made sense to the code under test, and throws
// if that code breaks one of its promises.

namespace muster::fuzz {

/// Line 1 is a `Retry-After` and line 2 a `Date`. Each is also read as every other kind of time.
bool dates(std::string_view input);
/// Each line is a message on a socket with three subscriptions.
bool rta_messages(std::string_view input);
/// Each line is a record from PlayFab's hub.
bool signalr_records(std::string_view input);
/// Line 1 names an operation and a status. The rest is the body of its reply.
bool replies(std::string_view input);
/// Each line is a write to one emulated session, which the client then reads.
bool session_merge(std::string_view input);
bool queue_config(std::string_view input);
bool emulator_config(std::string_view input);
/// Read as each reply of a sign-in, and as a sign-in file.
bool sign_in(std::string_view input);
/// A trace in any format.
bool traces(std::string_view input);

struct target {
    /// Also its folder under seeds/.
    std::string_view name;
    bool (*run)(std::string_view input);
};

inline constexpr std::array<target, 9> targets{{
    {"dates", dates},
    {"rta_messages", rta_messages},
    {"signalr_records", signalr_records},
    {"replies", replies},
    {"session_merge", session_merge},
    {"queue_config", queue_config},
    {"emulator_config", emulator_config},
    {"sign_in", sign_in},
    {"traces", traces},
}};

inline void require(bool kept, std::string_view promise) {
    if (!kept) {
        throw std::logic_error("broken promise: " + std::string(promise));
    }
}

/// Never empty.
inline std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    for (auto end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
        lines.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    lines.push_back(text);
    return lines;
}

} // namespace muster::fuzz
