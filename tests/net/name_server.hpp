#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace muster::test {

/// A DNS server on loopback that gives every name the same IPv4 addresses.
class name_server {
public:
    /// No addresses: no such name. No list: it never answers.
    explicit name_server(std::optional<std::vector<std::string>> addresses);
    name_server(const name_server&) = delete;
    name_server& operator=(const name_server&) = delete;
    ~name_server();

    [[nodiscard]] std::string address() const { return "127.0.0.1:" + std::to_string(port_); }
    /// How many times it was asked for IPv4 addresses.
    [[nodiscard]] int lookups() const noexcept { return lookups_; }

private:
    void serve();
    [[nodiscard]] std::string answer(std::string query, bool wants_v4) const;

    std::optional<std::vector<std::string>> addresses_;
    std::uint16_t port_ = 0;
    int socket_;
    std::atomic<int> lookups_ = 0;
    std::thread thread_;
};

} // namespace muster::test
