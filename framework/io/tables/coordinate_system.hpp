/// What can be told of a coordinate system from its name, without a register of them.
#pragma once

#include "core/metrics/coordinate_metric.hpp"

#include <string>

namespace circa::host {

/// The crs of a table whose column "geometry" says where its rows are, in an unknown system.
inline constexpr const char* unnamed_crs = "unnamed";

/// Whether coordinates up to that magnitude, in the named system, are angles of any datum.
bool is_in_degrees(const std::string& crs, double largest);

/// Whether the system's degrees are those of WGS 84 to within a few metres; also for an empty name.
bool agrees_with_wgs84(const std::string& crs);

/// Whether its angles are no degrees, or count from another meridian than Greenwich's.
bool has_unusual_angles(const std::string& crs);

/// Mercator for the whole world, under any of its codes and names; no transverse or oblique one.
bool is_mercator(const std::string& crs);

/// Whether the two names are known to mean the same system. An empty one means WGS 84.
bool is_same_system(const std::string& crs, const std::string& other);

/// For messages: "EPSG:3857" for any spelling of such a code, or the title of a definition in WKT.
std::string crs_label(const std::string& crs);

/// Why straight lines on this map are not the distances on the ground; empty if they are.
std::string distortion_warning(const std::string& crs);

/// Of points with two coordinates.
void swap_axes(PointSet& points);

}  // namespace circa::host
