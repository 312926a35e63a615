#include "core/metrics/nearest_point.hpp"
#include "support/program.hpp"
#include "support/solving.hpp"

#include <circa/random.hpp>

#include <fmt/format.h>

#include <cmath>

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

TEST(Network, ThePointThatIsSnappedToIsTheNearest) {
    Random random(1);
    host::PointSet points{std::vector<double>(2000), 2};
    host::PointSet queries{std::vector<double>(200), 2};
    for (const bool degrees : {false, true}) {
        std::ranges::generate(points.values, [&] { return random.uniform(-80, 80); });
        std::ranges::generate(queries.values, [&] { return random.uniform(-90, 90); });
        const std::vector<Index> found = host::nearest_points(points, queries, degrees);
        host::PointSet both = points;
        both.values.insert(both.values.end(), queries.values.begin(), queries.values.end());
        const Metric metric =
            coordinate_metric(both, degrees ? host::Formula::haversine : host::Formula::euclidean);
        for (Index pair = 0; pair < queries.size() * points.size(); ++pair) {
            const Index query = pair / points.size();
            ASSERT_LE(metric(points.size() + query, found[query]),
                      metric(points.size() + query, pair % points.size()));
        }
    }
}

class Roads : public ProgramTest {
protected:
    Roads() {
        write("c.csv", "id,x,y\na,1300,1401\nb,1300,1000\n");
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
    EXPECT_THAT(solve("r.geojson --directed").out, HasSubstr("no site can reach client \"b\""));
    write("r.csv",
          "name,minutes,WKT\nA,12,\"LINESTRING (1000 1000, 1300 1400, 2000 "
          "1400)\"\nB,2,\"LINESTRING Z (1300 1000 5, 1300 1400 5)\"\n");
    EXPECT_THAT(solve("r.csv").out, ContainsRegex("Objective +1400\n"));
    EXPECT_THAT(solve("r.csv --use length=minutes").out, ContainsRegex("Objective +12\n"));
    write("s.csv", "id,x,y\nP,-9000,1000\n");
    EXPECT_THAT(solve("r.csv").err,
                HasSubstr("s.csv: a row lies far from the network: line 2 is 1e+04"));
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
