#pragma once

#include "report/compare/compared_run.hpp"
#include "report/compare/known_values.hpp"
#include "report/text/columns.hpp"

namespace circa::host {

struct ComparisonTerms {
    std::string problem{};
    double time_limit = infinity;
    KnownValues known{};
    /// What the one file holds, if each solver ran once on it and no value is known. Then the
    /// outputs have a row for each solver, and no means.
    std::optional<std::string> only_input{};
    bool has_loads = false;
};

/// A run, measured against the least cost that is known for its file.
struct RunScore {
    double excess = infinity;  ///< Of its cost, as a share of that one.
    double seconds_to_best = infinity;
    double primal_integral = 0;  ///< Berthold 2013.
};

/// The runs of several solvers, side by side; docs/reference/results.md defines the figures.
class Comparison {
public:
    /// A run whose claim another's verified solution refutes becomes a failure.
    Comparison(ComparisonTerms terms, std::vector<ComparedRun> runs);

    static std::vector<std::string> extensions() { return {".json", ".csv", ".svg", ".html"}; }

    const std::vector<ComparedRun>& runs() const { return runs_; }

    std::string text() const;

    /// Throws a Refusal for another extension than those above.
    std::string as(const std::string& extension) const;

private:
    /// What all runs together have shown about one file.
    struct Findings {
        double cost = infinity;
        double bound = -infinity;
        double horizon = 0;  ///< The seconds over which a primal integral runs.
    };

    RunScore score_of(const ComparedRun& run) const;
    std::optional<double> known_of(const ComparedRun& run) const;
    std::string message_of(const ComparedRun& run) const;
    std::vector<std::string> solvers() const;
    Json row_json(const ComparedRun& run) const;
    Json summary_json(const std::string& solver) const;
    TextRows run_rows() const;
    TextRows summary_rows() const;
    std::string scope() const;
    std::string json() const;
    std::string csv() const;
    std::string svg() const;
    std::string html() const;

    ComparisonTerms terms_;
    std::vector<ComparedRun> runs_;
    std::map<std::string, Findings> findings_;
};

}  // namespace circa::host
