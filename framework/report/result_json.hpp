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

/// The options, and the fields that come from the shape and the problem; null without a solution.
void add_solution_fields(const Input& input, const Verified* solution, Json& result);

Json result_fields(const Input& input, const Result& result);
std::string result_json(const Input& input, const Result& result);

/// What a result file claims. Nothing in it has been verified.
struct StoredResult {
    std::string problem;
    std::string status;
    std::optional<double> objective;
    std::optional<double> lower_bound;
    std::optional<Solution> solution{};
    double capacity_factor = 1;
    std::map<Index, std::string> site_ids{};  ///< Of the open sites, by row.
    std::vector<std::string> client_ids{};    ///< Empty if it has none.
    Json fields{};                            ///< All but the assignment.
};

/// Throws a Refusal if the file is not a result of a known format version.
StoredResult read_result(const TextFile& file);

}  // namespace circa::host
