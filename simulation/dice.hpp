#pragma once

#include <muster/time.hpp>

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace muster::simulation {

/// Every choice of a run. It avoids the standard distributions, which differ between libraries.
/// Roll at most once in an expression: compilers order arguments differently.
class dice {
public:
    explicit dice(std::uint64_t seed) : bits_(seed) {}

    [[nodiscard]] std::uint64_t bits() { return bits_(); }
    [[nodiscard]] std::size_t below(std::size_t bound) { return bits() % bound; }
    [[nodiscard]] bool percent(std::size_t chance) { return below(100) < chance; }

    /// Whole milliseconds, and as often as not a small part of `most`.
    [[nodiscard]] duration up_to(std::chrono::milliseconds most) {
        const auto scale = one_of({1, 1, 10, 100});
        return std::chrono::milliseconds(below(most.count() / scale + 1));
    }

    template <class T>
    [[nodiscard]] T one_of(std::initializer_list<T> choices) {
        return among(choices);
    }

    template <class Range>
    [[nodiscard]] auto among(const Range& choices) {
        return *std::next(std::begin(choices), below(std::size(choices)));
    }

private:
    std::mt19937_64 bits_;
};

} // namespace muster::simulation
