#include "support/reading.hpp"

namespace circa::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> matrix_of(const std::string& name, const std::string& bytes) {
    return std::get<host::DistanceMatrix>(read_as(name, bytes).data).values;
}

TEST(Matrix, LabelsAndTitlesChangeNothing) {
    for (const char* form :
         {"0,1,2\n3,0,4\n5,6,0\n", "3\n0 1 2\n3 0 4\n5 6 0\n", "Drive times\n-;1;2\n3;-;4\n5;6;-\n",
          ",a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0\n", "from,c,a,b\na,2,0,1\nb,4,3,0\nc,0,5,6\n",
          "a,b,c\n0,1,2\n3,0,4\n5,6,0\n", "a,0,1,2\nb,3,0,4\nc,5,6,0\n",
          "a b c\na 0 1 2\nb 3 0 4\nc 5 6 0\n", ",7,8,9\n7,0,1,2\n8,3,0,4\n9,5,6,0\n",
          "0,1,2\n0,1,2\n3,0,4\n5,6,0\n", "0,1,2,\n3,0,4,\n5,6,0,\n", ",1,2\n3,,4\n5,6,\n"}) {
        SCOPED_TRACE(form);
        EXPECT_THAT(matrix_of("m.matrix", form), ElementsAre(0, 1, 2, 3, 0, 4, 5, 6, 0));
    }
    EXPECT_THAT(read_as("m.matrix", ",a,b\na,0,1\nb,1,0\n").ids, ElementsAre("a", "b"));
}

TEST(Matrix, OneTriangleOrTheCondensedFormIsMirrored) {
    for (const char* form :
         {"0\n1 0\n2 4 0\n3 5 6 0\n", "1\n2 4\n3 5 6\n", "0,1,2,3\n,0,4,5\n,,0,6\n,,,0\n",
          "1 2 3\n4 5\n6\n", "4\na\nb 1\nc 2 4\nd 3 5 6\n", "a b c\nb 1\nc 2 4\nd 3 5 6\n",
          ",a,b,c,d\na,0,,,\nb,1,0,,\nc,2,4,0,\nd,3,5,6,0\n",
          ",0,1,2,3\n0,,1,2,3\n1,,,4,5\n2,,,,6\n3,,,,\n", "1,2,3,4,5,6\n", "d\n1\n2\n3\n4\n5\n6\n",
          "0,0,0,0\n1,0,0,0\n2,4,0,0\n3,5,6,0\n",
          R"({"durations": [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]})"}) {
        SCOPED_TRACE(form);
        EXPECT_THAT(matrix_of("m.matrix", form),
                    ElementsAre(0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0));
    }
    for (const char* form :
         {"a b\nb 1\nc 2 4\n", "3\na\nb 1\nc 2 4\n", ",a,b,c\na,,1,2\nb,,,4\nc,,,\n"}) {
        EXPECT_THAT(read_as("m.matrix", form).ids, ElementsAre("a", "b", "c")) << form;
    }
}

TEST(Pairs, AreDirectedAndTakenAsGiven) {
    const auto distances = [](const std::string& bytes) {
        return std::get<host::DistanceMatrix>(read_as("d.csv", bytes, {.format = "pairs"}).data)
            .values;
    };
    EXPECT_THAT(distances(",from_id,to_id,time\n0,a,b,1\n1,b,a,2\n2,a,c,9\n3,b,c,3\n4,b,c,3\n"),
                ElementsAre(0, 1, 9, 2, 0, 3, 9, 3, 0));
    EXPECT_THAT(distances("a,b,1\na,c,\nb,c,NULL\n"),
                ElementsAre(0, 1, infinity, 1, 0, infinity, infinity, infinity, 0));
    EXPECT_THAT(thrown([&] { distances("a,b,1\nb,c,2\n"); }),
                HasSubstr("no row has the pair \"a\" and \"c\""));
    EXPECT_THAT(thrown([&] { distances("a,b,1\nb,c,2\na,c,inf\n"); }),
                HasSubstr("\"no route\" must"));
    EXPECT_THAT(thrown([&] { distances("a,b,1\na,b,2\n"); }), HasSubstr("line 2: an earlier line"));
}

