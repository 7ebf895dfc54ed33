#pragma once

#include "xbox/services/request.hpp"

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

// Concurrent single reads that share a request.

namespace muster::xbox {

/// What one request asks for.
struct batch_request {
    batch_request() = default;

    std::vector<xuid> users;
    /// Reads merge only within a scope, such as a scid.
    std::string scope;
    /// What to read of each user, where callers can differ in that.
    std::vector<std::string> names;
};

/// A record of the type that the read gives.
using any_record = std::shared_ptr<const void>;
using records_by_user = std::unordered_map<xuid, any_record>;

/// The constant description of a read that can be merged.
struct merged_read {
    const call::operation* op;
    std::size_t most_users;
    task<records_by_user> (*read)(const context_state&, const batch_request&, call_options);
};

/// Joins the open batch of this sign-in, or opens one, and gives `user`'s record: null if the
/// reply has none. Callers whose options differ in more than the window never share a batch.
[[nodiscard]] task<any_record> read_merged(context_ptr state, const merged_read& kind, xuid user,
                                           call_options options, std::string scope = {},
                                           std::vector<std::string> names = {});

/// Adapts a read of records that have a `user` to `merged_read::read`.
template <class T>
task<records_by_user> by_user(task<std::vector<T>> reading) {
    auto records = co_await std::move(reading);
    if (!records) {
        co_return records.error();
    }
    records_by_user found;
    for (T& record : *records) {
        const xuid user = record.user;
        found.emplace(user, std::make_shared<const T>(std::move(record)));
    }
    co_return found;
}

/// The record that `read_merged` gives, or `not_found`.
template <class T>
task<T> record_of(const call::operation* op, xuid user, task<any_record> reading) {
    auto record = co_await std::move(reading);
    if (!record) {
        co_return record.error();
    }
    if (!*record) {
        co_return not_found_in(*op, "user " + user.str() + " is unknown or hidden");
    }
    co_return *static_cast<const T*>(record->get());
}

} // namespace muster::xbox
