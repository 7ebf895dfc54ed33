// One client under one load, for compare.py to run beside the others. It prints one JSON object.

#include "load.hpp"

#include <boost/json/serialize.hpp>

#include <algorithm>
#include <iostream>
#include <map>
#include <stdexcept>

namespace muster::bench {

bool tally::take_call() {
    if (left_ == 0) {
        return false;
    }
    --left_;
    return true;
}

void tally::failed(const std::string& cause) { throw std::runtime_error(cause); }

boost::json::object tally::figures() {
    const auto percentile = [this](std::size_t rank) {
        const auto place = latencies_.begin() + static_cast<long>(latencies_.size() * rank / 100);
        std::ranges::nth_element(latencies_, place);
        return std::chrono::duration<double, std::micro>(*place).count();
    };
    boost::json::object found{{"p50", percentile(50)}, {"p99", percentile(99)}};
    if (const auto count = allocations()) {
        found["allocations"] = *count / latencies_.size();
    }
    return found;
}

} // namespace muster::bench

int main(int count, char** words) try {
    using namespace muster::bench;
    const std::map<std::string, boost::json::object (*)(const load&)> clients{
        {"raw", run_muster_raw}, {"typed", run_muster_typed}, {"curl", run_curl}, {"rta", run_rta}};
    const std::vector<std::string> arguments(words + 1, words + count);
    if (arguments.size() != 5 || !clients.contains(arguments[0])) {
        std::cerr << "usage: bench_transport raw|typed|curl|rta SERVER CA_FILE COUNT WIDTH\n";
        return 2;
    }
    load work;
    work.server = arguments[1];
    work.ca_file = arguments[2];
    work.count = std::max(std::stoul(arguments[3]), 1UL);
    work.width = std::max(std::stoul(arguments[4]), 1UL);
    std::cout << boost::json::serialize(clients.at(arguments[0])(work)) << '\n';
    return 0;
} catch (const std::exception& failure) {
    std::cerr << "bench_transport: " << failure.what() << '\n';
    return 1;
}
