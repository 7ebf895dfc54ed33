#include "xbox/auth/private_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace muster::xbox {
namespace {

constexpr off_t largest_private_file = 1 << 20;
constexpr mode_t owner_only = S_IRUSR | S_IWUSR;

error system_failure(const char* doing) {
    const auto reason = std::generic_category().message(errno);
    return {errc::file_failed, std::string(doing) + ": " + reason};
}

bool write_all(const descriptor& file, std::string_view content) {
    while (!content.empty()) {
        const auto written = ::write(file.get(), content.data(), content.size());
        if (written < 0 && errno != EINTR) {
            return false;
        }
        content.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
    }
    return true;
}

} // namespace

descriptor::~descriptor() {
    if (number_ >= 0) {
        ::close(number_);
    }
}

private_file::private_file(const std::filesystem::path& path) {
    std::error_code failure;
    path_ = std::filesystem::weakly_canonical(std::filesystem::absolute(path, failure), failure);
    if (failure) {
        path_ = path;
    }
}

result<std::string> private_file::read() const {
    // Without O_NONBLOCK, opening a pipe would wait for a writer.
    const descriptor file(::open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (!file && errno == ENOENT) {
        return std::string();
    }
    struct stat facts{};
    if (!file || ::fstat(file.get(), &facts) != 0) {
        return system_failure("it cannot be opened");
    }
    if (!S_ISREG(facts.st_mode)) {
        return error(errc::file_failed, "it is not a regular file");
    }
    if (facts.st_size > largest_private_file) {
        return error(errc::file_failed, "it is larger than 1 MiB");
    }
    std::string content(static_cast<std::size_t>(facts.st_size), '\0');
    const auto got = ::read(file.get(), content.data(), content.size());
    if (got < 0) {
        return system_failure("it cannot be read");
    }
    content.resize(static_cast<std::size_t>(got));
    return content;
}

result<descriptor> private_file::try_lock() const {
    // The file itself is replaced on each write, so the lock needs a file that stays.
    const auto name = path_.string() + ".lock";
    descriptor lock(::open(name.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, owner_only));
    if (lock && ::flock(lock.get(), LOCK_EX | LOCK_NB) == 0) {
        return lock;
    }
    if (lock && errno == EWOULDBLOCK) {
        return descriptor();
    }
    return system_failure("it cannot be locked");
}

result<void> private_file::replace(std::string_view content) const {
    const auto draft = path_.string() + ".new";
    ::unlink(draft.c_str());
    const descriptor file(
        ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, owner_only));
    if (!file || ::fchmod(file.get(), owner_only) != 0 || !write_all(file, content) ||
        ::fsync(file.get()) != 0 || ::rename(draft.c_str(), path_.c_str()) != 0) {
        auto failure = system_failure("it cannot be written");
        ::unlink(draft.c_str());
        return failure;
    }
    if (const descriptor folder(::open(path_.parent_path().c_str(), O_RDONLY | O_CLOEXEC));
        folder) {
        ::fsync(folder.get());
    }
    return {};
}

result<void> private_file::make_folder() const {
    std::filesystem::path folder;
    for (const auto& part : path_.parent_path()) {
        folder /= part;
        if (::mkdir(folder.c_str(), S_IRWXU) != 0 && errno != EEXIST) {
            return system_failure("its folder cannot be made");
        }
    }
    return {};
}

} // namespace muster::xbox
