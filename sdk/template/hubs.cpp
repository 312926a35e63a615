/// A whole problem: choose k points as centres, so that the farthest point of each cluster, weighed
/// by its `importance`, is near. The host reads the files, checks k, and writes every output.
#include "mine.hpp"

using circa::Index;

namespace {

double reach_of(const circa::Instance& instance, Index center, Index point) {
    const std::span<const double> importance = instance.extras().column("importance");
    const double distance = instance.clustering().metric(center, point);
    return distance < circa::infinity && !importance.empty() ? distance * importance[point]
                                                             : distance;
}

/// The verifier. It trusts no solver, so it shares no code with one.
double evaluate(const circa::Instance& instance, const circa::Solution& solution,
                const circa::SolutionReport& report) {
    const Index most = instance.extras().count("max-size", instance.size());
    std::vector<double> reaches;
    for (const std::vector<Index>& members : circa::members_by_label(solution)) {
        const Index center = solution.centers[reaches.size()];
        double& reach = reaches.emplace_back(0);
        for (const Index point : members) {
            reach = std::max(reach, reach_of(instance, center, point));
        }
        if (circa::size_of(members) > most || reach == circa::infinity) {
            report.broken_rule("the hub " + instance.id(center) +
                               " has too many points, or one that it cannot reach");
        }
    }
    report.group_figure("reach", reaches);
    return reaches.empty() ? 0 : std::ranges::max(reaches);
}

/// Each point joins the nearest hub that has room. Nothing if one finds none.
std::optional<circa::Solution> join_hubs(const circa::Instance& instance,
                                         const std::vector<Index>& hubs) {
    circa::Solution solution{std::vector(instance.size(), circa::outlier), hubs};
    std::vector<Index> room(hubs.size(), instance.extras().count("max-size", instance.size()) - 1);
    for (Index label = 0; label < circa::size_of(hubs); ++label) {
        solution.assignment[hubs[label]] = label;
    }
    for (Index point = 0; point < instance.size(); ++point) {
        Index& label = solution.assignment[point];
        if (label != circa::outlier) {
            continue;
        }
        std::vector<double> distances(hubs.size());
        instance.clustering().metric.distances_to(hubs, point, distances.data());
        std::ranges::transform(distances, room, distances.begin(), [](double distance, Index left) {
            return left > 0 ? distance : circa::infinity;
        });
        label = static_cast<Index>(std::ranges::min_element(distances) - distances.begin());
        if (distances[label] == circa::infinity) {
            return std::nullopt;
        }
        --room[label];
    }
    return solution;
}

void try_random_hubs(const circa::Instance& instance, circa::Context& context) {
    constexpr int tries = 200;
    circa::Random random(context.seed());
    std::vector<Index> points = circa::MetricSource::first_points(instance.size());
    for (int attempt = 0; attempt < tries && !context.should_stop(); ++attempt) {
        random.shuffle(points);
        if (const auto solution =
                join_hubs(instance, {points.begin(), points.begin() + instance.clustering().k})) {
            context.submit(*solution);
        }
    }
}

}  // namespace

circa::ProblemType hubs_problem() {
    return {.name = "hubs",
            .summary = "least weighted distance from a hub to its farthest point",
            .shape = circa::ProblemShape::points,
            .traits = circa::problem_trait::centers,
            .shape_options = {"k"},
            .options = {{.name = "max-size",
                         .type = circa::ParameterType::integer,
                         .minimum = 1,
                         .help = "A hub serves at most this many points, itself included"}},
            .roles = {{.name = "importance", .help = "what a point's distance is multiplied by"}},
            .evaluate = evaluate};
}

circa::Solver random_hubs_solver() {
    return {.name = "random-hubs",
            .problem = "hubs",
            .summary = "The best of 200 random choices of hubs",
            .source = "None",
            .guarantee = "None",
            .requirements = "None",
            .practical_size = "Dozens of points",
            .solve = try_random_hubs,
            .honours = {"max-size", "importance"}};
}
