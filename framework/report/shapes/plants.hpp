/// The plants in the outputs.
#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

struct PlantUse {
    Index index = 0;
    double amount = 0;
    Index sites = 0;
};

/// Those that supply anything or are required, in rising order.
std::vector<PlantUse> plants_in_use(const Plants& plants, const Verified& solution);

/// It has no records without plants.
RecordList plant_table(const Plants& plants, const Verified& solution, Index most);

/// "plants" and "supplies", which are null without a solution.
void add_plant_fields(const Plants& plants, const Verified* solution,
                      nlohmann::ordered_json& result);

void add_plant_features(const Input& input, const Result& result, FeatureWriter& features);

}  // namespace circa::host
