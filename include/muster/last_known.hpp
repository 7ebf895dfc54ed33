#pragma once

#include <muster/client.hpp>

#include <cstddef>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

namespace muster {

struct last_known_options {
    /// How many keys are kept. The one used longest ago makes room.
    std::size_t capacity = 10'000;
    /// An older value is not given.
    duration max_age = std::chrono::hours(1);
};

/// A value, and whether it came from the service just now.
template <class T>
struct known {
    known() = default;

    T value{};
    /// The read failed, and this is what an earlier one gave.
    bool stale = false;
    /// Since that earlier read began; zero unless stale.
    duration age{};
    /// Why the read failed, if it is stale.
    std::optional<error> failure;
};

namespace detail {

/// Whether the failure says nothing about the thing that was read.
[[nodiscard]] bool is_outage(const error& failure) noexcept;
/// A handle that does not keep the client open.
[[nodiscard]] client unowned(const client& handle);

} // namespace detail

/// Answers a read from memory while its service is out:
///
///     last_known<xuid, presence_record> presence(client);
///     auto seen = co_await presence.read(id, user.presence().get(id, {.window = 2s}));
///
/// The read is always made, and the answer waits for it, so give it a short window. Memory steps in
/// for `network`, `timeout`, `throttled`, `unavailable` and `bad_reply`. Any other failure is
/// returned, and unless it is `cancelled` it also erases the value: what a user has since hidden
/// does not come back in the next outage. Use one cache for each signed-in user.
///
/// Copies share the cache, on any threads. `Key` needs `<`.
template <class Key, class T>
class last_known {
public:
    explicit last_known(const client& on, last_known_options options = {})
        : store_(std::make_shared<store>(detail::unowned(on), options)) {}

    [[nodiscard]] task<known<T>> read(Key key, task<T> reading) const {
        return read_through(store_, std::move(key), std::move(reading));
    }

    /// Keeps a value that came another way, such as from a batch or a live stream.
    void remember(const Key& key, T value) const {
        store_->put(key, std::move(value), store_->clock.now());
    }
    void forget(const Key& key) const { store_->put(key, std::nullopt, store_->clock.now()); }

private:
    struct store {
        struct entry {
            /// Empty once erased, so that a slower, older read cannot bring it back.
            std::optional<T> value;
            time_point as_of{};
            typename std::list<Key>::iterator use{};
        };

        store(client on, last_known_options with) : clock(std::move(on)), options(with) {}

        void put(const Key& key, std::optional<T> value, time_point as_of) {
            const std::lock_guard lock(mutex);
            const auto [place, added] = entries.try_emplace(key);
            entry& kept = place->second;
            if (added) {
                kept.use = by_use.insert(by_use.end(), key);
            }
            by_use.splice(by_use.end(), by_use, kept.use);
            if (added || as_of >= kept.as_of) {
                kept.value = std::move(value);
                kept.as_of = as_of;
            }
            if (entries.size() > options.capacity) {
                entries.erase(by_use.front());
                by_use.pop_front();
            }
        }

        result<known<T>> recall(const Key& key, const error& failure) {
            const auto now = clock.now();
            const std::lock_guard lock(mutex);
            const auto place = entries.find(key);
            if (place == entries.end() || !place->second.value ||
                now - place->second.as_of > options.max_age) {
                return failure;
            }
            by_use.splice(by_use.end(), by_use, place->second.use);
            known<T> old;
            old.value = *place->second.value;
            old.stale = true;
            old.age = now - place->second.as_of;
            old.failure = failure;
            return old;
        }

        client clock;
        last_known_options options;
        std::mutex mutex;
        std::map<Key, entry> entries;
        std::list<Key> by_use;
    };

    static task<known<T>> read_through(std::shared_ptr<store> kept, Key key, task<T> reading) {
        const auto began = kept->clock.now();
        auto outcome = co_await std::move(reading);
        if (outcome) {
            kept->put(key, *outcome, began);
            known<T> fresh;
            fresh.value = std::move(*outcome);
            co_return fresh;
        }
        if (detail::is_outage(outcome.error())) {
            co_return kept->recall(key, outcome.error());
        }
        if (outcome.error() != condition::cancelled) {
            kept->put(key, std::nullopt, began);
        }
        co_return outcome.error();
    }

    std::shared_ptr<store> store_;
};

} // namespace muster
