/// msd/bicriteria (Behsaz 2012, section 2.1.2). No parameters.
#include "msd/thesis/bicriteria.hpp"
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "msd/solvers.hpp"

namespace circa::msd {
namespace {

/// The rounds end at ten times the clusters that they are run for.
constexpr Index cluster_slack = 10;

/// For each point its distances to all, with their positions, the nearest first.
using SortedRows = std::vector<std::vector<std::pair<double, Index>>>;

SortedRows sorted_rows(const Metric& metric, std::span<const Index> points,
                       const Context& context) {
    SortedRows rows;
    for (const Index point : points) {
        engines::stop_if_asked(context);
        auto& row = rows.emplace_back();
        for (const double distance : metric.distances(point, points)) {
            row.emplace_back(distance, size_of(row));
        }
        std::ranges::sort(row);
    }
    return rows;
}

/// Rounds on one representative of each cluster, until few enough are left. Nothing if they stall.
std::optional<Clusters> merged_for(double guess, const ClusteringInstance& instance,
                                   const Context& context) {
    const Index k = std::max(1, instance.k / cluster_slack);
    Clusters clusters(instance.size());
    for (Index point = 0; point < instance.size(); ++point) {
        clusters[point] = {point};
    }
    while (size_of(clusters) > instance.k) {
        std::vector<Index> representatives;
        std::ranges::for_each(clusters,
                              [&](const auto& members) { representatives.push_back(members[0]); });
        Clusters merged;
        for (const std::vector<Index>& group :
             cover_greedily(instance.metric, representatives, k, guess, context).groups) {
            std::vector<Index>& members = merged.emplace_back();
            for (const Index label : group) {
                members.insert(members.end(), clusters[label].begin(), clusters[label].end());
            }
        }
        if (merged.size() == clusters.size()) {
            return std::nullopt;
        }
        clusters = std::move(merged);
    }
    return clusters;
}

void solve_bicriteria(const ClusteringInstance& given, Context& context) {
    const ClusteringInstance instance = symmetric_instance(given);
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    // The optimum is at most the first cost. Guesses far below it stall, and end the search.
    constexpr int most_guesses = 40;
    double guess = context.best_cost();
    for (int tries = 0; tries < most_guesses && guess > 0; ++tries, guess /= 2) {
        const std::optional<Clusters> clusters = merged_for(guess, instance, context);
        if (!clusters) {
            break;
        }
        context.submit({engines::assignment_of(*clusters, instance.size())});
    }
}

void check_rows_fit(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    constexpr Index most_points = 4000;  // The sorted rows then take 256 MB.
    engines::require_at_most(most_points, instance);
    if (!instance.metric.connected()) {
        throw Refusal("it needs finite distances");
    }
}

}  // namespace

GreedyRound cover_greedily(const Metric& metric, std::span<const Index> points, Index k,
                           double guess, const Context& context) {
    SortedRows rows = sorted_rows(metric, points, context);
    std::vector<bool> covered(points.size());
    GreedyRound round;
    for (Index left = size_of(points); left > k;) {
        engines::stop_if_asked(context);
        std::tuple<double, Index, Index> best(infinity, 0, 0);  // Weight per point, centre, points.
        for (Index center = 0; center < size_of(rows); ++center) {
            std::erase_if(rows[center], [&](const auto& entry) { return covered[entry.second]; });
            for (Index count = 1; count <= left; ++count) {
                best = std::min(
                    best, {(rows[center][count - 1].first + guess / k) / count, center, count});
            }
        }
        const auto [ratio, center, count] = best;
        std::vector<Index>& group = round.groups.emplace_back();
        for (const auto& [distance, position] : std::span(rows[center]).first(count)) {
            group.push_back(position);
            covered[position] = true;
        }
        round.weight += ratio * count;
        left -= count;
    }
    for (Index position = 0; position < size_of(points); ++position) {
        if (!covered[position]) {
            round.groups.push_back({position});
        }
    }
    return round;
}

Solver bicriteria_solver() {
    return {.name = "bicriteria",
            .problem = Problem::msd,
            .summary = "Rounds of greedy set cover by balls, run for a tenth of k",
            .source = "Doddi, Marathe, Ravi, Taylor and Widmayer 2000; Behsaz 2012, section 2.1.2",
            .guarantee =
                "None against the optimum for k. In a metric, the paper's is O(log(n/k)) times "
                "that for a tenth of k",
            .requirements = "At most 4000 points, at finite distances",
            .practical_size = "A few thousand points",
            .check = check_rows_fit,
            .solve = engines::until_given_up(solve_bicriteria),
            .yields_name = true};
}

}  // namespace circa::msd
