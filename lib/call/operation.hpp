#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

namespace muster::call {

/// How long a request that got no answer is taken to be able to land. No service has a way to
/// withdraw one, so whatever it would undo has to be checked again after this.
inline constexpr std::chrono::seconds longest_delivery{60};

/// How a service words its failures.
enum class dialect : std::uint8_t {
    xbox,    ///< By status, with details in some bodies. Also serves hosts that we do not know.
    playfab, ///< In a JSON envelope, possibly inside a 200.
};

/// The constant description of an operation. Define each as a `constexpr` at namespace scope.
struct operation {
    /// Unique among operations: it is the endpoint in errors, gates and metrics.
    std::string_view name{};
    call::dialect dialect = dialect::xbox;
    /// Empty where the host is known only at run time.
    std::string_view host{};
    std::string_view method = "POST";
    /// Empty where the path is known only at run time.
    std::string_view path{};
    /// Xbox's `x-xbl-contract-version`.
    std::string_view contract_version{};
    bool idempotent = false;
    /// Names the published limit that it counts against, where the host alone does not say.
    std::string_view rate_class{};
    /// The bodies hold tokens or keys, so they stay out of errors and traces.
    bool secret = false;
    /// It stands for whatever the user sends with `client::send`.
    bool raw = false;
};

} // namespace muster::call
