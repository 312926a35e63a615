#include "shapes/shape.hpp"

#include "text/json.hpp"
#include "text/strings.hpp"

namespace circa::host {

std::vector<std::string> ids_of(const Instance& instance) {
    std::vector<std::string> ids(instance.size());
    for (Index item = 0; item < size_of(ids); ++item) {
        ids[item] = instance.id(item);
    }
    return ids;
}

std::vector<std::string> site_ids_of(const FacilityInstance& instance) {
    std::vector<std::string> ids(instance.facility_count());
    for (Index site = 0; site < size_of(ids); ++site) {
        ids[site] = instance.facility_id(site);
    }
    return ids;
}

Placement placement_of(const Input& input, const Result& result) {
    if (result.solution) {
        return shape_of(input.instance).placement(input, *result.solution);
    }
    Placement nowhere{.group = std::vector<Index>(input.instance.size(), outlier),
                      .distance = std::vector<double>(input.instance.size(), NAN)};
    for (Index client = 0; client < input.instance.size() && !input.instance.is_clustering();
         ++client) {
        nowhere.deliveries.push_back({client});
    }
    return nowhere;
}

void add_group_figures(const Verified& solution, RecordList& list) {
    for (const GroupFigure& figure : solution.group_figures) {
        list.rows[0].push_back(figure.name);
        list.alignment += 'r';
        for (std::size_t i = 0; i < list.ranks.size(); ++i) {
            list.rows[i + 1].push_back(brief(figure.values[list.ranks[i]]));
        }
    }
}

void add_group_figures(const Verified& solution, Index rank, Json& record) {
    for (const GroupFigure& figure : solution.group_figures) {
        const double value = figure.values[rank];
        constexpr double exact_up_to = 0x1p53;
        record[figure.name] = figure.whole && std::abs(value) < exact_up_to
                                  ? Json(static_cast<std::int64_t>(value))
                                  : finite_or_null(value);
    }
}

}  // namespace circa::host
