// Analyzes traces of growing length, written by the recorder itself.

#include <muster/trace/analyze.hpp>

#include "call/operation.hpp"
#include "trace/recorder/recorder.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <ctime>

namespace {

using namespace std::chrono_literals;

/// 500 users call three services. Every URL differs, which is the worst case for memory.
bool append_lines(const std::filesystem::path& file, int first, int count) {
    muster::client_options options;
    options.trace_file = file;
    const auto recorder = muster::trace::open_recorder(options);
    if (!recorder) {
        fmt::print(stderr, "{}\n", recorder.error().message());
        return false;
    }
    constexpr muster::call::operation read{.name = "Read", .idempotent = true};
    constexpr std::array hosts{"profile.xboxlive.com", "userpresence.xboxlive.com",
                               "social.xboxlive.com"};
    muster::net::request request;
    request.method = "GET";
    request.headers.add("Authorization", "XBL3.0 x=1;token");
    request.headers.add("x-xbl-contract-version", "2");
    muster::http::response reply(200, "{}");
    reply.headers.add("Content-Type", "application/json");
    reply.headers.add("Date", "Thu, 01 Jan 2026 00:00:00 GMT");
    for (int i = first; i < first + count; ++i) {
        request.host = hosts.at(static_cast<std::size_t>(i % 3));
        request.target = fmt::format("/users/xuid({})/profile/settings", 2533000000000000 + i);
        reply.status = i % 47 == 0 ? 429 : 200;
        const auto user = fmt::format("xbox:{}", i % 500);
        const auto start = i * 3ms;
        (*recorder)->on_attempt({.op = read,
                                 .request = request,
                                 .endpoint = read.name,
                                 .identity = user,
                                 .call_id = static_cast<std::uint64_t>(i) + 1,
                                 .attempt = 1,
                                 .sent = true,
                                 .started = muster::time_point(start),
                                 .ended = muster::time_point(start + 40ms),
                                 .wall_ended = muster::timestamp(1'800'000'000s + start + 40ms),
                                 .reply = &reply});
    }
    return true;
}

/// Prints one row, and returns whether every line was counted within the targets.
bool measure(const std::filesystem::path& file, int lines) {
    const auto before = std::clock();
    const auto found = muster::trace::analyze(file);
    if (!found) {
        fmt::print(stderr, "{}\n", found.error().message());
        return false;
    }
    const auto reports = found->text().size() + found->json().size() + found->html().size();
    const auto seconds = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto megabytes = usage.ru_maxrss * 1024 / 1'000'000;
    std::size_t calls = 0;
    for (const auto& host : found->hosts()) {
        calls += host.second.calls;
    }
    fmt::print("{:>8} calls, {:>4} MB file: {:5.2f} s of CPU, {:>4} MB peak, {} kB of reports\n",
               calls, std::filesystem::file_size(file) / 1'000'000, seconds, megabytes,
               reports / 1000);
    return calls == static_cast<std::size_t>(lines) && seconds < 10 && megabytes < 500;
}

} // namespace

int main() {
    // Few enough for the recorder's queue, so that none is dropped however slow the disk is.
    constexpr int step = 25'000;
    const auto file =
        std::filesystem::temp_directory_path() / fmt::format("muster-bench-{}.jsonl", getpid());
    bool good = true;
    int written = 0;
    for (const int lines : {250'000, 500'000, 1'000'000}) {
        for (; good && written < lines; written += step) {
            good = append_lines(file, written, step);
        }
        good = good && measure(file, lines);
    }
    std::filesystem::remove(file);
    return good ? 0 : 1;
}
