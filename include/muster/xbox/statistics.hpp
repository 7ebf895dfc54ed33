#pragma once

#include <muster/open_enum.hpp>
#include <muster/stream.hpp>
#include <muster/xbox/context.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace muster::xbox {

struct statistic_update;

enum class statistic_type : std::uint8_t { unknown, integer, real, text };

struct statistic {
    statistic() = default;
    bool operator==(const statistic&) const = default;

    /// The value, if it is a whole number that fits.
    [[nodiscard]] std::optional<std::int64_t> as_integer() const noexcept;
    /// The value, if it is a number.
    [[nodiscard]] std::optional<double> as_real() const noexcept;

    std::string name;
    open_enum<statistic_type> type;
    /// As the service spelled it.
    std::string value;
};

/// One user's statistics. One that has no value is left out.
struct user_statistics {
    user_statistics() = default;

    /// By name, without case; null if it is not here. It points into this object.
    [[nodiscard]] const statistic* find(std::string_view name) const noexcept;

    xuid user;
    std::vector<statistic> statistics;
};

/// A new value for a title-managed statistic.
struct statistic_write {
    using value_type = std::variant<std::int64_t, double, std::string>;

    /// `std::nullopt` deletes the statistic.
    statistic_write(std::string statistic_name, std::optional<value_type> new_value)
        : name(std::move(statistic_name)), value(std::move(new_value)) {}

    std::string name;
    std::optional<value_type> value;
};

/// Reads any user's statistics and writes the signed-in user's. A write may take a while to show;
/// see <muster/eventually.hpp>.
class statistics_service {
public:
    static constexpr std::string_view host = "userstats.xboxlive.com";
    static constexpr std::string_view write_host = "statswrite.xboxlive.com";

    explicit statistics_service(context user) : user_(std::move(user)) {}

    /// Concurrent calls for one `config` share requests, 100 users to each, whatever their names.
    [[nodiscard]] task<user_statistics> get(xuid user, const scid& config,
                                            std::vector<std::string> names,
                                            call_options options = {}) const;

    /// Any number of users, 100 to a request. Gives each once, in the order asked, and leaves out
    /// those that the service does. If one request fails, the call does.
    [[nodiscard]] task<std::vector<user_statistics>> get_many(std::vector<xuid> users,
                                                              const scid& config,
                                                              std::vector<std::string> names,
                                                              call_options options = {}) const;

    /// Sets or deletes these statistics and leaves the rest. Fails with `invalid_request` if a
    /// name comes twice, in any case, or a number is not finite.
    [[nodiscard]] task<void> update(const scid& config, const std::vector<statistic_write>& changes,
                                    call_options options = {}) const;
    /// The same, but deletes every statistic that is not named.
    [[nodiscard]] task<void> replace_all(const scid& config,
                                         const std::vector<statistic_write>& values,
                                         call_options options = {}) const;

    /// Follows one statistic live; see <muster/xbox/live.hpp>.
    [[nodiscard]] task<stream<statistic_update>> watch(xuid user, scid config, std::string name,
                                                       call_options options = {}) const;

private:
    context user_;
};

} // namespace muster::xbox
