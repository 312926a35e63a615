#include "report/summary.hpp"

#include "text/columns.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <cmath>

namespace circa::host {
namespace {

constexpr Index most_rows = 20;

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
std::string site_table(const FacilityInstance& instance, const Verified& solution) {
    constexpr Index most_sites = 50;
    std::vector<OpenFacility> sites = solution.facilities;
    const auto is_over = [&](const OpenFacility& open) {
        return open.load > largest_load(instance.capacity[open.index]);
    };
    std::ranges::stable_partition(sites, is_over);
    TextRows rows{{"site", "clients", "load", "capacity", "used"}};
    for (const OpenFacility& open : std::span(sites).first(std::min(most_sites, size_of(sites)))) {
        const double capacity = instance.capacity[open.index];
        const char* remark = instance.is_required(open.index) ? "required" : "";
        rows.push_back({instance.facility_id(open.index), std::to_string(open.clients),
                        brief(open.load), brief(capacity),
                        fmt::format("{:.1f}%", capacity > 0 ? 100 * open.load / capacity : 0),
                        is_over(open) ? "overloaded" : remark});
    }
    std::string text = aligned(rows, "lrrrrl");
    if (size_of(sites) > most_sites) {
        text += fmt::format("  and {} more; --json lists them all\n", size_of(sites) - most_sites);
    }
    if (solution.overloaded) {
        text +=
            fmt::format("\nCharging each overloaded site its opening cost pro rata would add {}.\n",
                        brief(solution.overload_surcharge));
    }
    return text;
}

std::string status_text(const Result& result) {
    if (result.status == Status::infeasible) {
        return "infeasible: " + result.reason;
    }
    constexpr std::array endings{"", " (stopped at the gap that you set)",
                                 " (stopped at the time limit)", " (interrupted)"};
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

std::string cluster_table(const Instance& instance, const Verified& solution) {
    const bool balls = instance.problem() == Problem::msr;
    TextRows rows{{"cluster", "size", balls ? "radius" : "diameter", balls ? "centre" : ""}};
    const Index count = size_of(solution.clusters);
    for (Index label = 0; label < std::min(count, most_rows); ++label) {
        const Cluster& cluster = solution.clusters[label];
        rows.push_back({std::to_string(label), std::to_string(cluster.size), brief(cluster.extent),
                        balls ? instance.clustering().id(cluster.center) : ""});
    }
    std::string text = count > 0 ? aligned(rows, "rrrl") : "";
    if (count > most_rows) {
        text += fmt::format("  and {} more; --json lists them all\n", count - most_rows);
    }
    if (const auto left_out = std::ranges::count(solution.assignment, outlier)) {
        text += fmt::format("  {} left out\n", counted(left_out, "point"));
    }
    return text;
}

std::string shape_hint(const ClusteringInstance& instance, const Verified& solution) {
    if (instance.power > 1 || solution.clusters.size() < 2 || instance.size() < 20 ||
        solution.clusters[0].size < 0.8 * instance.size()) {
        return "";
    }
    return "\nOne cluster holds nearly every point. That is usual for this objective on dense "
           "data;\n"
           "--power 2 gives balanced groups.\n";
}

}  // namespace

std::string gap_text(double gap) {
    return gap <= optimal_gap ? "0%" : fmt::format("{:g}%", std::ceil(gap * 1e5) / 1e3);
}

std::string summary(const Input& input, const Result& result) {
    std::string text =
        field("Input", input.description) +
        field("Problem", input.instance.is_clustering() ? clustering_task(input.instance)
                                                        : facility_task(input.instance)) +
        field("Solver", fmt::format("{}, {:.2f} s", result.solver, result.seconds)) +
        field("Status", status_text(result));
    if (result.solution) {
        text += field("Objective", objective_text(input.instance, *result.solution));
    }
    if (result.status != Status::infeasible) {
        text += field("Lower bound", bound_text(result));
    }
    if (const std::string promise = guarantee_text(result.guarantee); !promise.empty()) {
        text += field("Guarantee", promise);
    }
    if (result.solution && !input.instance.is_clustering()) {
        text += "\n" + site_table(input.instance, *result.solution);
    } else if (result.solution) {
        text += "\n" + cluster_table(input.instance, *result.solution) +
                shape_hint(input.instance.clustering(), *result.solution);
    }
    return text;
}

}  // namespace circa::host
