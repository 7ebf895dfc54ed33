#pragma once

#include <muster/id.hpp>
#include <muster/open_enum.hpp>

#include <cstdint>
#include <iosfwd>
#include <string>
#include <utility>

namespace muster::playfab {

using entity_id = text_id<struct entity_id_tag>;

enum class entity_type : std::uint8_t {
    unknown,
    title,
    title_player_account, ///< A player, as matchmaking knows them.
    master_player_account,
    game_server,
};

/// Names a player, a server or a title.
struct entity {
    entity() = default;
    explicit entity(entity_id key, open_enum<entity_type> kind = entity_type::title_player_account)
        : id(std::move(key)), type(std::move(kind)) {}

    friend bool operator==(const entity&, const entity&) = default;

    entity_id id;
    open_enum<entity_type> type = entity_type::title_player_account;
};

/// PlayFab's own short form: `title_player_account!562D72A5B184F612`.
[[nodiscard]] std::string to_string(const entity& who);
std::ostream& operator<<(std::ostream& out, const entity& who);

} // namespace muster::playfab

template <>
struct std::hash<muster::playfab::entity> {
    std::size_t operator()(const muster::playfab::entity& who) const noexcept {
        return std::hash<muster::playfab::entity_id>{}(who.id);
    }
};
