#pragma once

#include <muster/emulator/fault.hpp>
#include <muster/result.hpp>

#include "emulator/core/message.hpp"
#include "emulator/core/selector.hpp"

#include <optional>
#include <vector>

namespace muster::emulator {

/// What becomes of one request. The default is that it is served.
struct fate {
    enum class ending : std::uint8_t { reply, silence, reset };

    bool scripted = false;
    bool expires_tokens = false;
    duration request_delay{};
    bool served = true;
    duration reply_delay{};
    ending end = ending::reply;
    /// Sent in place of the service's own reply.
    std::optional<reply> substitute;
    /// Changes to whichever reply is sent.
    std::optional<std::string> body;
    http::headers headers;
};

/// The faults that are waiting for their requests.
struct fault_script {
    /// Fails if the fault cannot be acted out.
    [[nodiscard]] result<void> add(selector picked, const fault& what, time_point now);
    void clear() { entries_.clear(); }
    void clear(const selector& picked);
    [[nodiscard]] fate decide(const request_label& label, const request& asked, time_point now);

private:
    struct entry {
        selector picked;
        /// Its counts go down as it is used.
        fault what;
        time_point until;
    };

    [[nodiscard]] static fate act_out(const fault& what, const request_label& label,
                                      const request& asked);
    [[nodiscard]] static reply refusal(const fault& what, const request_label& label,
                                       const request& asked);

    std::vector<entry> entries_;
};

} // namespace muster::emulator
