#include "ucflp/thesis/counts/table_steps.hpp"

#include "geometry/domain.hpp"

#include <cmath>
#include <numeric>

namespace circa::ucflp {
namespace {

/// Of some parts of the smallest size, the one that rounds the total least. The table has no more
/// entries than this for a step.
double volume_unit(const RoundedDemands& demands, const SiteType& units) {
    constexpr double most_entries = 1200;
    constexpr int most_parts = 12;
    const auto total_in = [&](double unit) {
        double total = 0;
        for (std::size_t type = 0; type < units.size(); ++type) {
            total += units[type] * (unit > 0 ? unit * std::floor(demands.types[type].size / unit)
                                             : demands.types[type].size);
        }
        return total;
    };
    const double finest = std::max(total_in(0) / most_entries, std::numeric_limits<double>::min());
    double smallest = infinity;
    std::ranges::for_each(demands.types, [&](const ClientType& type) {
        smallest = type.size > 0 ? std::min(smallest, type.size) : smallest;
    });
    double best = finest;
    for (int parts = most_parts; parts > 0 && smallest < infinity; --parts) {
        best = smallest / parts >= finest && total_in(smallest / parts) >= total_in(best)
                   ? smallest / parts
                   : best;
    }
    return best;
}

}  // namespace

std::vector<TableStep> table_steps(const FacilityInstance& instance, const RoundedDemands& demands,
                                   const PortalTree& tree) {
    std::vector<std::vector<Index>> children(tree.regions.size());
    Index root = 0;
    for (Index region = 0; region < size_of(children); ++region) {
        (tree.regions[region].parent >= 0 ? children[tree.regions[region].parent].emplace_back()
                                          : root) = region;
    }
    std::vector<TableStep> steps;
    const std::function<Index(Index)> add = [&](Index region) {
        Index whole = -1;
        if (const Index client = region - instance.facility_count();
            client < instance.client_count()) {
            steps.push_back(
                {TableStep::Kind::place, region, -1, -1, SiteType(demands.types.size())});
            if (client >= 0 && demands.type_of[client] >= 0) {
                steps.back().clients[demands.type_of[client]] = demands.units[client];
            }
            whole = size_of(steps) - 1;
        }
        for (const Index child : children[region]) {
            const Index part = add(child);
            if (whole >= 0) {
                SiteType both = steps[whole].clients;
                std::ranges::transform(both, steps[part].clients, both.begin(), std::plus());
                steps.push_back({TableStep::Kind::join, region, whole, part, std::move(both)});
            }
            whole = size_of(steps) - 1;
        }
        steps.push_back({TableStep::Kind::rise, region, whole, -1, steps[whole].clients});
        return size_of(steps) - 1;
    };
    add(root);
    return steps;
}

Index VolumeBound::volume_of(std::span<const Index> units) const {
    return std::inner_product(volumes_.begin(), volumes_.end(), units.begin(), 0);
}

VolumeBound::VolumeBound(const FacilityInstance& instance, const RoundedDemands& demands,
                         const PortalTree& tree, std::span<const TableStep> steps, double rate,
                         const Context& context)
    : unit_(volume_unit(demands, steps.back().clients)), rest_(steps.size()) {
    std::ranges::transform(
        demands.types, std::back_inserter(volumes_),
        [&](const ClientType& type) { return static_cast<Index>(type.size / unit_); });
    const Index total = volume_of(steps.back().clients);
    // With several portals, a surplus and a lack may leave by different ones, and any may be near.
    const double price = tree.is_plain() ? rate * unit_ : 0;
    const auto with_way_up = [&](const TableStep& step, std::vector<double> costs) {
        const Index own = volume_of(step.clients);
        for (Index volume = 0; volume < size_of(costs); ++volume) {
            costs[volume] +=
                price * tree.regions[step.region].portals[0].length * std::abs(own - volume);
        }
        return costs;
    };
    const auto for_each_pair = [&](const std::vector<double>& left,
                                   const std::vector<double>& right, const auto& visit) {
        engines::stop_if_asked(context);
        for (Index a = 0; a < size_of(left); ++a) {
            for (Index b = 0; b < std::min(size_of(right), total + 1 - a); ++b) {
                visit(a, b);
            }
        }
    };
    std::vector<std::vector<double>> inside;
    for (const TableStep& step : steps) {
        std::vector<double> costs{0};
        if (step.kind == TableStep::Kind::rise) {
            costs = with_way_up(step, inside[step.left]);
        } else if (step.kind == TableStep::Kind::join) {
            const std::vector<double>& left = inside[step.left];
            const std::vector<double>& right = inside[step.right];
            costs.assign(std::min(total + 1, size_of(left) + size_of(right) - 1), infinity);
            for_each_pair(left, right, [&](Index a, Index b) {
                costs[a + b] = std::min(costs[a + b], left[a] + right[b]);
            });
        } else if (step.region < instance.facility_count()) {
            const double room =
                largest_load(largest_load(largest_load(instance.capacity[step.region]))) / unit_;
            costs.resize(1 + static_cast<Index>(std::min<double>(total, room)),
                         instance.opening_cost[step.region]);
        }
        inside.push_back(std::move(costs));
    }
    std::ranges::transform(inside, rest_.begin(),
                           [](const auto& costs) { return std::vector(costs.size(), infinity); });
    if (size_of(inside.back()) > total) {
        least_ = inside.back()[total];
        rest_.back()[total] = 0;
    }
    for (Index i = size_of(steps) - 1; i >= 0; --i) {
        const TableStep& step = steps[i];
        if (step.kind == TableStep::Kind::rise) {
            rest_[step.left] = with_way_up(step, rest_[i]);
        } else if (step.kind == TableStep::Kind::join) {
            for_each_pair(inside[step.left], inside[step.right], [&](Index a, Index b) {
                rest_[step.left][a] =
                    std::min(rest_[step.left][a], rest_[i][a + b] + inside[step.right][b]);
                rest_[step.right][b] =
                    std::min(rest_[step.right][b], rest_[i][a + b] + inside[step.left][a]);
            });
        }
    }
}

}  // namespace circa::ucflp
