#include "support/reading.hpp"

namespace circa::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> values_of(const std::string& bytes, const host::ReadOptions& options = {}) {
    return std::get<host::PointSet>(read_as("p.csv", bytes, options).data).values;
}

std::string utf16(const std::string& ascii, bool little_endian) {
    std::string bytes;
    for (const char letter : ascii) {
        bytes += little_endian ? std::string{letter, '\0'} : std::string{'\0', letter};
    }
    return bytes;
}

TEST(Points, EveryOrdinaryFormGivesTheSameCoordinates) {
    const std::string clean = "x,y\n1.5,2\n-3,4.25\n5,60\n";
    for (const std::string& form : {
             clean,
             "\xef\xbb\xbf" + clean,
             "\xff\xfe" + utf16(clean, true),
             "\xfe\xff" + utf16(clean, false),
             utf16(clean, true),
             "x,y\r\n1.5,2\r\n-3,4.25\r\n5,60"s,
             "x,y\r1.5,2\r-3,4.25\r5,60\r"s,
             "x;y\n1,5;2\n-3;4,25\n5;60\n"s,
             "sep=;\nx;y\n1,5;2\n-3;4,25\n5;60\n"s,
             "x\ty\n1.5\t2\n-3\t4.25\n5\t60\n"s,
             "x|y\n1.5|2\n-3|4.25\n5|60\n"s,
             "  1.5   2\n -3 \t4.25 \n5 60\n"s,
             "1,5 2\n-3 4,25\n5 60\n"s,
             "1.5, 2\n-3, 4.25\n5, 60\n"s,
             "\"x\",\"y\"\n\"1,5\",\"2\"\n\"-3\",\"4,25\"\n\"5\",\"60\"\n"s,
             " X , Y \n+1.5,2e0\n\u22123,4.25\n5.,60\n"s,
             "y,x\n2,1.5\n4.25,-3\n60,5\n"s,
             "Survey of 2024\n\nx,y\n1.5,2\n\n-3,4.25\n,\n5,60\n\n"s,
             "Survey,\nx,y\n1.5,2\n-3,4.25\n5,60\n"s,
             "My survey\nx y\n1.5 2\n-3 4.25\n5 60\n"s,
             "# x y\n1.5 2\n# a remark\n-3 4.25\n5 60\n"s,
             "x,y,\n1.5,2,\n-3,4.25,\n5,60,\n"s,
             "x,y\n1.5,2,\n-3,4.25,\n5,60,\n"s,
             "ID,a,b\n7,1.5,2\n9,-3,4.25\n8,5,60\n"s,
             ",0,1\n0,1.5,2\n1,-3,4.25\n2,5,60\n"s,
             "a b\n\"1\" 1.5 2\n\"2\" -3 4.25\n\"3\" 5 60\n"s,
             "a,b,label\n1.5,2,0\n-3,4.25,1\n5,60,1\n"s,
             "1.5,2,red fox\n-3,4.25,blue jay\n5,60,red fox\n"s,
             "name,x (m),y (m)\n\"a, \"\"b\"\"\nc\",1.5,2\nGr\xfcn,-3,4.25\nDepot 1 2 3,5,60\n"s,
         }) {
        SCOPED_TRACE(form);
        EXPECT_THAT(values_of(form), ElementsAre(1.5, 2, -3, 4.25, 5, 60));
    }
}

TEST(Points, LatitudeAndLongitudeMeanTheSphereInAnyOrder) {
    const host::Space space =
        read_as("p.csv", "City,Population,LNG,Latitude\nGr\xfcn,5,10,50\n\"A, B\",6,11,51\n");
    EXPECT_EQ(space.formula, host::Formula::haversine);
    EXPECT_THAT(std::get<host::PointSet>(space.data).values, ElementsAre(50, 10, 51, 11));
    EXPECT_THAT(space.ids, ElementsAre("Gr\u00fcn", "A, B"));
    EXPECT_EQ(space.detail, "columns Latitude, LNG");
}

