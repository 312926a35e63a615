#include "io/roads/segment_index.hpp"
#include "support/program.hpp"
#include "support/solving.hpp"

#include <circa/random.hpp>

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

TEST(Network, DistancesAreThoseOfFloydAndWarshall) {
    for (int trial = 0; trial < 40; ++trial) {
        Random random(trial);
        constexpr Index size = 9;
        const bool directed = trial % 2 == 0;
        std::vector ways(size, std::vector(size, infinity));
        std::string edges = "u,v,key,length\n";
        std::string nodes = "node\n";
        for (Index edge = 0; edge < 3 * size; ++edge) {
            const Index from = edge % size;
            const Index to = random.below(size);
            const double length = random.below(40) / 4.0;
            edges += fmt::format("{},{},0,{}\n", 100 + from, 100 + to, length);
            nodes += edge < size ? fmt::format("{}\n", 100 + from) : "";
            ways[from][to] = std::min(ways[from][to], length);
            ways[to][from] = directed ? ways[to][from] : ways[from][to];
            ways[from][from] = 0;
        }
        for (Index via = 0; via < size; ++via) {
            for (Index pair = 0; pair < size * size; ++pair) {
                double& way = ways[pair / size][pair % size];
                way = std::min(way, ways[pair / size][via] + ways[via][pair % size]);
            }
        }
        Texts options{{"max-distance", "6"}, {"round", "down"}};
        if (directed) {
            options["directed"] = "";
        }
        const host::Input input = input_of("uflp", {{"data", nodes}, {"network", edges}}, options);
        for (Index pair = 0; pair < size * size; ++pair) {
            const double way = std::floor(ways[pair / size][pair % size]);
            ASSERT_EQ(input.instance.facility().service_cost(pair % size, pair / size),
                      way <= 6 ? way : infinity);
        }
    }
}

TEST(Network, NoPointOfARoadIsNearerThanTheOneFound) {
    Random random(1);
    for (const bool degrees : {false, true}) {
        constexpr Index roads = 60;
        host::StreetMap map{{2 * roads}, {std::vector<double>(4UL * roads), 2}, degrees};
        std::ranges::generate(map.vertices.values, [&] { return random.uniform(60, 60.01); });
        for (Index road = 0; road < roads; ++road) {
            map.graph.roads.push_back({2 * road, 2 * road + 1});
        }
        std::vector<Index> all(roads);
        std::iota(all.begin(), all.end(), 0);
        const host::SegmentIndex index(map, all);
        for (int query = 0; query < 50; ++query) {
            host::PointSet points{{random.uniform(59.99, 60.02), random.uniform(59.99, 60.02)}, 2};
            const double found = index.nearest(points.values).distance;
            for (Index road = 0; road < roads; ++road) {
                const double* ends = &map.vertices.values[4UL * road];
                for (int step = 0; step <= 500; ++step) {
                    points.values.push_back(std::lerp(ends[0], ends[2], step / 500.0));
                    points.values.push_back(std::lerp(ends[1], ends[3], step / 500.0));
                }
            }
            const Metric metric = coordinate_metric(
                points, degrees ? host::Formula::haversine : host::Formula::euclidean);
            double least = infinity;
            for (Index point = 1; point < points.size(); ++point) {
                least = std::min(least, metric(0, point));
            }
            ASSERT_LE(found, least + (degrees ? 1e-4 : 1e-12));
            ASSERT_GE(found, least - (degrees ? 2e-3 : 2e-5));
        }
    }
}

class Roads : public ProgramTest {
protected:
    Roads() {
        write("c.csv", "id,x,y\na,1300,1400\nb,1300,1000\n");
        write("s.csv", "id,x,y\nP,1000,999\n");
    }

    Outcome solve(const std::string& words) const {
        return shell("circa solve uflp c.csv --facilities s.csv --network " + words);
    }
};

TEST_F(Roads, LinesJoinWhereTheyShareAPoint) {
    write("r.geojson", R"({"type": "FeatureCollection", "features": [
        {"geometry": {"type": "LineString", "coordinates": [[1000, 1000], [1300, 1400], [2000, 1400]]}},
        {"geometry": {"type": "MultiLineString", "coordinates": [[[1300, 1000], [1300, 1400]]]}}]})");
    EXPECT_THAT(solve("r.geojson").out, ContainsRegex("Objective +1400\n"));
    EXPECT_THAT(solve("r.geojson --directed --snap vertex").err,
                HasSubstr("1 client, such as \"b\", because of one-way roads"));
    write("r.csv",
          "name,minutes,WKT\nA,12,\"LINESTRING (1000 1000, 1300 1400, 2000 "
          "1400)\"\nB,2,\"LINESTRING Z (1300 1000 5, 1300 1400 5)\"\n");
    EXPECT_THAT(solve("r.csv").out, ContainsRegex("Objective +1400\n"));
    EXPECT_THAT(solve("r.csv --use length=minutes").out, ContainsRegex("Objective +12\n"));
    write("s.csv", "id,x,y\nP,-9000,1000\n");
    EXPECT_THAT(solve("r.csv").err,
                HasSubstr("s.csv: a row lies far from the network: line 2 is 1e+04"));
}

TEST_F(Roads, APlaceJoinsTheNearestRoadButNoStrayPiece) {
    write("c.csv", "id,x,y\na,1300,1020\n");
    write("r.csv",
          "WKT\n\"LINESTRING (1000 1000, 2000 1000, 2000 3000)\"\n\"LINESTRING (1290 1025, 1310 "
          "1025)\"\nPOINT (5 5)\n");
    EXPECT_THAT(solve("r.csv").out, ContainsRegex("2 separate pieces.*\"a\".*Objective +300\n"));
    EXPECT_THAT(solve("r.csv --snap vertex").err, HasSubstr("not joined to those of a site"));
}

