#include "support/evidence.hpp"

#include "support/catch.hpp"

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>

namespace muster::test {

void report_missing(std::string_view what) {
    if (std::getenv("CI") != nullptr) {
        FAIL("CI must have " << what);
    }
    std::cout << "SKIPPED: " << Catch::getResultCapture().getCurrentTestName() << " (needs " << what
              << ")\n";
    SUCCEED("skipped");
}

std::optional<std::filesystem::path> evidence(std::string_view relative) {
    const char* const root = std::getenv("MUSTER_EVIDENCE");
    if (root == nullptr || !std::filesystem::exists(std::filesystem::path(root) / relative)) {
        return std::nullopt;
    }
    return std::filesystem::path(root) / relative;
}

std::string read_file(const std::filesystem::path& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw std::runtime_error("cannot read " + path.string());
    }
    std::ostringstream content;
    content << file.rdbuf();
    return content.str();
}

void write_file(const std::filesystem::path& path, std::string_view content) {
    std::ofstream file(path, std::ios::binary);
    if (!(file << content << std::flush)) {
        throw std::runtime_error("cannot write " + path.string());
    }
}

} // namespace muster::test
