#pragma once

#include <muster/open_enum.hpp>
#include <muster/result.hpp>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace muster::playfab {

enum class protocol : std::uint8_t { unknown, tcp, udp };

struct port {
    port() = default;
    port(std::string port_name, std::uint16_t port_number,
         playfab::protocol spoken = playfab::protocol::udp)
        : name(std::move(port_name)), number(port_number), protocol(spoken) {}

    friend bool operator==(const port&, const port&) = default;

    std::string name;
    std::uint16_t number = 0;
    open_enum<playfab::protocol> protocol;
};

/// How players reach a game server. Every part is optional, and empty ones are not sent.
struct server_details {
    server_details() = default;

    friend bool operator==(const server_details&, const server_details&) = default;

    /// PlayFab does not check it, so it may hold any connection string.
    std::string ipv4_address;
    std::string fqdn;
    std::vector<port> ports;
    /// An Azure region such as `WestEurope`. A queue with a region rule needs it for backfill.
    std::string region;
    std::string server_id;
};

/// The details of a server that runs on PlayFab Multiplayer Servers, from the file that
/// `GSDK_CONFIG_FILE` names and from `PF_REGION`. The ports are those that players connect to. The
/// file does not give their protocol, so they all get `spoken`. Fails with `errc::file_failed`,
/// naming the variable, the file or the JSON path.
[[nodiscard]] result<server_details> gsdk_server_details(protocol spoken = protocol::udp);

/// The same, from a given file and region.
[[nodiscard]] result<server_details> gsdk_server_details(const std::string& config_file,
                                                         std::string region,
                                                         protocol spoken = protocol::udp);

} // namespace muster::playfab
