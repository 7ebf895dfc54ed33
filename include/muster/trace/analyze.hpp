#pragma once

#include <muster/result.hpp>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace muster::trace {

/// The kinds of file that `analyze` reads.
enum class format : std::uint8_t { muster, fiddler_saz, har, xsapi_csv };

enum class level : std::uint8_t {
    warning, ///< Wasteful, or likely to be throttled.
    error,   ///< Fails certification, or breaks the calling rules.
};

/// What one rule found in one user's calls to one host.
struct finding {
    finding() = default;

    /// Such as `call_frequency`. Later releases may add rules.
    std::string rule;
    trace::level level = level::warning;
    std::string host;
    /// Never a token. Empty if the trace does not say who called.
    std::string user;
    std::string message;
    /// What to do instead.
    std::string advice;
    /// The calls, in order of time, as the file numbers them: by line in a Muster trace, session in
    /// a SAZ, entry in a HAR and `LoggerId` in a CSV.
    std::vector<std::uint64_t> call_ids;
};

/// What was sent to one host.
struct host_summary {
    /// Every request sent, retries included.
    std::size_t calls = 0;
    /// Those with no reply or a status of 400 or more.
    std::size_t failed = 0;
    /// Those with status 429.
    std::size_t throttled = 0;
    /// Not among `calls`: Muster held them back or could not connect.
    std::size_t unsent = 0;
};

struct analysis_options {
    analysis_options() = default;

    /// A rules file of Microsoft's Trace Analyzer. Its rules come before the built-in ones.
    std::filesystem::path rules_file;
    /// An archive that inflates to more is refused.
    std::uint64_t inflated_bytes = std::uint64_t{512} * 1024 * 1024;
    /// Told now and then what share of the file has been read, from 0 to 1.
    std::function<void(double)> on_progress;
};

struct analysis;
class report;

/// Checks a Muster trace, Fiddler SAZ, HAR or XSAPI CSV file, recognised by its content. It blocks
/// while it reads. A damaged file gives what can be read, with warnings; a file of which nothing
/// can be read, or a bad rules file, fails with `errc::file_failed`.
[[nodiscard]] result<report> analyze(const std::filesystem::path& file,
                                     const analysis_options& options = {});

/// The outcome of `analyze`. Copies are cheap. No form of it holds a token, a header or a body.
class report {
public:
    /// The report of a trace without calls.
    report();

    [[nodiscard]] trace::format format() const noexcept;
    [[nodiscard]] const std::map<std::string, host_summary>& hosts() const noexcept;
    /// Errors first.
    [[nodiscard]] const std::vector<finding>& findings() const noexcept;
    /// What could not be read, such as a bad row or a cut-off end.
    [[nodiscard]] const std::vector<std::string>& warnings() const noexcept;
    [[nodiscard]] bool has_errors() const noexcept;

    /// For a terminal.
    [[nodiscard]] std::string text() const;
    /// One object, on one line.
    [[nodiscard]] std::string json() const;
    /// A page that needs no script and no other file.
    [[nodiscard]] std::string html() const;

private:
    friend result<report> analyze(const std::filesystem::path& file,
                                  const analysis_options& options);
    explicit report(std::shared_ptr<const analysis> content);

    std::shared_ptr<const analysis> content_;
};

/// Writes the requests that a Muster trace records as HAR 1.2, and returns warnings about the lines
/// that it skipped. It blocks, and fails as `analyze` does or if `out` does.
[[nodiscard]] result<std::vector<std::string>> convert_to_har(const std::filesystem::path& file,
                                                              std::ostream& out);

} // namespace muster::trace
