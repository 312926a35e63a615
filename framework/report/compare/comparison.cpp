/// The figures of a comparison, and its files for programs.
#include "report/compare/comparison.hpp"

#include <utility>

#include "core/run/ledger.hpp"
#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/result_json.hpp"

namespace circa::host {
namespace {

/// It weighs neither the smallest values nor the largest too much (Achterberg 2007).
Json shifted_geometric_mean(const std::vector<double>& values, double shift) {
    double sum = 0;
    for (const double value : values) {
        sum += std::log1p(value / shift);
    }
    return values.empty() ? Json() : finite_or_null(shift * std::expm1(sum / size_of(values)));
}

}  // namespace

Comparison::Comparison(ComparisonTerms terms, std::vector<ComparedRun> runs)
    : terms_(std::move(terms)), runs_(std::move(runs)) {
    for (const ComparedRun& run : runs_) {
        Findings& found = findings_[run.file];
        found.cost =
            run.within_allowed_load ? std::min(found.cost, run.result.objective) : found.cost;
        found.horizon = terms_.time_limit < infinity ? terms_.time_limit
                                                     : std::max(found.horizon, run.result.seconds);
    }
    for (ComparedRun& run : runs_) {
        Findings& found = findings_[run.file];
        if (const std::string claim = refuted_claim(run.result, found.cost); !claim.empty()) {
            run.failure = claim;
            run.result.lower_bound = -infinity;
            run.result.guarantee.cost.reset();
        }
        found.bound = std::max(found.bound, run.result.lower_bound);
    }
}

std::optional<double> Comparison::known_of(const ComparedRun& run) const {
    const auto known = terms_.known.find(run.file);
    return known != terms_.known.end() ? std::optional(known->second) : std::nullopt;
}

RunScore Comparison::score_of(const ComparedRun& run) const {
    const Findings& found = findings_.at(run.file);
    const double best = std::min(found.cost, known_of(run).value_or(infinity));
    RunScore score{.primal_integral = found.horizon};
    if (!run.failure.empty() || !run.within_allowed_load || run.result.objective == infinity) {
        return score;
    }
    score.excess = run.result.objective > best ? run.result.objective / best - 1 : 0;
    std::vector<Progress> moments = run.result.history;
    moments.push_back(run.result);
    // Each improvement lowers the gap for all the time that is left.
    for (double gap = 1; const Progress& now : moments) {
        const double lower = Progress{0, now.objective, best}.gap().value_or(1);
        score.primal_integral -=
            (std::exchange(gap, lower) - lower) * std::max(0.0, found.horizon - now.seconds);
        score.seconds_to_best = gap <= optimal_gap ? std::min(score.seconds_to_best, now.seconds)
                                                   : score.seconds_to_best;
    }
    score.primal_integral = std::max(0.0, score.primal_integral);
    return score;
}

std::string Comparison::message_of(const ComparedRun& run) const {
    const std::optional<double> known = known_of(run);
    if (known && run.failure.empty() && run.within_allowed_load &&
        run.result.objective < *known * (1 - optimal_gap)) {
        return "it is below the known value, " + brief(*known);
    }
    if (known && run.failure.empty() && run.result.lower_bound > *known * (1 + optimal_gap)) {
        return "its bound is above the known value, " + brief(*known) + ", so one of them is wrong";
    }
    return run.remark();
}

std::vector<std::string> Comparison::solvers() const {
    std::vector<std::string> names;
    for (const ComparedRun& run : runs_) {
        if (std::ranges::count(names, run.result.solver) == 0) {
            names.push_back(run.result.solver);
        }
    }
    return names;
}

Json Comparison::row_json(const ComparedRun& run) const {
    const std::string message = message_of(run);
    const RunScore score = score_of(run);
    const auto in_microseconds = [](double seconds) {
        return finite_or_null(std::round(seconds * 1e6) / 1e6);
    };
    return {{"solver", run.result.solver},
            {"status", run.status()},
            {"stopped", run.failure.empty() ? Json(name_of(run.result.stopped)) : Json()},
            {"objective", finite_or_null(run.result.objective)},
            {"lower_bound", finite_or_null(run.result.lower_bound)},
            {"gap", or_null(Progress{0, run.result.objective, findings_.at(run.file).bound}.gap())},
            {"guarantee", guarantee_json(run.result.guarantee)},
            {"overload", or_null(run.fullest)},
            {"seconds", in_microseconds(run.result.seconds)},
            {"message", message.empty() ? Json() : Json(message)},
            {"file", run.file},
            {"seed", run.result.seed},
            {"known", or_null(known_of(run))},
            {"excess", finite_or_null(score.excess)},
            {"seconds_to_best", in_microseconds(score.seconds_to_best)},
            {"primal_integral", in_microseconds(score.primal_integral)}};
}

Json Comparison::summary_json(const std::string& solver) const {
    constexpr double seconds_shift = 1;
    constexpr double excess_shift = 0.01;
    std::vector<double> seconds;
    std::vector<double> excesses;
    int proved = 0;
    int reached = 0;
    double integral = 0;
    for (const ComparedRun& run : runs_) {
        if (run.result.solver == solver) {
            const RunScore score = score_of(run);
            const bool is_settled =
                run.result.status == Status::optimal || run.result.status == Status::infeasible;
            // A quick failure must not look like a quick solve.
            seconds.push_back(run.failure.empty() ? run.result.seconds
                                                  : findings_.at(run.file).horizon);
            proved += run.failure.empty() && is_settled ? 1 : 0;
            reached += score.seconds_to_best < infinity ? 1 : 0;
            integral += score.primal_integral;
            if (score.excess < infinity) {
                excesses.push_back(score.excess);
            }
        }
    }
    return {{"solver", solver},
            {"runs", seconds.size()},
            {"solved", excesses.size()},
            {"best", reached},
            {"proved", proved},
            {"excess", shifted_geometric_mean(excesses, excess_shift)},
            {"seconds", shifted_geometric_mean(seconds, seconds_shift)},
            {"primal_integral", integral / size_of(seconds)}};
}

std::string Comparison::json() const {
    Json rows = Json::array();
    for (const ComparedRun& run : runs_) {
        rows.push_back(row_json(run));
    }
    Json summary = Json::array();
    for (const std::string& solver : solvers()) {
        summary.push_back(summary_json(solver));
    }
    return json_text(
        {{"format_version", 1},
         {"problem", terms_.problem},
         {"best_bound",
          findings_.size() == 1 ? finite_or_null(findings_.begin()->second.bound) : Json()},
         {"results", rows},
         {"summary", summary}});
}

std::string Comparison::csv() const {
    std::vector<std::string> columns{
        "solver",      "status",  "stopped",        "objective",
        "lower_bound", "gap",     "guarantee_cost", "guarantee_capacity",
        "overload",    "seconds", "message"};
    if (!terms_.only_input) {
        columns.insert(columns.begin(), {"file", "seed"});
        columns.insert(columns.end(), {"known", "excess", "seconds_to_best", "primal_integral"});
    }
    std::string text = csv_line(columns);
    for (const ComparedRun& run : runs_) {
        Json row = row_json(run);
        row["guarantee_cost"] = or_null(run.result.guarantee.cost);
        row["guarantee_capacity"] = or_null(run.result.guarantee.capacity);
        std::vector<std::string> cells;
        for (const std::string& column : columns) {
            const Json& value = row[column];
            cells.push_back(value.is_number() ? value.dump()
                            : value.is_null() ? ""
                                              : value.get<std::string>());
        }
        text += csv_line(cells);
    }
    return text;
}

std::string Comparison::as(const std::string& extension) const {
    if (extension == ".json" || extension == ".csv") {
        return extension == ".json" ? json() : csv();
    }
    if (extension == ".svg" || extension == ".html") {
        return extension == ".svg" ? svg() : html();
    }
    throw Refusal(unknown_name("extension", extension, extensions()));
}

}  // namespace circa::host
