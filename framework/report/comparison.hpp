/// Several solvers' results on one instance, side by side.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"
#include "io/text/json.hpp"

namespace circa::host {

/// One solver's outcome, without its assignment.
struct ComparedRun {
    Result result{};
    std::optional<double> fullest{};  ///< The largest load over its capacity.
    bool within_allowed_load = true;
    bool refused = false;
    std::string failure{};  ///< If it refused or failed, why.

    static ComparedRun of(const Instance& instance, const Result& result);

    // For the way from the process that solved to the one that compares.
    Json to_message() const;
    static ComparedRun from_message(const Json& message);
};

class Comparison {
public:
    /// A run whose claim another's verified solution refutes becomes a failure.
    Comparison(Input input, std::vector<ComparedRun> runs);

    const std::vector<ComparedRun>& runs() const { return runs_; }

    std::string text() const;
    std::string json() const;
    std::string csv() const;

private:
    /// The distance from the best bound of all runs.
    std::optional<double> gap_of(const ComparedRun& run) const;
    Json row_json(const ComparedRun& run) const;

    Input input_;
    std::vector<ComparedRun> runs_;
    double best_bound_ = -infinity;
};

}  // namespace circa::host
