#include "gis/places.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace circa::gis {
namespace {

/// As GeoJSON names a system; one without a code goes by its definition.
std::string name_of_system(const OGRSpatialReference& given) {
    OGRSpatialReference system = given;
    if (system.GetAuthorityCode(nullptr) == nullptr) {
        system.AutoIdentifyEPSG();
        CPLErrorReset();
    }
    if (const char* code = system.GetAuthorityCode(nullptr)) {
        return std::string("urn:ogc:def:crs:") + system.GetAuthorityName(nullptr) + "::" + code;
    }
    char* text = nullptr;
    system.exportToWkt(&text);
    const std::unique_ptr<char, void (*)(void*)> owner(text, VSIFree);
    return text != nullptr ? text : "";
}

OGRSpatialReference system_named(const std::string& name) {
    OGRSpatialReference system;
    // The name may come from a file, so it must not be taken for a path or a link.
    if (system.SetFromUserInput(name.c_str(),
                                OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
        OGRERR_NONE) {
        throw Refusal("the other file's coordinate system is not known: " + name);
    }
    system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

std::string title_of(const OGRSpatialReference& system) {
    return system.GetName() != nullptr ? system.GetName() : "?";
}

/// A GeoPackage must name a system, and has stand-ins for a layer without one. GDAL writes the
/// geographic one whatever the coordinates are, so only the Cartesian one says anything.
bool is_undefined(const OGRSpatialReference& system) {
    const CPLString title = title_of(system);
    return title.ifind("undefined") != std::string::npos &&
           title.ifind("cartesian") == std::string::npos && system.IsProjected() == 0;
}

/// The host takes a longitude and a latitude as degrees from Greenwich.
bool has_unusual_angles(const OGRSpatialReference& system) {
    constexpr double degree = std::numbers::pi / 180;
    constexpr double rounding = 1e-9;
    return system.IsGeographic() != 0 && (std::abs(system.GetAngularUnits() - degree) > rounding ||
                                          system.GetPrimeMeridian() != 0);
}

/// Under any name, and with or without heights.
bool is_wgs84(const OGRSpatialReference& system) {
    return system.IsGeographic() != 0 &&
           system.IsSameGeogCS(OGRSpatialReference::GetWGS84SRS()) != 0;
}

std::unique_ptr<OGRCoordinateTransformation> transformation_between(
    const OGRSpatialReference& own, const OGRSpatialReference& target, const ReadSink& sink) {
    OGRCoordinateTransformationOptions known_shift;
    known_shift.SetBallparkAllowed(false);
    std::unique_ptr<OGRCoordinateTransformation> found(
        OGRCreateCoordinateTransformation(&own, &target, known_shift));
    if (found) {
        return found;
    }
    found.reset(OGRCreateCoordinateTransformation(&own, &target));
    if (!found) {
        throw Refusal(fmt::format("it cannot be converted from {} to {}: {}", title_of(own),
                                  title_of(target), CPLGetLastErrorMsg()));
    }
    sink.warn(fmt::format("no shift is known between the datums of {} and {}, so none is made",
                          title_of(own), title_of(target)));
    return found;
}

/// A polygon's centroid if that lies inside it, and otherwise some point that does. The host has
/// the same rule for GeoJSON and WKT.
OGRPoint point_inside(const OGRGeometry& shape) {
    OGRPoint centroid;
    if (shape.Centroid(&centroid) == OGRERR_NONE && !centroid.IsEmpty() &&
        shape.Intersects(&centroid) != 0) {
        return centroid;
    }
    const std::unique_ptr<OGRGeometry> inner(OGRGeometry::FromHandle(
        OGR_G_PointOnSurface(OGRGeometry::ToHandle(const_cast<OGRGeometry*>(&shape)))));
    if (!inner || inner->IsEmpty() != 0) {
        throw Refusal("no point inside its shape can be found");
    }
    CPLErrorReset();  // The tests above complain of shapes that are not quite valid.
    return *inner->toPoint();
}

}  // namespace

Places::Places(OGRLayer& layer, const std::string& wanted, const ReadSink& sink) {
    const OGRSpatialReference* own = layer.GetSpatialRef();
    const bool is_unknown = own == nullptr || is_undefined(*own);
    if (is_unknown || own->IsLocal() != 0) {
        if (is_unknown || !wanted.empty()) {
            sink.warn(
                "it names no coordinate system, so its coordinates are taken as a plane; for "
                "degrees add --metric haversine");
        }
        return;
    }
    if (own->IsGeocentric() != 0) {
        throw Refusal("its system " + title_of(*own) +
                      " counts from the centre of the Earth; convert it to EPSG:4326");
    }
    const std::string name =
        wanted.empty() && has_unusual_angles(*own) ? CIRCA_CRS_DEGREES : wanted;
    const OGRSpatialReference target = name.empty() ? *own : system_named(name);
    in_degrees_ = target.IsGeographic() != 0;
    if (!is_wgs84(target)) {
        crs_ = name.empty() ? name_of_system(target) : name;
    }
    if (!name.empty()) {
        transformation_ = transformation_between(*own, target, sink);
        sink.warn(fmt::format("its coordinates are converted from {} to {}{}", title_of(*own),
                              wanted.empty() ? "" : "the other file's ", title_of(target)));
    }
}

std::array<double, 2> Places::point_of(const OGRGeometry* geometry) {
    if (geometry == nullptr || geometry->IsEmpty() != 0) {
        throw Refusal("it has no geometry");
    }
    const OGRwkbGeometryType type = wkbFlatten(geometry->getGeometryType());
    const bool lone = type == wkbMultiPoint && geometry->toMultiPoint()->getNumGeometries() == 1;
    if (type != wkbPoint && !lone && geometry->getDimension() != 2) {
        throw Refusal(std::string("its geometry is a ") + OGRGeometryTypeToName(type) +
                      ", but circa needs points or polygons");
    }
    reduced_shapes_ = reduced_shapes_ || geometry->getDimension() == 2;
    return converted(type == wkbPoint ? *geometry->toPoint() : point_inside(*geometry));
}

std::string Places::lines_of(const OGRGeometry* geometry) const {
    const std::unique_ptr<OGRGeometry> lines(
        geometry != nullptr && geometry->getDimension() == 1
            ? OGRGeometryFactory::forceToMultiLineString(geometry->clone())
            : nullptr);
    if (!lines || wkbFlatten(lines->getGeometryType()) != wkbMultiLineString) {
        return "";
    }
    std::string text = "MULTILINESTRING (";
    for (const OGRLineString* line : *lines->toMultiLineString()) {
        text += text.back() == ')' ? ", (" : "(";
        for (const OGRPoint& point : *line) {
            const auto [x, y] = converted(point);
            text += fmt::format("{}{} {}", text.back() == '(' ? "" : ", ", x, y);
            text += line->Is3D() != 0 ? fmt::format(" {}", point.getZ()) : "";
        }
        text += ")";
    }
    return text + ")";
}

std::array<double, 2> Places::converted(const OGRPoint& point) const {
    std::array place{point.getX(), point.getY()};
    if (transformation_ &&
        (transformation_->Transform(1, place.data(), &place[1]) == 0 || !std::isfinite(place[0]))) {
        throw Refusal("its place lies outside the coordinate system that it is converted to");
    }
    return place;
}

}  // namespace circa::gis
