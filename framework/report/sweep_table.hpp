/// The results of a sweep, in each form that it is written in.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"
#include "io/plans/scenarios.hpp"
#include "io/text/json.hpp"
#include "report/text/columns.hpp"

namespace circa::host {

class SweepTable {
public:
    SweepTable(std::string problem, std::vector<Variation> variations)
        : problem_(std::move(problem)), variations_(std::move(variations)) {}

    void add(const Scenario& scenario, const Input& input, const Result& result);
    void add_refusal(const Scenario& scenario, const std::string& reason);

    /// The result file of the scenario that was added at that place.
    const std::string& result_text(Index row) const { return rows_[row].result; }

    std::string text() const;
    std::string csv() const;
    std::string json() const;
    std::string svg() const;
    std::string html() const;

private:
    struct Row {
        std::vector<std::string> values{};
        std::string status{};
        Progress progress{};
        double groups = NAN;  ///< Clusters or open sites.
        double mean_distance = NAN;
        double max_distance = NAN;
        std::string reason{};
        std::string result{};
    };

    Json scenario_json(const Scenario& scenario) const;

    /// With a header. `exact` keeps all digits. Columns that no row fills are then kept too.
    TextRows cells(bool exact) const;

    std::string problem_;
    std::vector<Variation> variations_;
    std::string groups_name_ = "sites";
    std::string input_description_;
    std::vector<Row> rows_;
};

}  // namespace circa::host
