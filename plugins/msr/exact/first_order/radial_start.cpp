#include "msr/exact/first_order/radial_start.hpp"

#include "clustering/clusters.hpp"
#include "msr/exact/tuning.hpp"
#include "msr/partition.hpp"

namespace circa::msr {
namespace {

using Member = std::pair<double, Index>;  ///< A point, after its distance from the centre.

/// The members of each cluster, from the rim inwards.
std::vector<std::vector<Member>> members_by_distance(const SearchData& data, const Balls& cover) {
    const Solution solution = partition(data.tree, data.instance.metric, cover);
    std::vector<std::vector<Member>> clusters;
    for (const std::vector<Index>& points : engines::clusters_of(solution.assignment)) {
        const std::vector<double> distances =
            data.instance.metric.distances(solution.centers[clusters.size()], points);
        std::vector<Member>& members = clusters.emplace_back();
        for (std::size_t i = 0; i < points.size(); ++i) {
            members.emplace_back(distances[i], points[i]);
        }
        std::ranges::sort(members, std::greater());
    }
    return clusters;
}

/// About what one more ball would save, as a singleton at the rim of the largest cluster.
double worth_of_a_ball(const std::vector<std::vector<Member>>& clusters) {
    const std::vector<Member>& largest =
        *std::ranges::max_element(clusters, {}, &std::vector<Member>::size);
    const Index peeled = std::min(radial_tuning.peeled_points, size_of(largest) - 1);
    return (largest.front().first - largest[peeled].first) / std::max(1, peeled);
}

}  // namespace

std::optional<Estimate> radial_start(const SearchData& data, const Balls& cover) {
    const ClusteringInstance& instance = data.instance;
    if (!radial_tuning.fewest_witnesses.is_passed_by(instance.size()) || instance.power != 1 ||
        instance.outliers > 0 || instance.metric.computes_whole_rows()) {
        return std::nullopt;
    }
    const auto clusters = members_by_distance(data, cover);
    const double top_price = size_of(cover) < instance.k
                                 ? instance.opening_cost
                                 : std::max(instance.opening_cost, worth_of_a_ball(clusters));
    std::vector<Index> witnesses;
    Duals duals{.ball = top_price - instance.opening_cost};
    for (const std::vector<Member>& members : clusters) {
        const double radius = members.front().first;
        double paid = 0;
        for (const auto& [distance, point] : members) {
            if (paid <= radial_tuning.slope * (radius - distance) && paid < radius + top_price) {
                witnesses.push_back(point);
                paid +=
                    duals.witnesses.emplace_back(std::min(top_price, radius + top_price - paid));
            }
        }
    }
    if (!(top_price > 0) || !radial_tuning.fewest_witnesses.is_passed_by(witnesses.size())) {
        return std::nullopt;
    }
    return Estimate(data, witnesses, duals, {cover, std::vector(cover.size(), 1.0)});
}

}  // namespace circa::msr
