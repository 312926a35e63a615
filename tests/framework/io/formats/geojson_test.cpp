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

std::string in_system(const std::string& name) {
    return collection(R"({"type": "Point", "coordinates": [11, 50]})",
                      R"(, "crs": {"properties": {"name": ")" + name + R"("}})");
}

TEST(GeoJson, APolygonStandsAsItsCentroidAndKeepsItsId) {
    const host::Space space = read_as(
        "p.geojson",
        collection(R"({"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, 6], [0, 0]]]})"));
    EXPECT_THAT(std::get<host::PointSet>(space.data).values, testing::ElementsAre(50.5, 10, 2, 3));
    EXPECT_THAT(space.ids, testing::ElementsAre("7", "b"));
    EXPECT_THAT(space.notes.warnings,
                testing::ElementsAre("p.geojson: each polygon stands as a point inside it"));
}

TEST(GeoJson, MercatorGetsAWarningUnderEveryName) {
    for (const char* name :
         {"EPSG:3857", "EPSG:900913", "urn:ogc:def:crs:EPSG::3785", "ESRI:102100", "EPSG:102113",
          "urn:ogc:def:crs:ESRI::54004", "EPSG:3395", "OSGEO:41001", "+proj=merc +a=6378137",
          R"(PROJCS[\"map\",PROJECTION[\"Mercator_Auxiliary_Sphere\"]])"}) {
        const host::Space space = read_as("p.geojson", in_system(name));
        EXPECT_EQ(space.formula, host::Formula::euclidean) << name;
        EXPECT_THAT(space.notes.warnings, testing::ElementsAre(testing::HasSubstr("Mercator")))
            << name;
    }
    for (const char* name :
         {"EPSG:32632", R"(PROJCS[\"map\",PROJECTION[\"Transverse_Mercator\"]])"}) {
        EXPECT_THAT(read_as("p.geojson", in_system(name)).notes.warnings, testing::IsEmpty());
    }
}

TEST(GeoJson, GradsAreNeverTakenForDegrees) {
    for (const char* name : {"EPSG:4807", R"(GEOGCS[\"old\",UNIT[\"grad\",0.0157]])"}) {
        EXPECT_THAT(read_error("p.geojson", in_system(name)),
                    testing::HasSubstr("is not in degrees from Greenwich"));
    }
}

TEST(GeoJson, TheGeometryCountsWhateverThePropertiesAreCalled) {
    const host::Space space = read_as("p.geojson", R"({"type": "Feature",
        "crs": {"properties": {"name": "EPSG:32632"}}, "properties": {"latitud": 4, "longitud": 5},
        "geometry": {"type": "Point", "coordinates": [700, 800]}})");
    EXPECT_THAT(std::get<host::PointSet>(space.data).values, testing::ElementsAre(700, 800));
}

TEST(GeoJson, AFeatureThatIsNoPointIsNamedAndNeverDropped) {
    for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
             {collection("null"), "p.geojson, feature 2: it has no geometry"},
             {collection(R"({"type": "Polygon"})"), "feature 2: a polygon needs rings"},
             {collection(R"({"type": "Polygon", "coordinates": [[]]})"), "a polygon needs rings"},
             {collection(R"({"type": "LineString"})"), "feature 2: its geometry is \"LineString\""},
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
