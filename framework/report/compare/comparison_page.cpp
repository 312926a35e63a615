/// A comparison for people: its tables, its profiles and its page.
#include "core/text/strings.hpp"
#include "report/compare/comparison.hpp"
#include "report/page/html.hpp"
#include "report/picture/profile_chart.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

constexpr std::string_view summary_alignment = "lrrrrrrr";
constexpr std::string_view summary_legend =
    "Solved counts the runs with a valid solution, and best those that reach the least cost known "
    "for their file. "
    "Excess is the distance above that cost. Excess and seconds are geometric means, shifted by 1% "
    "and by 1 s. "
    "The primal integral is a mean in seconds, and is lower if good solutions come sooner.";

std::string factors_text(const Guarantee& guarantee) {
    const std::string cost = guarantee.cost ? fmt::format("cost {:.5g}", *guarantee.cost) : "";
    const std::string load =
        guarantee.capacity ? fmt::format("load {:.5g}", *guarantee.capacity) : "";
    return cost + (cost.empty() || load.empty() ? "" : ", ") + load;
}

}  // namespace

TextRows Comparison::run_rows() const {
    TextRows rows{{"solver", "status", "objective", "gap", "guarantee", "fullest", "seconds", ""}};
    for (const ComparedRun& run : runs_) {
        const Json gap = row_json(run)["gap"];
        rows.push_back({run.result.solver, run.status(),
                        run.result.objective < infinity ? brief(run.result.objective) : "",
                        gap.is_null() ? "" : gap_text(gap), factors_text(run.result.guarantee),
                        run.fullest ? fmt::format("{:.1f}%", 100 * *run.fullest) : "",
                        fmt::format("{:.2f}", run.result.seconds), message_of(run)});
    }
    for (std::vector<std::string>& row :
         terms_.has_loads ? std::span<TextRows::value_type>() : rows) {
        row.erase(row.begin() + 5);
    }
    return rows;
}

TextRows Comparison::summary_rows() const {
    TextRows rows{
        {"solver", "runs", "solved", "best", "proved", "excess", "seconds", "primal integral"}};
    for (const std::string& solver : solvers()) {
        const Json means = summary_json(solver);
        const auto shown = [&](const char* key, double scale, const char* unit) {
            return means[key].is_null()
                       ? ""
                       : fmt::format("{:.3f}{}", scale * means[key].get<double>(), unit);
        };
        rows.push_back({solver, means["runs"].dump(), means["solved"].dump(), means["best"].dump(),
                        means["proved"].dump(), shown("excess", 100, "%"), shown("seconds", 1, ""),
                        shown("primal_integral", 1, "")});
    }
    return rows;
}

std::string Comparison::scope() const {
    return fmt::format("{} of {} on {}, {}", counted(std::ssize(runs_), "run"), terms_.problem,
                       counted(std::ssize(findings_), "file"),
                       terms_.time_limit < infinity
                           ? fmt::format("each limited to {:g} s", terms_.time_limit)
                           : "without a time limit");
}

std::string Comparison::text() const {
    if (terms_.only_input) {
        const double bound = findings_.empty() ? -infinity : findings_.begin()->second.bound;
        return fmt::format("Input       {}\nBest bound  {}\n\n{}", printable(*terms_.only_input),
                           bound > -infinity ? brief(bound) : "none proved",
                           aligned(run_rows(), terms_.has_loads ? "llrrlrrl" : "llrrlrl"));
    }
    constexpr int most_remarks = 10;
    std::string remarks;
    int count = 0;
    for (const ComparedRun& run : runs_) {
        if ((!run.failure.empty() || message_of(run) != run.remark()) && ++count <= most_remarks) {
            remarks += printable(fmt::format("{}, {}, seed {}: {}", run.file, run.result.solver,
                                             run.result.seed, message_of(run))) +
                       "\n";
        }
    }
    remarks += count > most_remarks ? fmt::format("The CSV and the page have {} more such runs.\n",
                                                  count - most_remarks)
                                    : "";
    return fmt::format("{}\n\n{}\n{}\n{}{}", scope(), aligned(summary_rows(), summary_alignment),
                       wrapped(summary_legend, 0), count > 0 ? "\n" : "", remarks);
}

std::string Comparison::svg() const {
    constexpr double least_seconds = 1e-3;  // Shorter times are mostly noise.
    std::map<std::pair<std::string, std::uint64_t>, double> fastest;
    const auto seconds_of = [&](const ComparedRun& run) {
        return std::max(score_of(run).seconds_to_best, least_seconds);
    };
    for (const ComparedRun& run : runs_) {
        double& least = fastest.try_emplace({run.file, run.result.seed}, infinity).first->second;
        least = std::min(least, seconds_of(run));
    }
    std::vector<SolverProfile> profiles;
    for (const std::string& solver : solvers()) {
        SolverProfile& profile = profiles.emplace_back(SolverProfile{solver});
        for (const ComparedRun& run : runs_) {
            if (run.result.solver == solver) {
                const double seconds = seconds_of(run);
                profile.time_ratios.push_back(
                    seconds < infinity ? seconds / fastest[{run.file, run.result.seed}] : infinity);
                profile.excesses.push_back(score_of(run).excess);
            }
        }
    }
    return profile_chart(profiles);
}

std::string Comparison::html() const {
    TextRows rows = run_rows();
    rows[0].insert(rows[0].begin(), {"file", "seed"});
    for (std::size_t i = 0; i < runs_.size(); ++i) {
        rows[i + 1].insert(rows[i + 1].begin(),
                           {runs_[i].file, std::to_string(runs_[i].result.seed)});
    }
    return html_page(
        {}, counted(size_of(solvers()), "solver") + " compared",
        element("p", scope() + ".") + html_table(summary_rows(), summary_alignment) +
            element("p", summary_legend) + element("h2", "Performance profiles") +
            element("p", "In both charts, a higher curve is better.") + svg() +
            element("h2", "Runs") +
            element("p", "The gap is the distance from the best bound of all runs on that file.") +
            html_table(rows, terms_.has_loads ? "lrllrrlrrl" : "lrllrrlrl"));
}

}  // namespace circa::host