TEST_F(Roads, AResultIsVerifiedByTheReadingThatMadeIt) {
    write("c.csv", "id,x,y\na,1700,1020\n");
    write("r.csv", "WKT\n\"LINESTRING (1000 1000, 2000 1000)\"\n");
    EXPECT_THAT(solve("r.csv -o new.json").out, ContainsRegex("Objective +700\n"));
    EXPECT_THAT(solve("r.csv --snap vertex -o vertex.json").out,
                ContainsRegex("Objective +1000\n"));
    std::string released = read("vertex.json");
    write("released.json", released.replace(released.find("\"snap\""), 6, "\"none\""));
    for (const std::string name : {"new", "vertex", "released"}) {
        const Outcome outcome =
            shell("circa verify " + name + ".json uflp c.csv --facilities s.csv --network r.csv");
        EXPECT_EQ(outcome.status, 0) << name << outcome.out << outcome.err;
    }
}

TEST_F(Roads, LooseEndsAreNamedAndJoinedOnRequest) {
    write("c.csv", "id,x,y\na,1500,2000\n");
    write("r.csv",
          "WKT\n\"LINESTRING (1000 1000, 2000 1000, 2000 2000, 1500 2000)\"\n\"LINESTRING (1500 "
          "1000.2, 1500 2000)\"\n");
    const Outcome apart = solve("r.csv");
    EXPECT_THAT(apart.err, HasSubstr("--join"));
    EXPECT_THAT(apart.out, ContainsRegex("Objective +2500\n"));
    EXPECT_THAT(solve("r.csv --join 1").out, ContainsRegex("Objective +1499.8\n"));
}

TEST_F(Roads, ColumnsOfDirectionCountOnlyWhenDirected) {
    write("c.csv", "id,node\na,B\n");
    write("s.csv", "id,node\nP,A\n");
    for (const auto& [column, forward, both] :
         {std::array{"oneway", "yes", "no"}, std::array{"DIR_TRAVEL", "F", "B"},
          std::array{"directed", "true", "false"}, std::array{"reverse_length", "-1", "5"}}) {
        write("r.csv",
              fmt::format("from,to,length,{}\nB,A,1,{}\nB,A,5,{}\n", column, forward, both));
        EXPECT_THAT(solve("r.csv --directed").out, ContainsRegex("Objective +5\n")) << column;
        EXPECT_THAT(solve("r.csv --directed --toward-site").out, ContainsRegex("Objective +1\n"));
        EXPECT_THAT(solve("r.csv").err, HasSubstr("unless you add --directed"));
    }
    write("r.csv", "from,to,length,oneway\nA,B,1,sometimes\n");
    EXPECT_THAT(solve("r.csv --directed").err, HasSubstr("is not understood"));
}

TEST_F(Roads, AColumnOfLengthsIsComparedWithTheLines) {
    write("c.csv", "lat,lon\n0,11\n");
    write("s.csv", "lon,lat\n10,0\n");
    for (const auto& [length, words] :
         {std::pair{111'195, "is in metres"}, std::pair{69, "is in miles"},
          std::pair{364'800, "is in feet"}, std::pair{7, "does not fit the lines"}}) {
        write("r.csv", fmt::format("length,WKT\n{},\"LINESTRING (10 0, 11 0)\"\n", length));
        EXPECT_THAT(solve("r.csv").err, HasSubstr(words));
    }
}

TEST_F(Roads, ASweepRoutesAgainOnlyWhereAScenarioNeedsIt) {
    write("c.csv", "id,node\na,B\nb,C\n");
    write("s.csv", "id,node\nP,A\n");
    write("r.csv", "from,to,length\nA,B,2\nB,C,3\n");
    EXPECT_THAT(shell("circa sweep uflp c.csv --facilities s.csv --network r.csv --unserved-cost "
                      "100 --vary max-distance=3,9,1")
                    .out,
                ContainsRegex(" 102 .* 7 .* 200 "));
}

TEST_F(Roads, DegreesGiveKilometres) {
    write("c.csv", "lat,lon\n0.001,11\n");
    write("s.csv", "lon,lat\n10,0\n");
    write(
        "r.geojson",
        R"({"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[10, 0], [11, 0]]}})");
    EXPECT_THAT(solve("r.geojson").out, ContainsRegex("Objective +111.195"));
}

TEST_F(Roads, MistakesAreNamed) {
    const std::string line = "circa solve uflp c.csv --facilities s.csv ";
    write("r.csv", "from,to,length\nA,B,1\n");
    expect_refusal(line + "--network r.csv", "each need a column \"node\"");
    expect_refusal(line + "--directed", "--directed needs --network");
    write("l.csv", "id,WKT\n1,\"LINESTRING (0 0, 1 1)\"\n2,\"LINESTRING (0 0)\"\n");
    expect_refusal(line + "--network l.csv", "l.csv, line 3, column 2 (WKT): expected a line");
    write("c.csv", "id,node\na,B\nb,C\n");
    expect_refusal(line + "--network r.csv", "add --use site-node=COLUMN");
    write("s.csv", "id,node\nP,A\n");
    expect_refusal(line + "--network r.csv",
                   "c.csv, line 3, column 2 (node): the network has no node \"C\"");
    write("r.csv", "from,to,lanes,minutes\nA,B,2,1.5\nB,C,2,3.5\n");
    expect_refusal(line + "--network r.csv", "which column has the length");
    EXPECT_THAT(solve("r.csv --use length=minutes").out, ContainsRegex("Objective +6.5\n"));
}

}  // namespace
}  // namespace circa::test
