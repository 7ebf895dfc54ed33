#pragma once

#include "trace/capture.hpp"

#include <map>
#include <optional>

namespace muster::trace {

/// Unpacks a ZIP and the bodies in it, and throws `unreadable` once they pass a limit together.
class unpacker {
public:
    explicit unpacker(std::uint64_t limit) : limit_(limit) {}

    /// The files by name. From an archive without its directory, those that are whole.
    [[nodiscard]] std::map<std::string, std::string> unzip(std::string_view archive,
                                                           capture& notes);
    /// Undoes gzip or either kind of deflate.
    [[nodiscard]] std::optional<std::string> inflate_body(std::string_view packed);

private:
    std::map<std::string, std::string> salvage(std::string_view archive);
    /// Takes what it reads off the front of `packed`.
    std::optional<std::string> inflate_stream(std::string_view& packed, int window_bits);
    void check(std::uint64_t more) const;
    void append(std::string& content, std::string_view more);

    std::uint64_t limit_;
    std::uint64_t used_ = 0;
};

} // namespace muster::trace
