/// Shapefiles, GeoPackages and GeoJSON shapes as tables, through GDAL.
#include "gis/reader.hpp"

#include "gis/dataset.hpp"
#include "gis/feature_text.hpp"
#include "gis/places.hpp"
#include "workbook/reader.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>

namespace circa::gis {
namespace {

std::string cell_of(const OGRFeature& feature, int field) {
    if (!feature.IsFieldSetAndNotNull(field)) {
        return "";
    }
    // GDAL's own text would drop the last digits.
    return feature.GetFieldDefnRef(field)->GetType() == OFTReal
               ? fmt::format("{}", feature.GetFieldAsDouble(field))
               : feature.GetFieldAsString(field);
}

void add_fields(const OGRFeature& feature, std::vector<std::string>& cells) {
    for (int field = 0; field < feature.GetFieldCount(); ++field) {
        cells.push_back(cell_of(feature, field));
    }
}

std::vector<std::string> column_names(OGRLayer& layer, const std::optional<Places>& places,
                                      bool lines) {
    std::vector<std::string> names;
    if (places && lines) {
        names = {"geometry"};
    } else if (places) {
        names = places->in_degrees() ? std::vector<std::string>{"longitude", "latitude"}
                                     : std::vector<std::string>{"x", "y"};
    }
    // The geometry says where a feature is, whatever its fields are called.
    constexpr std::array taken{"x", "y", "lat", "latitude", "lon", "lng", "long", "longitude"};
    const OGRFeatureDefn& fields = *layer.GetLayerDefn();
    for (int field = 0; field < fields.GetFieldCount(); ++field) {
        const std::string name = fields.GetFieldDefn(field)->GetNameRef();
        const bool clashes = places && std::ranges::any_of(taken, [&](const char* word) {
                                 return EQUAL(word, name.c_str());
                             });
        names.push_back(clashes ? "property " + name : name);
    }
    return names;
}

/// The name for a column of the features' own ids; empty if they have none, or a field has them.
std::string id_column(OGRLayer& layer) {
    const OGRFeatureUniquePtr first(layer.GetNextFeature());
    layer.ResetReading();
    const std::string name = first && geojson_id(*first) ? "id" : layer.GetFIDColumn();
    return layer.GetLayerDefn()->GetFieldIndex(name.c_str()) < 0 ? name : "";
}

void read_layer(OGRLayer& layer, const ReadRequest& request, const ReadSink& sink) {
    std::optional<Places> places;
    if (layer.GetGeomType() != wkbNone) {
        places.emplace(layer, request.crs, sink);
    }
    std::vector<std::string> names = column_names(layer, places, request.wants_lines);
    const std::string ids = id_column(layer);
    if (!ids.empty()) {
        names.push_back(ids);
    }
    bool recoded = recode_to_utf8(names);
    sink.table(names, places ? places->crs() : "", "feature");
    std::int64_t number = 0;
    CPLErrorReset();
    for (const auto& feature : layer) {
        const std::string place = fmt::format("feature {}: ", ++number);
        Dataset::require_no_error(place);
        std::vector<std::string> cells;
        try {
            if (places && request.wants_lines) {
                cells = {places->lines_of(feature->GetGeometryRef())};
            } else if (places) {
                const auto [x, y] = places->point_of(feature->GetGeometryRef());
                cells = {fmt::format("{}", x), fmt::format("{}", y)};
            }
        } catch (const Refusal& refusal) {
            throw Refusal(place + refusal.what());
        }
        add_fields(*feature, cells);
        if (!ids.empty()) {
            cells.push_back(geojson_id(*feature).value_or(std::to_string(feature->GetFID())));
        }
        recoded = recode_to_utf8(cells) || recoded;
        sink.row(cells, number);
    }
    if (recoded) {
        sink.warn(
            "its text is not UTF-8, so it is read as Windows-1252; for a Shapefile in another code "
            "page, name that in a .cpg file beside it");
    }
    if (places && places->has_reduced_shapes()) {
        sink.warn("each polygon stands as a point inside it");
    }
}

void read_file(const ReadRequest& request, const ReadSink& sink) {
    // Scripts may name this plugin for a workbook, with --format gis.
    const ReaderType workbooks = workbook::reader();
    const std::string extension =
        CPLString(std::filesystem::path(request.path).extension().string()).tolower();
    if (std::ranges::count(workbooks.extensions, extension) > 0) {
        workbooks.read(request, sink);
        return;
    }
    Dataset dataset(request.path);
    read_layer(dataset.layer(request.sheet), request, sink);
    Dataset::require_no_error("it is damaged: ");
}

}  // namespace

ReaderType reader() {
    return {.name = "gis",
            .summary = "Shapefiles, GeoPackages, polygons and coordinate systems, through GDAL",
            .extensions = extensions(),
            .read = read_file};
}

}  // namespace circa::gis
