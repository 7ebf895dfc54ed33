#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace muster::test {

/// A file or folder under `$MUSTER_EVIDENCE`, if it is there. Guard its use with `MUSTER_NEEDS`.
[[nodiscard]] std::optional<std::filesystem::path> evidence(std::string_view relative);

[[nodiscard]] std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, std::string_view content);

} // namespace muster::test
