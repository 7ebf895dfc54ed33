#pragma once

#include <muster/result.hpp>

#include <memory>
#include <utility>

namespace muster {

namespace detail {

template <class T>
class stream_source {
public:
    virtual ~stream_source() = default;

    /// The task keeps the source alive by itself.
    virtual task<T> next() = 0;
    virtual void close() noexcept = 0;
};

} // namespace detail

/// Items that arrive over time: `while (auto item = co_await items.next()) use(*item);`
///
/// Copies are handles on one stream, usable from any thread, and each item goes to one reader.
/// Dropping the last handle closes the stream.
template <class T>
class stream {
public:
    /// A stream that has already ended.
    stream() = default;
    explicit stream(std::shared_ptr<detail::stream_source<T>> source)
        : source_(std::move(source)) {}

    /// Waits for the next item. A stream that is over gives its reason on every call:
    /// `condition::ended` after the last item or `close`, otherwise the failure. Cancelling the
    /// wait gives `condition::cancelled`, loses no item and leaves the stream open.
    [[nodiscard]] task<T> next() const { return source_ ? source_->next() : nothing(); }

    /// Ends the stream for every handle, and stops the work that feeds it.
    void close() const noexcept {
        if (source_) {
            source_->close();
        }
    }

private:
    static task<T> nothing() { co_return error(errc::end_of_stream, "the stream is empty"); }

    std::shared_ptr<detail::stream_source<T>> source_;
};

} // namespace muster
