#include "../../fuzz/mutate.hpp"
#include "../../fuzz/targets.hpp"
#include "fuzz/seeds_path.hpp"
#include "support/catch.hpp"
#include "support/evidence.hpp"

namespace muster::fuzz {

TEST_CASE("every fuzz target keeps its promises on its seeds and on changes to them") {
    const std::filesystem::path seeds = MUSTER_FUZZ_SEEDS;
    const text_mutator halve = [](const std::string& text) { return text.substr(text.size() / 2); };
    for (const auto& target : targets) {
        int understood = 0;
        for (const auto& file : std::filesystem::directory_iterator(seeds / target.name)) {
            const auto input = test::read_file(file.path());
            INFO(file.path());
            // A seed that the code turns away would give the fuzzer nothing to start from.
            const bool made_sense = target.run(input);
            CHECK((made_sense || file.path().filename().string().starts_with("regression-")));
            understood += made_sense ? 1 : 0;
            for (unsigned seed = 1; seed <= 10; ++seed) {
                const auto changed = mutate_json_line(input, seed * 2'654'435'761U, halve);
                INFO(changed.value_or(""));
                CHECK_NOTHROW(changed && target.run(*changed));
            }
        }
        CHECK(understood > 0);
    }
}

} // namespace muster::fuzz
