#include "io/tables/table.hpp"
#include "support/reading.hpp"

namespace circa::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointwise;

std::vector<double> coordinates_in(const host::Space& space) {
    return std::get<host::PointSet>(space.data).values;
}

std::vector<std::string> warnings_on(const std::string& bytes) {
    return read_as("p.csv", bytes).notes.warnings;
}

TEST(Places, EverySpellingOfDegreesGivesTheSamePoints) {
    for (const char* form : {
             "n,pickup_longitude,pickup_latitude\n5,13.25,52.5\n6,-70.75,-33.125\n",
             "StoreLat,StoreLng,n\n52.5,13.25,5\n-33.125,-70.75,6\n",
             "GEOID,INTPTLAT,INTPTLONG\n01,52.5,13.25\n02,-33.125,-70.75\n",
             "Breitengrad;L\u00e4ngengrad\n52,5;13,25\n-33,125;-70,75\n",
             "lat,lon\n52\u00b030'N,13\u00b015'0\"E\n33\u00b007'30\"S,70\u00b045'W\n",
             "lat;lon\nN 52 30;E 13 15\nS 33 7,5;W 70 45\n",
             "lat,lon\n52.5\u00b0,13.25\u00b0\n-33.125\u00b0,-70.75\u00b0\n",
             "n,place\n5,52\u00b030'N 13\u00b015'E\n6,33\u00b07.5'S 70\u00b045'W\n",
             "n,geom\n5,SRID=4326;POINT(13.25 52.5)\n6,SRID=4326;POINT(-70.75 -33.125)\n",
             "n,lat_lng\n5,\"52.5, 13.25\"\n6,\"-33.125,-70.75\"\n",
             "n,LonLat\n5,\"(13.25, 52.5)\"\n6,\"(-70.75, -33.125)\"\n",
         }) {
        SCOPED_TRACE(form);
        const host::Space space = read_as("p.csv", form);
        EXPECT_EQ(space.formula, host::Formula::haversine);
        EXPECT_THAT(coordinates_in(space),
                    Pointwise(DoubleNear(1e-12), {52.5, 13.25, -33.125, -70.75}));
        EXPECT_THAT(space.notes.warnings, IsEmpty());
    }
}

TEST(Places, UnderHaversineXIsTheLongitude) {
    for (const char* form : {"x,y\n13,52\n", "Y,X\n52,13\n", "POINT_X,POINT_Y,n\n13,52,7\n",
                             "n,wkt\n7,POINT Z (13 52 0)\n", "52,13\n"}) {
        EXPECT_THAT(coordinates_in(read_as("p.csv", form, {.metric = "haversine"})),
                    ElementsAre(52, 13))
            << form;
    }
    EXPECT_THAT(
        coordinates_in(read_as("p.csv", "n,wkt\n7,POINT (13 52)\n", {.metric = "euclidean"})),
        ElementsAre(13, 52));
}

TEST(Places, APolygonStandsAsItsCentroidOrAsAnotherPointInside) {
    for (const auto& [shape, x, y] : std::vector<std::tuple<std::string, double, double>>{
             {"POLYGON ((0 0, 9 0, 0 6, 0 0))", 3, 2},
             {"SRID=25832;Polygon Z ((0 0 7, 0 6 7, 9 0 7))", 3, 2},
             {"POLYGON ((0 0, 8 0, 8 2, 0 2, 0 0), (0 0, 2 0, 2 2, 0 2, 0 0))", 5, 1},
             {"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 7 1, 7 9, 1 9, 1 1))", 8.5, 5},
             {"MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)), ((10 0, 12 0, 12 1, 10 1, 10 0)))", 11,
              0.5},
             {"POLYGON ((4 5, 4 5, 4 5, 4 5))", 4, 5}}) {
        const host::Space space =
            read_as("p.csv", "n,wkt\n7,\"" + shape + "\"\n", {.metric = "euclidean"});
        EXPECT_THAT(coordinates_in(space), Pointwise(DoubleNear(1e-12), {x, y})) << shape;
        EXPECT_THAT(space.notes.warnings, ElementsAre(HasSubstr("each polygon"))) << shape;
    }
}

