#include "io/tables/coordinate_system.hpp"

#include "core/text/strings.hpp"

#include <algorithm>

namespace circa::host {
namespace {

bool mentions(const std::string& crs, std::string_view word) {
    return lower_case(crs).find(word) != std::string::npos;
}

/// WKT or a PROJ string, and not just a name.
bool is_definition(const std::string& crs) {
    return crs.find('[') != std::string::npos || mentions(crs, "+proj=");
}

/// The number that ends a code of EPSG or of ESRI, whose numbers do not clash; or 0.
std::int64_t code_of(const std::string& crs) {
    const std::size_t last_word = crs.find_last_not_of("0123456789");
    const bool is_code = last_word == std::string::npos || mentions(crs, "epsg") ||
                         mentions(crs, "esri") || mentions(crs, "osgeo");
    return is_code && !is_definition(crs) ? parse_integer(crs.substr(last_word + 1)).value_or(0)
                                          : 0;
}

bool has_code(const std::string& crs, std::initializer_list<std::int64_t> codes) {
    return std::ranges::count(codes, code_of(crs)) > 0;
}

bool is_web_mercator(const std::string& crs) {
    return has_code(crs, {3857, 3785, 900913, 102100, 102113, 41001});
}

/// EPSG's blocks 2000 to 3799, 3830 to 3879 and 21000 to 32766 hold only projected systems.
bool is_surely_planar(const std::string& crs) {
    const std::string name = lower_case(crs);
    const std::int64_t code = code_of(crs);
    return name.starts_with("local_cs") || name.starts_with("engcrs") || mentions(crs, "projcs[") ||
           mentions(crs, "projcrs[") || is_mercator(crs) || (code >= 2000 && code < 3800) ||
           (code >= 3830 && code < 3880) || (code >= 21000 && code < 32767);
}

}  // namespace

/// A map projection puts real places thousands of units from its origin, so small numbers are
/// degrees unless the name rules that out.
bool is_in_degrees(const std::string& crs, double largest) {
    return agrees_with_wgs84(crs) || (!is_surely_planar(crs) && largest <= 360);
}

bool agrees_with_wgs84(const std::string& crs) {
    const std::string name = lower_case(crs_label(crs));
    return name.empty() || name.ends_with("crs84") || name.ends_with("crs84h") ||
           name.ends_with("crs83") || name == "wgs84" || name == "wgs 84" ||
           name == "gcs_wgs_1984" ||
           has_code(crs, {
                             4326, 4979,                    // WGS 84
                             4258, 4937, 4171, 4619, 6706,  // Europe
                             4269, 4152, 4759, 6318, 4617,  // North America
                             4674, 4148,                    // South America, South Africa
                             4283, 7844, 4167,              // Australia, New Zealand
                             4612, 6668, 4490, 4737,        // Japan, China, Korea
                         });
}

/// EPSG keeps its systems with another meridian, which include all in grads, in two blocks.
bool has_unusual_angles(const std::string& crs) {
    const std::int64_t code = code_of(crs);
    const bool other_meridian = mentions(crs, "+pm=") || mentions(crs, "primem[");
    return (code >= 4801 && code <= 4821) || (code >= 4901 && code <= 4904) ||
           lower_case(crs).ends_with(":ntfp") ||
           (!is_surely_planar(crs) &&
            ((other_meridian && !mentions(crs, "greenwich")) || mentions(crs, "unit[\"grad") ||
             mentions(crs, "unit[\"gon") || mentions(crs, "unit[\"radian")));
}

bool is_mercator(const std::string& crs) {
    const bool is_turned = mentions(crs, "transverse") || mentions(crs, "oblique");
    return is_web_mercator(crs) || has_code(crs, {3395, 3349, 3832, 53004, 54004}) ||
           (mentions(crs, "mercator") && !is_turned) || mentions(crs, "+proj=merc") ||
           mentions(crs, "+proj=webmerc");
}

bool is_same_system(const std::string& crs, const std::string& other) {
    return crs == other || (code_of(crs) != 0 && code_of(crs) == code_of(other)) ||
           (agrees_with_wgs84(crs) && agrees_with_wgs84(other)) ||
           (is_web_mercator(crs) && is_web_mercator(other));
}

std::string crs_label(const std::string& crs) {
    if (const std::int64_t code = code_of(crs); code != 0) {
        return (mentions(crs, "esri") ? "ESRI:" : "EPSG:") + std::to_string(code);
    }
    const std::vector<std::string> between_quotes = split(crs, '"');
    return printable(between_quotes.size() > 2 ? between_quotes[1] : crs);
}

std::string distortion_warning(const std::string& crs) {
    if (!is_mercator(crs)) {
        return "";
    }
    return std::string("it is in ") + (is_web_mercator(crs) ? "Web Mercator" : "Mercator") +
           ", which stretches distances away from the equator; for true distances, convert it to "
           "longitude and latitude (EPSG:4326)";
}

void swap_axes(PointSet& points) {
    for (std::size_t i = 0; i + 1 < points.values.size(); i += 2) {
        std::swap(points.values[i], points.values[i + 1]);
    }
}

}  // namespace circa::host
