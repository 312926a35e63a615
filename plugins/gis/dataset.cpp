#include "gis/dataset.hpp"

#include <cpl_http.h>
#include <circa/basics.hpp>

#include <filesystem>
#include <mutex>

namespace circa::gis {
namespace {

struct Format {
    const char* extension;
    const char* driver;
};

/// The only drivers that may open a file. Others can be told by a file to open further ones.
constexpr std::array formats{Format{".shp", "ESRI Shapefile"}, Format{".gpkg", "GPKG"},
                             Format{".geojson", "GeoJSON"}, Format{".json", "GeoJSON"}};

const Format& format_of(const std::string& path) {
    const CPLString extension =
        CPLString(std::filesystem::path(path).extension().string()).tolower();
    const auto* const found = std::ranges::find_if(
        formats, [&](const Format& format) { return extension == format.extension; });
    if (found == formats.end()) {
        throw Refusal(
            "the plugin gis tells a file's format by its extension: .shp, .gpkg or .geojson");
    }
    return *found;
}

/// A GeoJSON file may give its coordinate system as a link.
CPLHTTPResult* refuse_to_fetch(const char* /*url*/, CSLConstList /*options*/,
                               GDALProgressFunc /*progress*/, void* /*progress_data*/,
                               CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                               void* /*data*/) {
    auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
    result->nStatus = 1;
    return result;
}

/// QGIS saves styles and projects in a GeoPackage, as tables beside the data.
bool holds_settings(OGRLayer& layer) {
    return layer.GetGeomType() == wkbNone &&
           (EQUAL(layer.GetName(), "layer_styles") || STARTS_WITH_CI(layer.GetName(), "qgis_"));
}

}  // namespace

std::vector<std::string> extensions() {
    std::vector<std::string> all;
    std::ranges::transform(formats, std::back_inserter(all), &Format::extension);
    return all;
}

Dataset::Dataset(const std::string& path) {
    static std::once_flag registered;
    std::call_once(registered, [] {
        RegisterOGRShape();
        RegisterOGRGeoPackage();
        RegisterOGRGeoJSON();
        OSRSetPROJEnableNetwork(FALSE);
    });
    if (path.starts_with("/vsi")) {
        throw Refusal(
            "GDAL would take this path for one of its virtual file systems; move the file");
    }
    const Format& format = format_of(path);
    CPLErrorReset();
    CPLHTTPPushFetchCallback(refuse_to_fetch, nullptr);
    const std::array<const char*, 2> drivers{format.driver, nullptr};
    // A feature's own text has its id, and an id that looks like a date must stay as it is.
    const std::array<const char*, 3> for_geojson{"NATIVE_DATA=YES", "DATE_AS_STRING=YES", nullptr};
    dataset_.reset(
        GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(),
                          EQUAL(format.driver, "GeoJSON") ? for_geojson.data() : nullptr));
    if (!dataset_) {
        CPLHTTPPopFetchCallback();
        const std::string cause = CPLGetLastErrorMsg();
        throw Refusal(std::string("it cannot be read as ") + format.driver +
                      (cause.empty() ? "" : ": " + cause));
    }
    CPLErrorReset();
}

Dataset::~Dataset() {
    dataset_.reset();
    CPLHTTPPopFetchCallback();
}

OGRLayer& Dataset::layer(const std::string& sheet) {
    std::vector<OGRLayer*> filled;
    std::string names;
    for (int position = 1; OGRLayer * layer : dataset_->GetLayers()) {
        if (EQUAL(layer->GetName(), sheet.c_str()) || sheet == std::to_string(position++)) {
            return *layer;
        }
        if (layer->GetFeatureCount() != 0 && !holds_settings(*layer)) {
            filled.push_back(layer);
            names += (names.empty() ? "\"" : ", \"") + std::string(layer->GetName()) + '"';
        }
    }
    // One --sheet serves all files of an input, so a file that can hold only one table ignores it.
    const bool has_sheets = EQUAL(dataset_->GetDriverName(), "GPKG");
    if (filled.size() == 1 && (sheet.empty() || !has_sheets)) {
        return *filled[0];
    }
    if (filled.empty()) {
        throw Refusal("it holds no data");
    }
    throw Refusal((sheet.empty() ? "it has several sheets" : "it has no sheet \"" + sheet + '"') +
                  "; choose among " + names + " with --sheet NAME");
}

void Dataset::require_no_error(const std::string& place) {
    if (CPLGetLastErrorType() >= CE_Failure) {
        throw Refusal(place + CPLGetLastErrorMsg());
    }
}

}  // namespace circa::gis
