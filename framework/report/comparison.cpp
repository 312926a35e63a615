#include "report/comparison.hpp"

#include "core/run/ledger.hpp"
#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/result_json.hpp"
#include "report/text/columns.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

std::optional<double> number_in(const Json& message, const char* key) {
    return message.at(key).is_null() ? std::nullopt : std::optional(message.at(key).get<double>());
}

const char* status_of(const ComparedRun& run) {
    if (run.failure.empty()) {
        return name_of(run.result.status);
    }
    return run.refused ? "refused" : "failed";
}

std::string remark_on(const ComparedRun& run) {
    if (!run.failure.empty() || run.result.status == Status::infeasible) {
        return run.failure.empty() ? run.result.reason : run.failure;
    }
    constexpr std::array endings{"", "stopped at the gap", "stopped at the time limit",
                                 "interrupted", "ran out of memory"};
    return run.result.abandoned ? "did not stop when asked"
                                : endings.at(static_cast<std::size_t>(run.result.stopped));
}

std::string factors_text(const Guarantee& guarantee) {
    const std::string cost = guarantee.cost ? fmt::format("cost {:.5g}", *guarantee.cost) : "";
    const std::string load =
        guarantee.capacity ? fmt::format("load {:.5g}", *guarantee.capacity) : "";
    return cost + (cost.empty() || load.empty() ? "" : ", ") + load;
}

}  // namespace

ComparedRun ComparedRun::of(const Instance& instance, const Result& result) {
    ComparedRun run{result};
    if (result.solution) {
        run.within_allowed_load = !result.solution->beyond_allowed_load;
    }
    for (const OpenFacility& open : open_facilities(result)) {
        const double capacity = instance.facility().capacity[open.index];
        run.fullest = std::max(run.fullest.value_or(0), capacity > 0 ? open.load / capacity : 0);
    }
    return run;
}

Json ComparedRun::to_message() const {
    return {{"solver", result.solver},
            {"seconds", result.seconds},
            {"objective", finite_or_null(result.objective)},
            {"lower_bound", finite_or_null(result.lower_bound)},
            {"status", result.status},
            {"stopped", result.stopped},
            {"reason", result.reason},
            {"cost_factor", or_null(result.guarantee.cost)},
            {"capacity_factor", or_null(result.guarantee.capacity)},
            {"abandoned", result.abandoned},
            {"fullest", or_null(fullest)},
            {"within_allowed_load", within_allowed_load},
            {"refused", refused},
            {"failure", failure}};
}

ComparedRun ComparedRun::from_message(const Json& message) {
    ComparedRun run{{},
                    number_in(message, "fullest"),
                    message.at("within_allowed_load"),
                    message.at("refused"),
                    message.at("failure")};
    run.result.solver = message.at("solver");
    run.result.seconds = message.at("seconds");
    run.result.objective = number_in(message, "objective").value_or(infinity);
    run.result.lower_bound = number_in(message, "lower_bound").value_or(-infinity);
    run.result.status = message.at("status");
    run.result.stopped = message.at("stopped");
    run.result.reason = message.at("reason");
    run.result.guarantee = {number_in(message, "cost_factor"),
                            number_in(message, "capacity_factor")};
    run.result.abandoned = message.at("abandoned");
    return run;
}

Comparison::Comparison(Input input, std::vector<ComparedRun> runs)
    : input_(std::move(input)), runs_(std::move(runs)) {
    double cheapest = infinity;
    for (const ComparedRun& run : runs_) {
        cheapest = run.within_allowed_load ? std::min(cheapest, run.result.objective) : cheapest;
    }
    for (ComparedRun& run : runs_) {
        if (const std::string claim = refuted_claim(run.result, cheapest); !claim.empty()) {
            run.failure = claim;
            run.result.lower_bound = -infinity;
            run.result.guarantee.cost.reset();
        }
        best_bound_ = std::max(best_bound_, run.result.lower_bound);
    }
}

std::optional<double> Comparison::gap_of(const ComparedRun& run) const {
    return Progress{0, run.result.objective, best_bound_}.gap();
}

std::string Comparison::text() const {
    const bool loads = input_.problem.takes("capacity");
    TextRows rows{{"solver", "status", "objective", "gap", "guarantee", "fullest", "seconds", ""}};
    for (const ComparedRun& run : runs_) {
        const std::optional<double> gap = gap_of(run);
        rows.push_back({run.result.solver, status_of(run),
                        run.result.objective < infinity ? brief(run.result.objective) : "",
                        gap ? gap_text(*gap) : "", factors_text(run.result.guarantee),
                        run.fullest ? fmt::format("{:.1f}%", 100 * *run.fullest) : "",
                        fmt::format("{:.2f}", run.result.seconds), remark_on(run)});
    }
    if (!loads) {
        for (auto& row : rows) {
            row.erase(row.begin() + 5);
        }
    }
    return fmt::format("Input       {}\nBest bound  {}\n\n{}", printable(input_.description),
                       best_bound_ > -infinity ? brief(best_bound_) : "none proved",
                       aligned(rows, loads ? "llrrlrrl" : "llrrlrl"));
}

Json Comparison::row_json(const ComparedRun& run) const {
    const std::string remark = remark_on(run);
    return {{"solver", run.result.solver},
            {"status", status_of(run)},
            {"stopped", run.failure.empty() ? Json(name_of(run.result.stopped)) : Json()},
            {"objective", finite_or_null(run.result.objective)},
            {"lower_bound", finite_or_null(run.result.lower_bound)},
            {"gap", or_null(gap_of(run))},
            {"guarantee", guarantee_json(run.result.guarantee)},
            {"overload", or_null(run.fullest)},
            {"seconds", std::round(run.result.seconds * 1e6) / 1e6},
            {"message", remark.empty() ? Json() : Json(remark)}};
}

std::string Comparison::json() const {
    Json rows = Json::array();
    for (const ComparedRun& run : runs_) {
        rows.push_back(row_json(run));
    }
    return json_text({{"format_version", 1},
                      {"problem", input_.problem.name},
                      {"best_bound", finite_or_null(best_bound_)},
                      {"results", rows}});
}

std::string Comparison::csv() const {
    const std::vector<std::string> columns{
        "solver",      "status",  "stopped",        "objective",
        "lower_bound", "gap",     "guarantee_cost", "guarantee_capacity",
        "overload",    "seconds", "message"};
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

}  // namespace circa::host
