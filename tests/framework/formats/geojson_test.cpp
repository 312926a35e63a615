#include "support/reading.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

std::string collection(const std::string& second_geometry, const std::string& more = "") {
    return R"({"type": "FeatureCollection", "features": [
        {"type": "Feature", "id": 7, "properties": null, "geometry": {"type": "Point", "coordinates": [10, 50.5, 3]}},
        {"type": "Feature", "id": "b", "geometry": )" +
           second_geometry + "}]" + more + "}";
}

TEST(GeoJson, PointsAreLongitudeThenLatitudeUnlessTheFileNamesAnotherSystem) {
    const std::string point = R"({"type": "MultiPoint", "coordinates": [[-3, 1e-3]]})";
    const host::Space sphere = read_as("p.json", collection(point));
    EXPECT_EQ(sphere.formula, host::Formula::haversine);
    EXPECT_THAT(std::get<host::PointSet>(sphere.data).values,
                testing::ElementsAre(50.5, 10, 0.001, -3));
    EXPECT_THAT(sphere.ids, testing::ElementsAre("7", "b"));

    const std::string other_datum = R"(, "crs": {"properties": {"name": "EPSG:7844"}})";
    EXPECT_EQ(read_as("p.json", collection(point, other_datum)).formula, host::Formula::haversine);

    const host::Space plane = read_as(
        "p.geojson",
        collection(point, R"(, "crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}})"));
    EXPECT_EQ(plane.formula, host::Formula::euclidean);
    EXPECT_THAT(std::get<host::PointSet>(plane.data).values,
                testing::ElementsAre(10, 50.5, -3, 0.001));
}

TEST(GeoJson, AFeatureThatIsNoPointIsNamedAndNeverDropped) {
    for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
             {collection("null"), "p.geojson, feature 2: it has no geometry"},
             {collection(R"({"type": "Polygon"})"), "feature 2: its geometry is \"Polygon\""},
             {collection(R"({"type": "Point", "coordinates": [1, "2"]})"),
              "feature 2: a point needs two numbers"},
             {collection(R"({"type": "Point", "coordinates": [50, 120]})"),
              "feature 2: the latitude 120"},
             {R"({"type": "FeatureCollection", "features": [3]})", "feature 1: it has no geometry"},
             {R"({"type": "FeatureCollection", "features": []})", "no features"},
             {R"({"points": []})", "not a GeoJSON FeatureCollection"},
             {"{\"type\":\n oops}", "this is not GeoJSON: parse error at line 2"}}) {
        EXPECT_THAT(read_error("p.geojson", bytes), testing::HasSubstr(message));
    }
}

}  // namespace
}  // namespace circa::test
