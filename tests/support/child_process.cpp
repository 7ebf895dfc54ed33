#include "support/child_process.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <sstream>
#include <system_error>
#include <thread>

namespace muster::test {
namespace {

/// A TCP socket and a loopback address to use it with.
struct loopback_socket {
    explicit loopback_socket(std::uint16_t port) {
        address.sin_family = AF_INET;
        address.sin_port = htons(port);
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    }
    loopback_socket(const loopback_socket&) = delete;
    loopback_socket& operator=(const loopback_socket&) = delete;
    ~loopback_socket() { ::close(descriptor); }

    sockaddr* generic() { return reinterpret_cast<sockaddr*>(&address); }

    int descriptor = ::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    sockaddr_in address{};
    socklen_t size = sizeof(address);
};

} // namespace

std::optional<std::filesystem::path> find_program(std::string_view name) {
    const char* const path = std::getenv("PATH");
    std::istringstream folders(std::string(path == nullptr ? "" : path) + ":/usr/sbin");
    for (std::string folder; std::getline(folders, folder, ':');) {
        auto program = std::filesystem::path(folder) / name;
        if (::access(program.c_str(), X_OK) == 0) {
            return program;
        }
    }
    return std::nullopt;
}

std::uint16_t free_port() {
    loopback_socket probe(0);
    if (::bind(probe.descriptor, probe.generic(), probe.size) != 0 ||
        ::getsockname(probe.descriptor, probe.generic(), &probe.size) != 0) {
        throw std::system_error(errno, std::generic_category(), "finding a free port");
    }
    return ntohs(probe.address.sin_port);
}

bool await_listener(std::uint16_t port) {
    for (int tries = 0; tries < 1500; ++tries) {
        loopback_socket probe(port);
        if (::connect(probe.descriptor, probe.generic(), probe.size) == 0) {
            return true;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    return false;
}

child_process::child_process(std::vector<std::string> arguments,
                             const std::filesystem::path& output) {
    std::vector<char*> pointers;
    pointers.reserve(arguments.size() + 1);
    for (auto& argument : arguments) {
        pointers.push_back(argument.data());
    }
    pointers.push_back(nullptr);

    posix_spawn_file_actions_t files{};
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, output.c_str(),
                                     O_WRONLY | O_CREAT | O_APPEND, 0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    posix_spawnattr_t attributes{};
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    const int failure =
        ::posix_spawn(&pid_, pointers[0], &files, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (failure != 0) {
        throw std::system_error(failure, std::generic_category(), "starting " + arguments[0]);
    }
}

child_process::~child_process() {
    if (!exit_code_) {
        ::kill(-pid_, SIGKILL);
        wait();
    }
}

void child_process::signal(int number) const {
    if (!exit_code_) {
        ::kill(pid_, number);
    }
}

int child_process::wait() {
    if (!exit_code_) {
        int status = 0;
        while (::waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
        }
        exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return *exit_code_;
}

} // namespace muster::test
