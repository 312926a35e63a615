/// A plan client by client, in a table and in GeoJSON. ShapeReporting defines these.
#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host::sites {

std::vector<std::string> added_titles(const Input& input, bool by_share);
void add_rows(const Input& input, const Result& result, bool by_share, const AddItemRow& add);
void add_features(const Input& input, const Result& result, FeatureWriter& features);

}  // namespace circa::host::sites
