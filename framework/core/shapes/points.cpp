/// What makes a list of labels a solution, whatever the problem.
#include "core/shapes/points.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <circa/enclosing_ball.hpp>
#include <circa/metric_source.hpp>
#include <circa/problem.hpp>

namespace circa::host::points {
namespace {

struct LabelUse {
    Index size = 0;
    Index first_point = 0;
};

std::vector<LabelUse> label_uses(const ClusteringInstance& instance,
                                 std::span<const Index> labels) {
    if (size_of(labels) != instance.size()) {
        throw InvalidSolution(
            fmt::format("it assigns {} points, but there are {}", labels.size(), instance.size()));
    }
    std::vector<LabelUse> uses;
    for (Index point = instance.size() - 1; point >= 0; --point) {
        const Index label = labels[point];
        if (label < outlier || label >= instance.size()) {
            throw InvalidSolution(fmt::format("point {} has the label {}, which is out of range",
                                              in_quotes(instance.id(point)), label));
        }
        if (label != outlier) {
            uses.resize(std::max(size_of(uses), label + 1));
            uses[label] = {uses[label].size + 1, point};
        }
    }
    return uses;
}

Index center_of(Index label, const Solution& solution, Verified& verified) {
    const Index center = label < size_of(solution.centers) ? solution.centers[label] : -1;
    const bool exists = center >= 0 && center < size_of(solution.assignment);
    if (!exists || solution.assignment[center] != label) {
        const std::string rule =
            fmt::format("the centre of cluster {} is not one of its points", label);
        if (!exists) {
            throw InvalidSolution(rule);
        }
        verified.break_rule(rule);
    }
    return center;
}

Index site_of(Index label, const Solution& solution, const ClusteringInstance& instance) {
    const Index site = label < size_of(solution.centers) ? solution.centers[label] : -1;
    if (site < 0 || site >= instance.site_count()) {
        throw InvalidSolution(
            fmt::format("the centre of cluster {} is not one of the sites", label));
    }
    return site;
}

void place_free_centers(const ClusteringInstance& instance, Verified& verified) {
    const Coordinates points = instance.metric.coordinates().value_or(Coordinates{});
    if (points.geometry != Geometry::euclidean) {
        throw InvalidSolution("free centres need euclidean coordinates");
    }
    for (Index label = 0;
         const std::vector<Index>& members : members_by_label({verified.assignment})) {
        verified.clusters[label++].place = enclosing_ball(points, members).center;
    }
}

Verified arrange(const ProblemEntry& problem, const Instance& instance, Solution solution) {
    const ClusteringInstance& given = instance.clustering();
    const std::vector<LabelUse> uses = label_uses(given, solution.assignment);
    std::vector<Index> labels = MetricSource::first_points(size_of(uses));
    std::erase_if(labels, [&](Index label) { return uses[label].size == 0; });
    std::ranges::sort(labels, {}, [&](Index label) {
        return std::pair(-uses[label].size, uses[label].first_point);
    });

    Verified verified;
    const auto left_out = std::ranges::count(solution.assignment, outlier);
    if (left_out > given.outliers &&
        (traits_of(problem, instance) & CIRCA_PROBLEM_LEAVES_OUT) == 0) {
        verified.break_rule(fmt::format("it leaves out {}, but only {} may be",
                                        counted(left_out, "point"), given.outliers));
    }
    if (size_of(labels) > given.k) {
        verified.break_rule(fmt::format("it has {} clusters, but k is {}", labels.size(), given.k));
    }
    const Centers centers = centers_of(problem, instance);
    std::vector<Index> ranks(uses.size());
    for (const Index label : labels) {
        if (given.no_singletons && uses[label].size == 1) {
            verified.break_rule(fmt::format("cluster {} is a single point, {}", label,
                                            in_quotes(given.id(uses[label].first_point))));
        }
        ranks[label] = size_of(verified.clusters);
        Index center = -1;
        if (centers == Centers::members) {
            center = center_of(label, solution, verified);
        } else if (centers == Centers::sites) {
            center = site_of(label, solution, given);
        }
        verified.clusters.push_back({uses[label].size, center});
    }
    verified.assignment = std::move(solution.assignment);
    for (Index& label : verified.assignment) {
        label = label != outlier ? ranks[label] : outlier;
    }
    if (centers == Centers::anywhere) {
        place_free_centers(given, verified);
    }
    return verified;
}

OptionNames used_options(const Instance& instance) {
    const ClusteringInstance& given = instance.clustering();
    return names_where({{"power", given.power != 1},
                        {"opening-cost", given.opening_cost != 0},
                        {"outliers", given.outliers != 0},
                        {"no-singletons", given.no_singletons},
                        {"facilities", static_cast<bool>(given.sites)}});
}

}  // namespace

Centers centers_of(const ProblemEntry& problem, const Instance& instance) {
    if ((traits_of(problem, instance) & CIRCA_PROBLEM_FREE_CENTERS) != 0) {
        return Centers::anywhere;
    }
    if (!problem.has(CIRCA_PROBLEM_CENTERS)) {
        return Centers::none;
    }
    return instance.clustering().sites ? Centers::sites : Centers::members;
}

const Shape shape{.name = "points",
                  .is_slow_to_verify = true,
                  .metric = [](const Instance& instance) -> const Metric& {
                      return instance.clustering().metric;
                  },
                  .overload = [](const Instance&) { return 1.0; },
                  .used_options = used_options,
                  .implies_column = [](const ProblemEntry&, const Instance&,
                                       const std::string&) { return false; },
                  .arrange = arrange};

}  // namespace circa::host::points
