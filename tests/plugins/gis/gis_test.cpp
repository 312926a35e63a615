/// The files are made by GDAL's own ogr2ogr.
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Gis : public ProgramTest {
protected:
    Gis() {
        write("clients.csv", "id,x,y,demand\nK\u00f6ln,500000,5000000,2.5\nb,501000,5000000,1\n");
        write("sites.csv", "id,x,y,capacity\nP,500000,5000000,9\n");
    }

    void convert(const std::string& words) const {
        const Outcome outcome = shell("ogr2ogr -oo AUTODETECT_TYPE=YES " + words);
        ASSERT_EQ(outcome.status, 0) << outcome.err;
    }

    /// With the points in UTM zone 32.
    void convert_to_map(const std::string& words) const {
        convert("-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -s_srs EPSG:32632 " + words);
    }

    void expect_cost(const std::string& words, const std::string& pattern) const {
        const Outcome outcome = shell("circa solve " + words);
        EXPECT_THAT(outcome.out, ContainsRegex("Objective +" + pattern)) << words << outcome.err;
    }
};

TEST_F(Gis, LinesAreANetworkInTheClientsSystem) {
    write("roads.csv",
          "id,WKT\n1,\"LINESTRING (500000 5000000, 500500 5001200, 501000 5000000)\"\n");
    convert_to_map("-t_srs EPSG:32632 c.gpkg clients.csv");
    for (const std::string file : {"r.shp", "r.gpkg", "r.geojson"}) {
        convert("-s_srs EPSG:32632 -t_srs EPSG:4326 -select id " + file + " roads.csv");
        expect_cost("kcenter c.gpkg -k 1 --network " + file, "(2600|2599.99)");
    }
}

TEST_F(Gis, AWorkbookIsReadByItsSheets) {
    for (const std::string book : {"b.xlsx", "b.ods"}) {
        convert(book + " clients.csv");
        expect_cost("ucflp " + book + " --facilities sites.csv", "1000 ");
        convert("-update " + book + " sites.csv");
        const std::string both = ("ucflp " + book).append(" --facilities ").append(book);
        expect_cost(both, "1000 ");
        expect_refusal("circa solve uflp clients.csv --costs " + book,
                       R"(choose among "clients", "sites" with --sheet)");
        expect_cost(both + " --sheet clients --sheet facilities=2", "1000 ");
    }
    write("m.csv", "from,a,b\na,0,7\nb,7,0\n");
    convert("m.xlsx m.csv");
    expect_cost("msd m.xlsx -k 1 --format matrix", "7\n");
    expect_cost("ucflp b.xlsx --format gis --sheet 1 --facilities sites.csv", "1000 ");
    write("bad.csv", "x,y\n1,2\n3,oops\n5,6\n");
    convert("bad.xlsx bad.csv");
    expect_refusal("circa solve msd bad.xlsx -k 1", "bad.xlsx, row 3, column 2 (y)");
    expect_refusal("circa solve msd m.csv -k 1 --format matrix --sheet one",
                   "--sheet is for a workbook");
}

TEST_F(Gis, TwoSystemsAreBroughtIntoOne) {
    convert_to_map("-t_srs EPSG:32632 -lco ENCODING=UTF-8 c.shp clients.csv");
    convert_to_map("-t_srs EPSG:3857 s.gpkg sites.csv");
    convert_to_map("-t_srs EPSG:4326 s.geojson sites.csv");
    expect_cost("ucflp c.shp --facilities s.gpkg -o o.geojson", "(1000|999.9999)");
    EXPECT_THAT(read("o.geojson"),
                testing::AllOf(HasSubstr("EPSG::32632"), HasSubstr("K\u00f6ln")));
    expect_cost("ucflp c.shp --facilities s.geojson", "0.99");  // Kilometres on the sphere.
}

TEST_F(Gis, APolygonStandsAsAPointInsideIt) {
    // The centroid of this U lies in its gap, at x = 3.
    write(
        "p.geojson",
        R"({"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32632"}}, "features": [
        {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates":
            [[[0, 0], [6, 0], [6, 9], [5, 9], [5, 1], [1, 1], [1, 9], [0, 9], [0, 0]]]}},
        {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [3, 5]}}]})");
    expect_cost("msd p.geojson -k 1", "2.5\n");
    convert("p.gpkg p.geojson");
    expect_cost("msd p.gpkg -k 1", "2.5\n");
}

