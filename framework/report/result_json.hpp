/// The result file; docs/output.md defines its fields.
#pragma once

#include "run/input.hpp"
#include "run/result.hpp"
#include "tables/text_file.hpp"
#include "text/json.hpp"

namespace circa::host {

inline constexpr int result_format_version = 1;

/// Null if it has no factor.
Json guarantee_json(const Guarantee& guarantee);

std::string result_json(const Input& input, const Result& result);

/// What a result file claims. Nothing in it has been verified.
struct StoredResult {
    std::string problem;
    std::string status;
    std::optional<double> objective;
    std::optional<double> lower_bound;
    std::optional<std::vector<Index>> assignment;
    std::vector<Cluster> clusters;
    std::vector<OpenFacility> facilities{};
    double capacity_factor = 1;
    std::optional<double> overload_surcharge{};
};

/// Throws a Refusal if the file is not a result of a known format version.
StoredResult read_result(const TextFile& file);

}  // namespace circa::host