TEST(Tsplib, GeoIsDegreesAndMinutesUnderAnyMetric) {
    const std::string text =
        "DIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 52.30 -13.45\n";
    EXPECT_THAT(
        std::get<host::PointSet>(read_as("t.tsp", text, {.metric = "haversine"}).data).values,
        testing::Pointwise(testing::DoubleNear(1e-12), {52.5, -13.75}));
}

TEST(Matrix, MistakesAreNamed) {
    EXPECT_THAT(read_error("m.matrix", "0,1\n-2,0\n"),
                HasSubstr("line 2, column 1: a distance cannot be negative"));
    EXPECT_THAT(read_error("m.matrix", "0,inf\n2,0\n"), HasSubstr("line 1, column 2"));
    EXPECT_THAT(read_error("m.matrix", "0,1,2\n1,0,3\n"), HasSubstr("must be square"));
    EXPECT_THAT(read_error("m.matrix", "0,1,2\n1,0\n2,3,0\n"), HasSubstr("line 2"));
}

TEST(Tsplib, EveryExplicitLayoutGivesTheSameMatrix) {
    for (const auto& [layout, numbers] : std::vector<std::pair<std::string, std::string>>{
             {"FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"},
             {"UPPER_ROW", "1 2 3\n4 5\n6"},
             {"LOWER_COL", "1 2 3 4 5 6"},
             {"LOWER_ROW", "1 2 4 3 5 6"},
             {"UPPER_COL", "1 2 4 3 5 6"},
             {"UPPER_DIAG_ROW", "9 1 2 3 9 4 5 9 6 9"},
             {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
             {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
             {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}}) {
        std::string text =
            "NAME: t\nDIMENSION : 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ";
        text.append(layout)
            .append(" \nEDGE_WEIGHT_SECTION\n")
            .append(numbers)
            .append("\nDISPLAY_DATA_SECTION\n1 0 0\nEOF\n");
        EXPECT_THAT(matrix_of("t.tsp", text),
                    ElementsAre(0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0))
            << layout;
    }
}

TEST(Tsplib, CoordinatesAllowTabsAColonAndNoEof) {
    const host::Space space = read_as(
        "t.TSP",
        "DIMENSION\t:\t2\r\nEDGE_WEIGHT_TYPE:ATT\r\nNODE_COORD_SECTION :\r\n01\t1.5e1\t2\r\n2 3 4");
    EXPECT_EQ(space.formula, host::Formula::pseudo_euclidean);
    EXPECT_THAT(std::get<host::PointSet>(space.data).values, ElementsAre(15, 2, 3, 4));
    EXPECT_THAT(space.ids, ElementsAre("1", "2"));
}

TEST(Tsplib, MistakesAreNamed) {
    const std::string head = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
    EXPECT_THAT(read_error("t.tsp", head + "1 0 0\nEOF\n"),
                HasSubstr("promises 2 points, but there are 1"));
    EXPECT_THAT(read_error("t.tsp", head + "1 0 0\n2 0 0\n3 0 0\n"),
                HasSubstr("line 6: more data"));
    EXPECT_THAT(read_error("t.tsp", head + "1 0 0\n2 x 0\n"),
                HasSubstr("line 5: expected a coordinate"));
    EXPECT_THAT(read_error("t.tsp", "DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC2D\nNODE_COORD_SECTION\n"),
                HasSubstr("\"EUC_2D\"?"));
    EXPECT_THAT(
        read_error("t.tsp",
                   "DIMENSION: 29000\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1"),
        HasSubstr("too short"));
}

}  // namespace
}  // namespace circa::test
