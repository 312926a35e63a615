/// The instances on points that `circa check-plugin` tries, and all of their solutions.
#include "core/shapes/points.hpp"
#include "check/shapes/random_points.hpp"
#include "check/shapes/shape_sampling.hpp"

#include <fmt/format.h>

namespace circa::host::points {
namespace {

std::string graph_text(const Graph& graph) {
    std::string text = fmt::format("{} {} 1\n", graph.size, graph.offsets[graph.size] / 2);
    for (Index from = 0; from < graph.size; ++from) {
        for (std::int64_t edge = graph.offsets[from]; edge < graph.offsets[from + 1]; ++edge) {
            if (from < graph.ends[edge]) {
                text += fmt::format("{} {} {}\n", from + 1, graph.ends[edge] + 1,
                                    graph.unweighted() ? 1 : graph.lengths[edge]);
            }
        }
    }
    return text;
}

/// With its coordinates if it has any, which are then TSPLIB's; or else as a matrix.
std::string tsplib_text(const Metric& metric) {
    const std::optional<Coordinates> places = metric.coordinates();
    std::string text =
        fmt::format("DIMENSION: {}\nEDGE_WEIGHT_TYPE: {}\n", metric.size(),
                    places ? "EUC_2D\nNODE_COORD_SECTION"
                           : "EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION");
    for (Index point = 0; point < metric.size(); ++point) {
        for (const double value :
             places ? std::vector{point + 1.0, (*places)[point][0], (*places)[point][1]}
                    : metric.row(point)) {
            text += fmt::format("{} ", value);
        }
        text.back() = '\n';
    }
    return text;
}

Sample sample_of(const ProblemEntry& problem, const OptionNames& options,
                 const ClusteringInstance& instance, const char* kind, int seed) {
    Sample sample{.description = fmt::format("{}: {}", kind, describe(instance)), .seed = seed};
    const Coordinates places = instance.metric.coordinates().value_or(Coordinates{});
    if (places.geometry != Geometry::other) {
        SampleTable table(places.size, "");
        std::string names;
        for (Index axis = 0; axis < places.dimension; ++axis) {
            table.add(fmt::format("c{}", axis + 1),
                      {places.values, static_cast<std::size_t>(places.size) * places.dimension},
                      axis, places.dimension);
            names += fmt::format("{}c{}", axis > 0 ? "," : "", axis + 1);
        }
        table.add_own_roles(problem, false, options, sample);
        constexpr std::array metrics{"", "euclidean", "manhattan", "chebyshev", "haversine"};
        sample.files["data"] = table.text();
        sample.options.add("columns", names);
        sample.options.add("metric", metrics.at(static_cast<std::size_t>(places.geometry)));
    } else {
        const std::optional<Graph> graph = instance.metric.graph();
        sample.files["data"] = graph ? graph_text(*graph) : tsplib_text(instance.metric);
        sample.options.add("format", graph ? "pmed" : "tsplib");
    }
    const auto set = [&](const char* name, double value, bool wanted) {
        if (wanted && problem.takes(name)) {
            sample.options.add(name, fmt::format("{}", value));
        }
    };
    set("k", instance.k, true);
    set("power", instance.power, options.contains("power"));
    set("opening-cost", instance.opening_cost, options.contains("opening-cost"));
    set("outliers", instance.outliers, options.contains("outliers"));
    if (instance.no_singletons) {
        sample.options.add("no-singletons", "");
    }
    add_own_options(problem, options, sample);
    return sample;
}

Sample small_sample(const ProblemEntry& problem, const OptionNames& options, int seed) {
    constexpr Index most_points = 7;  // Brute force visits every partition, with every centre.
    Random random(seed);
    const bool no_singletons = options.contains("no-singletons");
    // Three shares no factor with the number of kinds, so each of those keeps its turn.
    const bool degenerate = seed % 3 == 2 && !no_singletons;
    const MetricKind kind =
        no_singletons ? MetricKind::graph : all_metric_kinds.at(seed % all_metric_kinds.size());
    const Index size =
        degenerate ? 1 + random.below(most_points) : 2 + random.below(most_points - 1);
    ClusteringInstance instance{
        .metric = degenerate ? degenerate_metric(size, random) : random_metric(kind, size, random),
        .k = 1 + random.below(std::min(size, 4)),
        .outliers = options.contains("outliers") ? 1 + random.below(std::min(size, 2)) : 0,
        .no_singletons = no_singletons};
    if (options.contains("power")) {
        instance.power = degenerate ? extreme_power(instance.metric, random)
                                    : random.pick(std::array{2.0, 0.5, 3.0});
    }
    if (options.contains("opening-cost")) {
        instance.opening_cost = degenerate ? comparable_opening_cost(instance, random)
                                           : random.pick(std::array{1.0, 0.3, 20.0});
    }
    return sample_of(problem, options, instance,
                     degenerate ? "repeated points, far groups or odd units" : describe(kind),
                     seed);
}

std::vector<Sample> large_samples(const ProblemEntry& problem, const OptionNames& options) {
    Random random(1);
    std::vector<Sample> samples;
    for (const Index size : {1500, 200, 8}) {
        for (const Index k : {std::min(size / 2, 12), 2}) {
            // The last is for a solver that insists on --no-singletons.
            for (const int turn : {0, 1, 2}) {
                const MetricKind kind = turn == 0 ? MetricKind::plane : MetricKind::graph;
                ClusteringInstance instance{
                    .k = k, .no_singletons = turn == 2 && problem.takes("no-singletons")};
                do {
                    instance.metric = random_metric(kind, size, random);
                } while (!instance.metric.connected());
                samples.push_back(sample_of(problem, options, instance, describe(kind), 0));
            }
        }
    }
    return samples;
}

/// Each choice of a centre for the labels from `label` on.
void visit_centers(Solution& solution, Index label,
                   const std::function<void(const Solution&)>& visit) {
    if (label == size_of(solution.centers)) {
        visit(solution);
        return;
    }
    for (Index point = 0; point < size_of(solution.assignment); ++point) {
        if (solution.assignment[point] == label) {
            solution.centers[label] = point;
            visit_centers(solution, label + 1, visit);
        }
    }
}

void for_each_solution(const ProblemEntry& problem, const Instance& instance,
                       const std::function<void(const Solution&)>& visit) {
    const ClusteringInstance& given = instance.clustering();
    Solution solution{std::vector<Index>(given.size())};
    const bool has_centers = centers_of(problem, instance) == Centers::members;
    // A point joins one of the clusters so far, or starts the next, or is left out.
    const std::function<void(Index, Index, Index)> place = [&](Index point, Index clusters,
                                                               Index spare) {
        if (point == given.size()) {
            if (has_centers) {
                solution.centers.resize(clusters);
            }
            visit_centers(solution, 0, visit);
            return;
        }
        for (Index label = spare > 0 ? outlier : 0; label <= std::min(clusters, given.k - 1);
             ++label) {
            solution.assignment[point] = label;
            place(point + 1, std::max(clusters, label + 1), spare - (label == outlier ? 1 : 0));
        }
    };
    const bool leaves_out = (traits_of(problem, instance) & CIRCA_PROBLEM_LEAVES_OUT) != 0;
    place(0, 0, leaves_out ? given.size() : given.outliers);
}

double solution_count(const Instance& instance) {
    return std::pow(instance.clustering().k + 1, instance.size());
}

}  // namespace

const ShapeSampling sampling{.common_options = {},
                             .small_sample = small_sample,
                             .large_samples = large_samples,
                             .for_each_solution = for_each_solution,
                             .solution_count = solution_count};

}  // namespace circa::host::points
