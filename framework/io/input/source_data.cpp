#include "io/input/source_data.hpp"

#include "io/formats/readers.hpp"

namespace circa::host {

void keep_places(SourceData& source, const PointSet& points, Formula formula,
                 const std::string& metric) {
    if (points.dimension != 2) {
        return;
    }
    source.places = points;
    source.in_degrees = formula == Formula::haversine || metric == "haversine";
    if (formula == Formula::geographical) {
        source.in_degrees = true;
        minutes_to_degrees(source.places);
    }
}

}  // namespace circa::host