TEST(Points, ColumnsOverrideByNameOrPosition) {
    EXPECT_THAT(values_of("x,y,z\n1,2,3\n", {.columns = {"Z", "1"}}), ElementsAre(3, 1));
    EXPECT_THAT(read_as("p.csv", "x,y,z\n1,2,3\n").notes.warnings,
                ElementsAre(HasSubstr("--columns x,y,z")));
    EXPECT_THAT(read_error("p.csv", "east,north\n1,2\n", {.columns = {"nort"}}),
                HasSubstr("did you mean \"north\""));
}

TEST(Points, ARowNumberIsNoCoordinateButALineOfPointsIs) {
    EXPECT_EQ(values_of("1,5,5\n2,6,6\n3,7,7\n4,8,8\n5,9,9\n6,0,0\n").size(), 12);
    EXPECT_EQ(values_of("1,0\n2,0\n3,0\n4,0\n5,0\n6,0\n").size(), 12);
    EXPECT_THAT(values_of("7\n8\n"), ElementsAre(7, 8));
}

TEST(Points, ABadCellIsNamedAndNeverDropsItsRowOrColumn) {
    for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
             {"x,y\n1,2\n3,oops\n5,6\n",
              "p.csv, line 3, column 2 (y): expected a coordinate, but \"oops\" is not a number"},
             {"1,oops\n3,4\n5,6\n", "line 1, column 2"},
             {"a,b\nNA,NA\n3,4\n5,6\n", "line 2, column 1"},
             {"a,b,c\n1,2,3\n4,,6\n7,8,9\n",
              "line 3, column 2 (b): expected a coordinate, but the cell is empty"},
             {"x,y\n1,2\n3\n", "line 3, column 2"},
             {"nan,nan\n1,2\n",
              "line 1, column 1: expected a coordinate, but \"nan\" is not a finite"},
             {"1,2\n1e999,2\n", "line 2, column 1"},
             {"1,2\n1e200,2\n", "beyond the limit"},
             {"1,2\n3,4,5\n6,7\n", "line 2: this row has 3 cells"},
             {"1 2\n3\n6 7\n", "line 2: this row has 1 cell"},
             {"x,y\n\"1,2\n3,4\n", "line 2: a quote opens here"},
             {"x,y\n", "no rows"},
             {"id,x,y\na,1,2\nb,3,4\nTotal,9,9\n", "line 4: \"Total\" looks like a row of totals"},
             {"\n\n", "no data"},
             {"lat,lon\n10,20\n120,30\n",
              "line 3: the latitude 120 is beyond 90 degrees; are latitude and longitude swapped?"},
             {"PK\x03\x04 sheet", "a file that ends in .xlsx or .ods"},
             {"1,2\n3,4\0\n5,6\n"s, "line 2: a control byte"}}) {
        EXPECT_THAT(read_error("p.csv", bytes), HasSubstr(message)) << bytes;
    }
}

TEST(Points, WhatIsAmbiguousNamesTheOptionThatSettlesIt) {
    const std::string commas = "x\ty\n1,234\t5\n";
    EXPECT_THAT(read_error("p.csv", commas), HasSubstr("--decimal"));
    EXPECT_THAT(values_of(commas, {.decimal_mark = '.'}), ElementsAre(1234, 5));
    EXPECT_THAT(values_of(commas, {.decimal_mark = ','}), ElementsAre(1.234, 5));
    EXPECT_THAT(read_error("p.csv", "x;y\n1,5;2.5\n"), HasSubstr("--decimal"));
    EXPECT_THAT(values_of("x;y\n1.234,5;2\n"), ElementsAre(1234.5, 2));
    EXPECT_THAT(read_error("p.csv", "0,1,2,5\n1,0,1,2\n2,1,0,1\n5,2,1,0\n"),
                HasSubstr("--format matrix"));
}

}  // namespace
}  // namespace circa::test
