#pragma once

#include <muster/result.hpp>
#include <muster/time.hpp>

#include <boost/json/value.hpp>

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace muster::emulator {

/// A place in the config document, which may be absent. Reading never fails on the spot: a wrong
/// value gives the fallback and is reported at the end with its JSON path, as is every key that
/// nobody asked for. So read all your keys while installing, and keep no `setting` afterwards.
class setting {
public:
    /// The root of a document. Fails, with line and column, if `text` is not JSON.
    [[nodiscard]] static result<setting> parse(std::string_view text);

    [[nodiscard]] setting operator[](std::string_view key) const;
    /// A null counts as absent.
    [[nodiscard]] bool present() const noexcept;
    /// Itself, and a mistake if absent.
    [[nodiscard]] setting required() const;

    [[nodiscard]] std::string text(std::string fallback = {}) const;
    [[nodiscard]] bool flag(bool fallback = false) const;
    [[nodiscard]] std::int64_t
    integer(std::int64_t fallback, std::int64_t least = 0,
            std::int64_t most = std::numeric_limits<std::int64_t>::max()) const;
    [[nodiscard]] double number(double fallback) const;
    /// Written `250ms`, `20s`, `2h`.
    [[nodiscard]] duration length(duration fallback) const;
    [[nodiscard]] std::vector<setting> items() const;
    /// For an object whose keys are the user's own.
    [[nodiscard]] std::vector<std::pair<std::string, setting>> members() const;
    /// The whole value, whose keys are then yours to check. Null if absent.
    [[nodiscard]] const boost::json::value* raw() const;

    /// Records a mistake here, such as "must be a GUID". The first one stands.
    void fail(std::string_view problem) const;
    /// The first mistake, or else the first unknown key.
    [[nodiscard]] result<void> verdict() const;

private:
    struct document;
    setting(std::shared_ptr<document> whole, const boost::json::value* value, std::string path);

    std::shared_ptr<document> document_;
    const boost::json::value* value_;
    std::string path_;
};

} // namespace muster::emulator
