/// Reading a result file.
#pragma once

#include "io/tables/text_file.hpp"
#include "io/text/json.hpp"

#include <circa/solution.hpp>

#include <map>

namespace circa::host {

inline constexpr int result_format_version = 1;

/// What a result file claims. Nothing in it has been verified.
struct StoredResult {
    std::string problem;
    std::string status;
    std::optional<double> objective;
    std::optional<double> lower_bound;
    std::optional<Solution> solution{};
    double capacity_factor = 1;
    std::map<Index, std::string> site_ids{};   ///< Of the open sites, by row.
    std::map<Index, std::string> plant_ids{};  ///< Likewise.
    std::vector<std::string> client_ids{};     ///< Empty if it has none.
    Json fields{};                             ///< All but the assignment.
};

/// Throws a Refusal if the file is not a result of a known format version.
StoredResult read_result(const TextFile& file);

}  // namespace circa::host
