#include "report/summary.hpp"

#include "text/strings.hpp"

#include <circa/metric_source.hpp>

#include <fmt/core.h>

#include <cmath>

namespace circa::host {
namespace {

std::string field(std::string_view name, std::string_view value) {
    constexpr std::size_t indent = 13;
    return fmt::format("{:<{}}{}\n", name, indent, wrapped(value, indent));
}

std::string clustering_task(const Instance& instance) {
    const ClusteringInstance& given = instance.clustering();
    std::string text =
        instance.problem() == Problem::msr ? "least sum of radii" : "least sum of diameters";
    text += given.power != 1 ? fmt::format(" to the power {}", given.power) : "";
    text += given.k < given.size() ? ", at most " + counted(given.k, "cluster") : "";
    text += given.opening_cost != 0 ? fmt::format(", {} for each cluster", given.opening_cost) : "";
    text += given.outliers != 0 ? ", up to " + counted(given.outliers, "outlier") : "";
    return text + (given.no_singletons ? ", no singletons" : "");
}

std::string facility_task(const FacilityInstance& given) {
    std::string text = "least opening plus service cost, each client from one site";
    text += given.max_open < given.facility_count() ? ", at most " + counted(given.max_open, "site")
                                                    : "";
    text += given.max_distance < infinity ? fmt::format(", within {}", given.max_distance) : "";
    return text + (given.overload != 1
                       ? fmt::format(", loads up to {} times capacity", given.overload)
                       : "");
}

std::string objective_text(const Instance& instance, const Verified& solution) {
    if (instance.is_clustering()) {
        return brief(solution.objective);
    }
    return fmt::format("{} = {} opening + {} service", brief(solution.objective),
                       brief(solution.opening_cost), brief(solution.service_cost));
}

/// Overloaded sites come first, so that a long list does not hide them.
RecordList site_records(const Input& input, const Verified& solution, Index most) {
    const FacilityInstance& instance = input.instance;
    const auto is_over = [&](Index rank) {
        const OpenFacility& open = solution.facilities[rank];
        return open.load > largest_load(instance.capacity[open.index]);
    };
    RecordList list{{{"site", "clients", "load", "capacity", "used", ""}},
                    "lrrrrl",
                    MetricSource::first_points(size_of(solution.facilities)),
                    std::max(0, size_of(solution.facilities) - most)};
    std::ranges::stable_partition(list.ranks, is_over);
    list.ranks.resize(list.ranks.size() - list.left_out);
    for (const Index rank : list.ranks) {
        const OpenFacility& open = solution.facilities[rank];
        const double capacity = input.capacity(open.index);
        const char* remark = instance.is_required(open.index) ? "required" : "";
        list.rows.push_back(
            {instance.facility_id(open.index), std::to_string(open.clients), brief(open.load),
             brief(capacity),
             capacity < infinity
                 ? fmt::format("{:.1f}%", capacity > 0 ? 100 * open.load / capacity : 0)
                 : "",
             is_over(rank) ? "overloaded" : remark});
    }
    return list;
}

std::string status_text(const Result& result) {
    if (result.status == Status::infeasible) {
        return "infeasible: " + result.reason;
    }
    constexpr std::array endings{"",
                                 " (stopped at the gap that you set)",
                                 " (stopped at the time limit)",
                                 " (interrupted)",
                                 " (stopped as memory ran out)",
                                 " (still running)"};
    const std::string text =
        result.solution ? name_of(result.status) : "unknown: no solution was found";
    return text + endings.at(static_cast<std::size_t>(result.stopped));
}

std::string bound_text(const Result& result) {
    if (result.lower_bound == -infinity) {
        return "none proved";
    }
    const std::optional<double> gap = result.gap();
    return brief(result.lower_bound) + (gap ? ", gap " + gap_text(*gap) : "");
}

std::string guarantee_text(const Guarantee& guarantee) {
    std::vector<std::string> parts;
    if (guarantee.cost) {
        parts.push_back(fmt::format("cost at most {:.6g} times the optimum", *guarantee.cost));
    }
    if (guarantee.capacity) {
        parts.push_back(fmt::format("loads at most {:.6g} times capacity", *guarantee.capacity));
    }
    return listed(parts);
}

RecordList cluster_records(const Instance& instance, const Verified& solution, Index most) {
    const bool balls = instance.problem() == Problem::msr;
    const Index count = size_of(solution.clusters);
    RecordList list{{{"cluster", "size", balls ? "radius" : "diameter", balls ? "centre" : ""}},
                    "rrrl",
                    MetricSource::first_points(std::min(count, most)),
                    std::max(0, count - most)};
    for (const Index label : list.ranks) {
        const Cluster& cluster = solution.clusters[label];
        list.rows.push_back({std::to_string(label), std::to_string(cluster.size),
                             brief(cluster.extent),
                             balls ? instance.clustering().id(cluster.center) : ""});
    }
    return list;
}

std::string shape_hint(const ClusteringInstance& instance, const Verified& solution) {
    constexpr Index fewest_points = 20;  // Fewer can be seen at a glance.
    constexpr double giant_share = 0.8;
    if (solution.clusters.size() < 2 || instance.size() < fewest_points ||
        solution.clusters[0].size < giant_share * instance.size()) {
        return "";
    }
    return fmt::format(
        "One cluster holds nearly every point. That is usual for this objective on dense data,\n"
        "and in many dimensions. {} may split it{}.\n",
        instance.power < 2 ? "--power 2" : "A higher --power",
        instance.outliers == 0 ? ", and --outliers sets stray points aside" : "");
}

}  // namespace

std::string gap_text(double gap) {
    return gap <= optimal_gap ? "0%" : fmt::format("{:g}%", std::ceil(gap * 1e5) / 1e3);
}

std::string task_text(const Instance& instance) {
    return instance.is_clustering() ? clustering_task(instance) : facility_task(instance);
}

std::string outcome_text(const Result& result) {
    if (!result.solution) {
        return result.status == Status::infeasible ? "infeasible" : "no solution was found";
    }
    const std::optional<double> gap = result.gap();
    return fmt::format("cost {}, {}{}", brief(result.objective), name_of(result.status),
                       gap && result.status == Status::feasible ? ", gap " + gap_text(*gap) : "");
}

std::vector<std::pair<std::string, std::string>> key_figures(const Input& input,
                                                             const Result& result) {
    std::vector<std::pair<std::string, std::string>> figures{{"Input", input.description}};
    for (const std::string& line : input.notes.columns) {
        figures.emplace_back(figures.size() == 1 ? "Columns" : "", line);
    }
    figures.emplace_back("Problem", task_text(input.instance));
    figures.emplace_back("Solver", fmt::format("{}, {:.2f} s", result.solver, result.seconds));
    figures.emplace_back("Status", status_text(result));
    if (result.solution) {
        figures.emplace_back("Objective", objective_text(input.instance, *result.solution));
    }
    if (result.status != Status::infeasible) {
        figures.emplace_back("Lower bound", bound_text(result));
    }
    if (const std::string promise = guarantee_text(result.guarantee); !promise.empty()) {
        figures.emplace_back("Guarantee", promise);
    }
    return figures;
}

RecordList records_of(const Input& input, const Verified& solution, Index most) {
    return input.instance.is_clustering() ? cluster_records(input.instance, solution, most)
                                          : site_records(input, solution, most);
}

std::string remarks_on(const Instance& instance, const Result& result) {
    if (result.solution && result.solution->overloaded) {
        return fmt::format(
            "Charging each overloaded site its opening cost pro rata would add {}.\n",
            brief(result.solution->overload_surcharge));
    }
    return result.solution && instance.is_clustering() ? shape_hint(instance, *result.solution)
                                                       : "";
}

std::string summary(const Input& input, const Result& result) {
    std::string text;
    for (const auto& [name, value] : key_figures(input, result)) {
        text += field(name, value);
    }
    if (!result.solution) {
        return text;
    }
    const RecordList list =
        records_of(input, *result.solution, input.instance.is_clustering() ? 20 : 50);
    text += "\n" + (list.ranks.empty() ? "" : aligned(list.rows, list.alignment));
    if (list.left_out > 0) {
        text += fmt::format("  and {} more; --json lists them all\n", list.left_out);
    }
    if (const auto left_out = std::ranges::count(result.solution->assignment, outlier)) {
        text += fmt::format("  {} left out\n", counted(left_out, "point"));
    }
    const std::string remarks = remarks_on(input.instance, result);
    return text + (remarks.empty() ? "" : "\n") + remarks;
}

}  // namespace circa::host
