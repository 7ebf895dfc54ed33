// What libFuzzer calls. `MUSTER_FUZZ_TARGET` names the target.

#include "mutate.hpp"
#include "targets.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>

// Weak, so that this file also links, and is checked, in a build without libFuzzer.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size,
                                                      std::size_t max_size);

namespace muster::fuzz {
namespace {

const target& chosen_target() {
    const char* const name = std::getenv("MUSTER_FUZZ_TARGET");
    const auto* const found =
        std::ranges::find(targets, name == nullptr ? "" : name, &target::name);
    if (found == targets.end()) {
        throw std::invalid_argument("MUSTER_FUZZ_TARGET must name a folder of fuzz/seeds");
    }
    return *found;
}

std::string mutate_bytes(std::string text) {
    const auto size = text.size();
    text.resize(size + 32);
    text.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(text.data()), size, text.size()));
    return text;
}

} // namespace
} // namespace muster::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto& target = muster::fuzz::chosen_target();
    target.run({reinterpret_cast<const char*>(data), size});
    return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
    if (seed % 4 != 0) {
        const auto changed = muster::fuzz::mutate_json_line(
            {reinterpret_cast<const char*>(data), size}, seed, muster::fuzz::mutate_bytes);
        if (changed && changed->size() <= max_size) {
            std::ranges::copy(*changed, data);
            return changed->size();
        }
    }
    return LLVMFuzzerMutate(data, size, max_size);
}
