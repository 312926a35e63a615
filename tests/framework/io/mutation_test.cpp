#include "support/reading.hpp"

#include <circa/random.hpp>

namespace circa::test {
namespace {

TEST(Readers, DamagedFilesAreReadOrRefusedWithTheirName) {
    const std::vector<std::pair<std::string, std::string>> samples{
        {"f.csv", "Title\nid;x;y\n\"a\";1,5;2\nb;3;4\n"},
        {"f.matrix", ",a,b\na,0,1\nb,2,0\n"},
        {"f.edges", "from to weight\na b 1\nb c 2\n"},
        {"f.tsp", "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF\n"},
        {"f.tsp", "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n"},
        {"f.graph", "3 2 11\n1 2 4\n1 1 4 3 2\n1 2 2\n"},
        {"f.col", "p edge 3 2\ne 1 2\ne 2 3\n"},
        {"f.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 4\n"},
        {"f.pmed", "3 2 1\n1 2 1\n2 3 2\n"}};
    const std::string letters("\n\r\t \",;.-#%019ex\0\xff", 18);
    Random random(1);
    int refused = 0;
    for (int trial = 0; trial < 20000; ++trial) {
        auto [name, bytes] = random.pick(samples);
        for (Index edit = random.below(5); edit >= 0; --edit) {
            bytes.replace(random.below(size_of(bytes) + 1), random.below(6), random.below(3),
                          random.pick(letters));
        }
        try {
            read_as(name, bytes);
        } catch (const Refusal& refusal) {
            ++refused;
            ASSERT_THAT(refusal.what(), testing::StartsWith(name)) << bytes;
        }
    }
    EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace circa::test
