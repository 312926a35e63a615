/// What GDAL's fields do not give of a feature: its id in GeoJSON, and text in a known encoding.
#pragma once

#include <ogrsf_frmts.h>

#include <optional>
#include <string>
#include <vector>

namespace circa::gis {

/// The member "id" of a GeoJSON feature. If that is a whole number, GDAL makes no field of it.
std::optional<std::string> geojson_id(const OGRFeature& feature);

/// Reads each text that is not UTF-8 as Windows-1252, and says whether there was one. GDAL passes
/// on the bytes of a Shapefile that names no code page.
bool recode_to_utf8(std::vector<std::string>& texts);

}  // namespace circa::gis
