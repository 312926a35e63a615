#pragma once

#include <ogrsf_frmts.h>
#include <circa/reader.hpp>

#include <memory>

namespace circa::gis {

/// Turns the geometries of one layer into points, in its own coordinate system or in a wanted one.
class Places {
public:
    /// `wanted` is as in circa_read_request.crs. Tells the user what it assumes or changes.
    Places(OGRLayer& layer, const std::string& wanted, const ReadSink& sink);

    bool in_degrees() const { return in_degrees_; }

    /// The name of the points' system; empty for WGS 84, or if it is not known.
    const std::string& crs() const { return crs_; }

    /// x and y, or longitude and latitude. Throws a Refusal.
    std::array<double, 2> point_of(const OGRGeometry* geometry);

    /// As well-known text, with every digit. The host skips shapes that are not lines.
    std::string lines_of(const OGRGeometry* geometry) const;

    /// Whether some geometry was more than a point.
    bool has_reduced_shapes() const { return reduced_shapes_; }

private:
    std::array<double, 2> converted(const OGRPoint& point) const;

    std::unique_ptr<OGRCoordinateTransformation> transformation_;
    std::string crs_;
    bool in_degrees_ = false;
    bool reduced_shapes_ = false;
};

}  // namespace circa::gis
