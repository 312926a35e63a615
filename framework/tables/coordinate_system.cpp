#include "tables/coordinate_system.hpp"

#include "text/strings.hpp"

namespace circa::host {
namespace {

/// The number that ends the name, or 0.
std::int64_t epsg_code(const std::string& crs) {
    const bool epsg = lower_case(crs).find("epsg") != std::string::npos;
    return epsg ? parse_integer(crs.substr(crs.find_last_not_of("0123456789") + 1)).value_or(0) : 0;
}

}  // namespace

/// A map projection puts real places thousands of units from its origin, so small numbers are
/// degrees unless the name rules that out. EPSG's blocks 2000 to 3799, 3830 to 3879 and 21000 to
/// 32766 hold only projected systems.
bool is_in_degrees(const std::string& crs, double largest) {
    constexpr std::int64_t wgs84 = 4326;
    const std::string name = lower_case(crs);
    const std::int64_t code = epsg_code(crs);
    if (name.empty() || name.ends_with("crs84") || code == wgs84) {
        return true;
    }
    const bool planar = name.starts_with("local_cs") || name.starts_with("proj") ||
                        name.starts_with("engcrs") || (code >= 2000 && code < 3800) ||
                        (code >= 3830 && code < 3880) || (code >= 21000 && code < 32767);
    return !planar && largest <= 360;
}

std::string crs_label(const std::string& crs) {
    return epsg_code(crs) != 0 ? "EPSG:" + std::to_string(epsg_code(crs)) : crs;
}

void swap_axes(PointSet& points) {
    for (std::size_t i = 0; i + 1 < points.values.size(); i += 2) {
        std::swap(points.values[i], points.values[i + 1]);
    }
}

}  // namespace circa::host
