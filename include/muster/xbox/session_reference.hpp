#pragma once

#include <muster/xbox/ids.hpp>

#include <string>
#include <utility>

namespace muster::xbox {

/// Names a session. References compare without case, as they do in the service.
struct session_reference {
    session_reference() = default;
    session_reference(scid of, std::string session_template, std::string session_name)
        : config(std::move(of)), template_name(std::move(session_template)),
          name(std::move(session_name)) {}

    [[nodiscard]] bool operator==(const session_reference& other) const noexcept;

    scid config;
    std::string template_name;
    /// Under 100 characters; usually a GUID.
    std::string name;
};

} // namespace muster::xbox
