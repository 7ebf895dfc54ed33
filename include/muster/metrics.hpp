#pragma once

#include <muster/observe.hpp>

#include <memory>
#include <string>

namespace muster {

/// Counters and a latency histogram for each endpoint. It is an `attempt_hook`:
/// `options.on_attempt = metrics;`
///
/// Copies share their figures, and any thread may use them. Past 1,000 endpoints, which only raw
/// calls can reach, new ones are counted together as `other`.
class metrics {
public:
    metrics();

    void operator()(const attempt_report& report) const;

    /// All the figures, in Prometheus's text format.
    [[nodiscard]] std::string prometheus_text() const;

private:
    struct state;
    std::shared_ptr<state> state_;
};

} // namespace muster
