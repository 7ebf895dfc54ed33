#pragma once

#include "support/child_process.hpp"
#include "support/temp_dir.hpp"

#include <cstdint>
#include <optional>
#include <string>

namespace muster::test {

/// A real nginx on loopback, with TLS 1.3, HTTP/2 and a certificate from the trusted authority.
class nginx {
public:
    [[nodiscard]] static bool installed() { return find_program("nginx").has_value(); }

    /// Lines for the `http` block and for the `server` block. Throws if it does not start.
    nginx(const std::string& http_lines, const std::string& server_lines);

    [[nodiscard]] std::string url(const std::string& path = "/") const {
        return "https://127.0.0.1:" + std::to_string(port_) + path;
    }
    /// Relative paths in the configuration start here.
    [[nodiscard]] const std::filesystem::path& folder() const noexcept { return folder_.path(); }
    void reload() const { process_->signal(SIGHUP); }
    /// Lets the workers finish, so that the logs are whole.
    void stop();

private:
    temp_dir folder_;
    std::uint16_t port_ = free_port();
    std::optional<child_process> process_;
};

} // namespace muster::test
