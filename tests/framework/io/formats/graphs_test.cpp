#include "core/metrics/graph_metric.hpp"
#include "support/reading.hpp"

namespace circa::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> first_row_of(const std::string& name, const std::string& bytes) {
    return host::graph_metric(std::get<host::EdgeList>(read_as(name, bytes).data)).row(0);
}

TEST(Graphs, EveryFormatGivesThePathWithAnIsolatedVertex) {
    for (const auto& [name, bytes] : std::vector<std::pair<std::string, std::string>>{
             {"g.graph", "% remark\n4 2\n3\n\n1 4\n% remark\n3\n"},
             {"g.graph", "4 2 010 2\n7 7 3\n7 7\n7 7 1 4\n7 7 3\n"},
             {"g.col", "c remark\np edge 4 2 10\ne 1 3\nn 1 5\ne 4 3\n"},
             {"g.col", "p edge 4 4\ne 1 3\ne 3 1\ne 3 4\ne 4 3\n"},
             {"g.mtx",
              "%%MatrixMarket matrix coordinate pattern symmetric\n%\n4 4 3\n3 1\n4 3\n2 2\n"},
             {"g.pmed", " 4 2 1\r\n 1 3 1\r\n 3 4 1\r\n"},
             {"g.edges", "# remark\n30\t40\n10\t30\n20\t20\n"}}) {
        EXPECT_THAT(first_row_of(name, bytes), ElementsAre(0, infinity, 1, 2)) << bytes;
    }
    EXPECT_THAT(first_row_of("g.graph", "3 1\n2\n1"), ElementsAre(0, 1, infinity));
}

TEST(Graphs, TheLastLengthOfARepeatedEdgeCounts) {
    for (const auto& [name, bytes] : std::vector<std::pair<std::string, std::string>>{
             {"g.pmed", "3 3 1\n1 2 1\n2 3 2.5\n2 1 4\n"},
             {"g.graph", "3 2 1\n2 4\n1 4 3 2.5\n2 2.5\n"},
             {"g.gr", "p sp 3 3\na 1 2 1\na 2 3 2.5\na 2 1 4\n"},
             {"g.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 4\n3 2 2.5\n"},
             {"g.edges", "a,b,1\nb,c,2.5\nb,a,4\n"},
             {"g.edges", "Roads\nWeight;From;To\n4;a;b\n2,5;b;c\n"},
             {"g.edges", "a b {'kind': 'x, y', 'weight': 4}\nb c {'weight': np.float64(2.5)}\n"},
             {"g.edges", "u,v,key,length\n1,2.0,0,4\n2,3.0,0,2.5\n"},
             {"g.edges", "u v km\n1 2 4\n2 3 2.5\n"}}) {
        EXPECT_THAT(first_row_of(name, bytes), ElementsAre(0, 4, 6.5)) << bytes;
    }
}

TEST(Graphs, ALengthThatIsLostGetsAWarning) {
    EXPECT_THAT(read_as("g.edges", "a,b,1\nb,a,2\n").notes.warnings,
                ElementsAre(HasSubstr("--format pairs")));
    EXPECT_THAT(read_as("g.edges", "id,from,to,minutes\n1,a,b,7\n").notes.warnings,
                ElementsAre(HasSubstr("--use distance=minutes")));
}

TEST(Graphs, NamedVerticesKeepTheirOrder) {
    EXPECT_THAT(read_as("g.edges", "source,target\nSt Ives,Bath\nBath,Avon\n").ids,
                ElementsAre("St Ives", "Bath", "Avon"));
    EXPECT_THAT(read_as("g.edges", "zed amy\namy bob\n").ids, ElementsAre("zed", "amy", "bob"));
}

TEST(Graphs, MistakesAreNamed) {
    EXPECT_THAT(read_error("g.pmed", "3 2 1\n1 2 1\n2 4 1\n"),
                HasSubstr("line 3: expected a vertex, a whole number from 1 to 3"));
    EXPECT_THAT(read_error("g.pmed", "3 2 1\n1 2 1\n"),
                HasSubstr("line 2: expected a vertex, but the file ends"));
    EXPECT_THAT(read_error("g.pmed", "3 1 1\n1 2 -1\n"),
                HasSubstr("line 2: a length cannot be negative"));
    EXPECT_THAT(read_error("g.graph", "3 2\n2\n1 3\n"),
                HasSubstr("line 1: the header promises 2 edges"));
    EXPECT_THAT(read_error("g.col", "p edge 3 3\ne 1 2\n"),
                HasSubstr("promises 3 edges, but the file has 1"));
    EXPECT_THAT(read_error("g.col", "p edge 3 2\ne 1 2\n"), HasSubstr("promises 2 edges"));
    EXPECT_THAT(read_error("g.mtx", "%%MatrixMarket matrix array real general\n2 2\n"),
                HasSubstr("coordinate"));
    EXPECT_THAT(read_error("g.mtx", "2 3 0\n"), HasSubstr("square"));
    EXPECT_THAT(read_error("g.edges", "1,2,3\n2,3\n"), HasSubstr("line 2, column 3"));
    EXPECT_THAT(read_error("g.edges", "1,2\n3\n4,5\n"),
                HasSubstr("line 2: an edge needs two ends"));
}

}  // namespace
}  // namespace circa::test