TEST(Places, WhatIsLeftToConventionOrLooksWrongGetsAWarning) {
    for (const auto& [bytes, warning] : std::vector<std::pair<std::string, std::string>>{
             {"n,geometry\n7,POINT (13 52)\n", "taken to be in degrees"},
             {"name,income\na,5\nb,7\n", "\"income\" is the only one left"},
             {"a,b,c\n0.5,1.5,10115\n2.5,3.5,80331\n", "\"c\" may hold ids or postcodes"},
             {"shop_x,shop_y,sales\n1,2,30\n4,5,60\n", "add --columns shop_x,shop_y"},
             {"lat,lon\n52,13\n0,0\n51,12\n", "line 3 has the place 0, 0"},
             {"x,y\n500,900\n510,905\n0,0\n505,890\n", "line 4 has the place 0, 0"},
             {"name,x,y\na,1,2\n# 12 High St,3,4\nb,5,6\n", "line 3 starts like a remark"},
             {"name,x,y\n,km,km\na,1,2\n", "line 2 is taken as a row of units"},
             {"name,x,y\na,1,2\nb,3,4\n,4,6\n", "line 4 holds the sums"}}) {
        EXPECT_THAT(warnings_on(bytes), ElementsAre(HasSubstr(warning))) << bytes;
    }
}

TEST(Places, CodesAndCircasOwnColumnsAreNoCoordinates) {
    for (const char* form :
         {"CustomerNo,a,b,zip\n7,1,2,10115\n9,3,4,80331\n",
          "a,b,cluster,center,distance\n1,2,0,1,0\n3,4,0,1,2.8\n",
          "easting,northing,floors\n1,2,9\n3,4,8\n", "x,y\n1,2\n# 8,9\n% a \"remark, 7\n3,4\n"}) {
        EXPECT_THAT(coordinates_in(read_as("p.csv", form)), ElementsAre(1, 2, 3, 4)) << form;
    }
    EXPECT_EQ(coordinates_in(read_as("p.csv", "acc_x,acc_y,acc_z,rate\n1,2,3,4\n5,6,7,8\n")).size(),
              8);
}

TEST(Places, WhatCannotBeAPlaceIsRefused) {
    for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
             {"a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n",
              "--columns a_lat,a_lon or --columns b_lat,b_lon"},
             {"lat,lon\n5800000,390000\n", "if they are metres"},
             {"lat,lon\n13\u00b0E,52\u00b0N\n", "the other coordinate's hemisphere"},
             {"n,wkt\n1,POINT (1 2)\n2,\"LINESTRING (1 2, 3 4)\"\n",
              "line 3, column 2 (wkt): expected a point"},
             {"n,wkt\n1,\"POLYGON ((0 0, 1 0, 0 1)\"\n", "expected a point"},
             {"n,wkt\n1,SRID=4807;POINT (1 52)\n", "EPSG:4807 is not in degrees from Greenwich"},
             {"from_id,to_id,minutes\n1,2,5\n2,1,6\n", "--format pairs"}}) {
        EXPECT_THAT(read_error("p.csv", bytes), HasSubstr(message)) << bytes;
    }
}

TEST(Numbers, SignsAndSeparatorsAreReadWithOneMarkForTheFile) {
    for (const auto& [bytes, value] :
         std::vector<std::pair<std::string, double>>{{"v\n\"$1,200.50\"\n", 1200.5},
                                                     {"v;w\n1.200,50 \u20ac;1\n", 1200.5},
                                                     {"v;w\n1\u202f200,5;1\n", 1200.5},
                                                     {"v;w\nCHF 1'200.50;1\n", 1200.5},
                                                     {"v,w\n\"1,20,000\",1\n", 120000},
                                                     {"v,w\n\"\u00a31,200\",1\n", 1200},
                                                     {"v,w\n\"1,200\",1\n950,1\n", 1200},
                                                     {"v,w\n\"1,234\",0.5\n", 1234},
                                                     {"v;w\n1.234;0,5\n", 1234},
                                                     {"v;w\n1,234;1\n", 1.234}}) {
        const host::Table table(host::decode_text("t", bytes), {});
        EXPECT_EQ(table.numbers(std::array{0}, "an amount", host::Sign::not_negative)[0], value)
            << bytes;
    }
    EXPECT_THAT(read_error("p.csv", "x,y\n$1,2\n\u20ac3,4\n"), HasSubstr("an earlier one is in $"));
}

TEST(Gzip, APackedFileIsReadAndADamagedOneRefused) {
    using namespace std::string_literals;
    // One stored block with "1,2\n", then its checksum and length.
    const std::string packed =
        "\x1f\x8b\x08\0\0\0\0\0\0\x03\x01\x04\0\xfb\xff"s + "1,2\n" + "\x33\x42\x21\x55\x04\0\0\0"s;
    EXPECT_THAT(coordinates_in(read_as("p.csv.gz", packed + packed)), ElementsAre(1, 2, 1, 2));
    EXPECT_THAT(read_as("g.edges.gz", packed).ids, ElementsAre("1", "2"));
    EXPECT_THAT(read_error("p.csv.gz", packed.substr(0, 20)), HasSubstr("cut short"));
}

}  // namespace
}  // namespace circa::test
