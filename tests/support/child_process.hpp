#pragma once

#include <sys/types.h>

#include <csignal>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::test {

/// Looks in `PATH` and `/usr/sbin`.
[[nodiscard]] std::optional<std::filesystem::path> find_program(std::string_view name);

/// A loopback port that was free a moment ago.
[[nodiscard]] std::uint16_t free_port();

/// Waits up to half a minute for something to listen on a loopback port.
[[nodiscard]] bool await_listener(std::uint16_t port);

/// A program that a test started. It is killed, with its children, when this goes.
class child_process {
public:
    /// `arguments[0]` is the program's path. Both outputs go to the file `output`.
    child_process(std::vector<std::string> arguments, const std::filesystem::path& output);
    child_process(const child_process&) = delete;
    child_process& operator=(const child_process&) = delete;
    ~child_process();

    void signal(int number) const;
    /// The exit code, or 128 plus the signal that ended it.
    int wait();

private:
    pid_t pid_ = 0;
    std::optional<int> exit_code_;
};

} // namespace muster::test
