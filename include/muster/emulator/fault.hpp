#pragma once

#include <muster/http.hpp>
#include <muster/time.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace muster::emulator {

struct fault_script;

/// Something for the emulator to get wrong; see `server::inject`. Start with one of the static
/// functions and refine it: `fault::status(503).retry_after(5s).skip(1).times(2)`.
class fault {
public:
    /// Answers with this status and the body that the service would send with it. The request has
    /// no effect. On `rta.subscribe` and `rta.unsubscribe` it is an RTA status, such as 1001.
    [[nodiscard]] static fault status(int code);
    /// Serves the request at once and holds the reply, which is stale when it arrives.
    [[nodiscard]] static fault delay(duration length);
    /// Holds the request and then serves it, even if the caller has given up by then.
    [[nodiscard]] static fault late_effect(duration length);
    /// Takes the request and never answers. It has no effect.
    [[nodiscard]] static fault silence();
    /// Takes the request and breaks the connection.
    [[nodiscard]] static fault reset_before_effect();
    /// Serves the request and breaks the connection in place of the reply.
    [[nodiscard]] static fault reset_after_effect();
    /// Does `server::expire_tokens`, and refuses the request as the service refuses an old token.
    [[nodiscard]] static fault expired_token();

    /// Adds `Retry-After`, and the same in PlayFab's body.
    [[nodiscard]] fault retry_after(std::chrono::seconds wait) const;
    /// Replaces the reply's body.
    [[nodiscard]] fault body(std::string text) const;
    [[nodiscard]] fault header(std::string name, std::string value) const;
    /// Names the failure in the body: PlayFab's `error` and `errorCode`.
    [[nodiscard]] fault service_error(std::string name, std::int64_t number) const;
    /// Holds the reply or the reset this long.
    [[nodiscard]] fault after(duration length) const;
    /// Serves the request first, so that a status or a silence hides a write that landed.
    [[nodiscard]] fault after_effect() const;

    /// Lets this many matching requests pass first. Default: none.
    [[nodiscard]] fault skip(std::size_t requests) const;
    /// Strikes this many requests. Default: one.
    [[nodiscard]] fault times(std::size_t requests) const;
    /// Strikes every request until it is cleared.
    [[nodiscard]] fault always() const;
    /// Strikes every request for this long after it is injected.
    [[nodiscard]] fault lasting(duration length) const;

private:
    friend struct fault_script;
    enum class kind : std::uint8_t { serve, status, silence, reset, expired_token };

    explicit fault(kind what) : kind_(what) {}

    kind kind_;
    bool takes_effect_ = false;
    int status_ = 0;
    std::optional<std::chrono::seconds> retry_after_;
    std::optional<std::string> body_;
    http::headers headers_;
    std::string error_name_;
    std::int64_t error_number_ = 0;
    duration request_delay_{};
    duration reply_delay_{};
    std::size_t skip_ = 0;
    std::size_t times_ = 1;
    std::optional<duration> lasting_;
};

} // namespace muster::emulator
