#include "fuzz/any_reader.hpp"

#include <circa/random.hpp>

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

namespace circa::test {
namespace {

/// The fuzzer's seeds and findings, each with its parser.
std::vector<std::pair<std::string, std::string>> fuzzer_inputs() {
    std::vector<std::pair<std::string, std::string>> inputs;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(CIRCA_FUZZ_INPUTS)) {
        if (entry.is_regular_file()) {
            std::ostringstream bytes;
            bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
            inputs.emplace_back(entry.path().parent_path().filename(), bytes.str());
        }
    }
    std::ranges::sort(inputs);
    return inputs;
}

TEST(Readers, DamagedFilesAreReadOrRefusedWithTheirName) {
    const auto samples = fuzzer_inputs();
    const std::string letters("\n\r\t \",;.-#%019ex[{}\0\xff", 21);
    Random random(1);
    int refused = 0;
    for (std::size_t trial = 0; trial < 20000; ++trial) {
        auto [parser, bytes] = samples[trial % samples.size()];
        for (Index edit = trial < samples.size() ? 0 : 1 + random.below(4); edit > 0; --edit) {
            bytes.replace(random.below(size_of(bytes) + 1), random.below(6), random.below(3),
                          random.pick(letters));
        }
        try {
            read_with(parser, bytes);
        } catch (const Refusal& refusal) {
            ++refused;
            ASSERT_THAT(refusal.what(), testing::ContainsRegex("^f[,:]")) << bytes;
        }
    }
    EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace circa::test