TEST_F(Gis, OtherDatumsMeridiansAndGradsAreConverted) {
    convert_to_map("-t_srs EPSG:4326 c.gpkg clients.csv");
    // From WGS 84, ogr2ogr would reach Rome's meridian without the shift of the datum.
    convert("-t_srs EPSG:4265 italy.gpkg c.gpkg");
    // ED50, Monte Mario from Rome, and NTF in grads from Paris.
    for (const std::string code : {"4230", "4806", "4807"}) {
        for (const std::string& file : {code + ".gpkg", code + ".shp", code + ".geojson"}) {
            convert(("-t_srs EPSG:" + code)
                        .append(" ")
                        .append(file)
                        .append(code == "4806" ? " italy.gpkg" : " c.gpkg"));
            expect_cost("msd " + file + " -k 1", "0\\.99[67]");
            expect_cost("kcenter c.gpkg -k 2 --facilities " + file, "(0\n|0\\.00|[0-9.]+e-)");
            expect_cost("kcenter " + file + " -k 2 --facilities c.gpkg", "(0\n|0\\.00|[0-9.]+e-)");
        }
    }
    shell("circa solve msd 4230.gpkg -k 1 -o o.geojson");
    EXPECT_THAT(read("o.geojson"), HasSubstr("EPSG::4230"));
}

TEST_F(Gis, AnUndefinedSystemIsAPlaneAndStylesAreNoLayer) {
    write("p.csv", "x,y\n1,2\n4,6\n");
    write("layer_styles.csv", "f_table_name,styleName\np,plain\n");
    convert("-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y p.gpkg p.csv");
    convert("-update p.gpkg layer_styles.csv");
    expect_cost("msd p.gpkg -k 1", "5\n");
    EXPECT_THAT(shell("circa solve msd p.gpkg -k 1").err, HasSubstr("names no coordinate system"));
}

TEST_F(Gis, AGeoJsonFileKeepsItsNumericIdsWhenItIsConverted) {
    convert_to_map("-t_srs EPSG:32632 c.gpkg clients.csv");
    write(
        "s.geojson",
        R"({"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32633"}}, "features": [
        {"type": "Feature", "id": 2, "properties": {}, "geometry": {"type": "Point", "coordinates": [28000, 5017000]}},
        {"type": "Feature", "id": 1, "properties": {}, "geometry": {"type": "Point", "coordinates": [29000, 5017000]}}]})");
    write("costs.csv", "client,facility,cost\nK\u00f6ln,2,2\nb,2,1\nb,1,9\n");
    shell("circa solve uflp c.gpkg --facilities s.geojson --costs costs.csv -o o.json");
    EXPECT_THAT(read("o.json"), ContainsRegex(R"("assignment": *\[0, *0\])"));
}

TEST_F(Gis, AShapefileWithoutACodePageIsUtf8OrElseWindows1252) {
    write("costs.csv", "client,facility,cost\nK\u00f6ln,P,2\nb,P,1\n");
    for (const std::string encoding : {"UTF-8", "CP1252"}) {
        convert_to_map("-t_srs EPSG:32632 -lco ENCODING=" + encoding + " c.shp clients.csv");
        shell("rm c.cpg");
        expect_cost("uflp c.shp --facilities sites.csv --costs costs.csv", "6\n");
    }
    EXPECT_THAT(shell("circa solve msd c.shp -k 1").err, HasSubstr("read as Windows-1252"));
}

TEST_F(Gis, IdsThatAreAllZeroAreNoneAndOthersThatRepeatNameTheRemedy) {
    write("p.csv", "Id,x,y\n0,500000,5000000\n0,500030,5000040\n");
    convert_to_map("-t_srs EPSG:32632 p.shp p.csv");
    expect_cost("kmedian p.shp -k 1", "50");
    write("q.csv", "id,x,y\n1,0,0\n1,3,4\n");
    expect_refusal("circa solve kmedian q.csv -k 1", "number the rows with --use id=");
    expect_cost("kmedian q.csv -k 1 --use id=", "5");
}

TEST_F(Gis, ADamagedFileIsRefusedAndOtherRunsNeverLoadThePlugin) {
    convert_to_map("-t_srs EPSG:32632 c.shp clients.csv");
    expect_refusal("truncate -s -20 c.shp; circa solve msd c.shp -k 1", "c.shp: ");
    write(
        "v.gpkg",
        R"(<OGRVRTDataSource><OGRVRTLayer name="clients"><SrcDataSource>clients.csv</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>)");
    expect_refusal("circa solve msd v.gpkg -k 1", "it cannot be read as GPKG");
    const std::string loaded =
        shell("export LD_DEBUG=files; circa solve pcenter clients.csv -k 1").err;
    EXPECT_THAT(loaded, testing::AllOf(HasSubstr("kcenter.so"), Not(HasSubstr("gis.so")),
                                       Not(HasSubstr("gdal"))));
}

}  // namespace
}  // namespace circa::test
