#include "geometry/client_map.hpp"

#include "geometry/subset_metric.hpp"
#include "search/threshold.hpp"

#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>
#include <circa/metric_source.hpp>

namespace circa::engines {

ClientMap::ClientMap(const SiteCosts& costs, const std::function<bool()>& should_stop)
    : ClientMap(costs, MetricSource::first_points(costs.client_count()), should_stop) {}

ClientMap::ClientMap(const SiteCosts& costs, std::span<const Index> clients,
                     const std::function<bool()>& should_stop)
    : costs_(costs),
      clients_(clients.begin(), clients.end()),
      positions_(MetricSource::first_points(size_of(clients))) {
    if (!costs.has_geometry() || clients_.empty()) {
        add_group({.end = row_count()}, clients);
        return;
    }
    std::vector<Index> points = clients_;
    std::ranges::for_each(points, [&](Index& point) { point += costs.site_count(); });
    const PointTree tree(subset_metric(costs.instance().metric, std::move(points)), should_stop);
    positions_.assign(tree.order().begin(), tree.order().end());
    std::ranges::transform(positions_, clients_.begin(),
                           [&](Index position) { return clients[position]; });
    add_group(tree.root(), clients);
}

Index ClientMap::add_group(const PointTree::Cell& cell, std::span<const Index> given) {
    constexpr Threshold largest_leaf{"leaf_rows", leaf_rows};
    const Index group = size_of(groups_);
    const Index pivot = given.empty() ? 0 : given[cell.pivot];
    groups_.push_back(
        {{.begin = cell.begin, .end = cell.end, .pivot = pivot, .reach = cell.reach}});
    if (!largest_leaf.is_passed_by(cell.size())) {
        // Laid out for batches, they are a second copy of their coordinates: here 32 MB.
        constexpr Threshold most_kept_coordinates{"kept_coordinates", 4'000'000};
        const Metric& metric = costs_.instance().metric;
        const std::int64_t dimension =
            metric ? metric.coordinates().value_or(Coordinates{}).dimension : 0;
        if (dimension <= 3 || !most_kept_coordinates.is_passed_by(dimension * row_count())) {
            groups_[group].members = members_of(groups_[group]);
        }
        return group;
    }
    using Cell = PointTree::Cell;
    const Index middle = cell.begin + cell.size() / 2;
    const Index left =
        add_group(cell.is_leaf() ? Cell{.begin = cell.begin, .end = middle} : *cell.left, given);
    const Index right =
        add_group(cell.is_leaf() ? Cell{.begin = middle, .end = cell.end} : *cell.right, given);
    groups_[group].left = left;
    groups_[group].right = right;
    return group;
}

std::vector<Index> ClientMap::runs(Index longest) const {
    std::vector<Index> starts;
    for (const Group& group : groups_) {
        const Index parts = group.is_leaf() ? (group.cell.size() + longest - 1) / longest : 0;
        for (Index part = 0; part < parts; ++part) {
            starts.push_back(group.cell.begin + part * group.cell.size() / parts);
        }
    }
    starts.push_back(row_count());
    return starts;
}

std::shared_ptr<const SiteCosts::Clients> ClientMap::members_of(const Group& leaf) const {
    return leaf.members ? leaf.members
                        : std::make_shared<const SiteCosts::Clients>(
                              costs_, std::vector(clients_.begin() + leaf.cell.begin,
                                                  clients_.begin() + leaf.cell.end));
}

std::vector<double> ClientMap::distances_to(const Group& group,
                                            std::span<const Index> sites) const {
    std::vector<double> distances(sites.size());
    costs_.instance().metric.distances_to(sites, costs_.site_count() + group.cell.pivot,
                                          distances.data());
    return distances;
}

ClientMap::Nearest ClientMap::nearest(std::span<const Index> sites) const {
    Nearest nearest{std::vector(clients_.size(), -1), std::vector(clients_.size(), infinity),
                    std::vector(clients_.size(), infinity)};
    tbb::this_task_arena::isolate(
        [&] { find_nearest(groups_[0], {sites.begin(), sites.end()}, nearest); });
    // A client's fixed site may have been passed over as too far.
    std::vector<bool> open(costs_.site_count());
    std::ranges::for_each(sites, [&](Index site) { open[site] = true; });
    for (Index row = 0; row < row_count(); ++row) {
        if (const Index site = costs_.fixed_site(client(row)); site >= 0 && open[site]) {
            nearest.first[row] = costs_.cost(client(row), site);
            nearest.site[row] = nearest.first[row] < infinity ? site : -1;
        }
    }
    return nearest;
}

void ClientMap::find_nearest(const Group& group, std::vector<Index> sites, Nearest& nearest) const {
    if (group.cell.reach < infinity && sites.size() > 2) {
        const std::vector<double> distances = distances_to(group, sites);
        double first = infinity;
        double second = infinity;
        for (const double distance : distances) {
            second = std::min(second, std::max(first, distance));
            first = std::min(first, distance);
        }
        const double farthest = group.cell.farthest(second);
        std::erase_if(sites, [&](const Index& site) {
            return group.cell.nearest(distances[&site - sites.data()]) > farthest;
        });
    }
    if (!group.is_leaf()) {
        const auto left = [&] { find_nearest(groups_[group.left], sites, nearest); };
        const auto right = [&] { find_nearest(groups_[group.right], sites, nearest); };
        if (constexpr std::size_t worth_threads = 500'000;
            sites.size() * group.cell.size() > worth_threads) {
            tbb::parallel_invoke(left, right);
        } else {
            left();
            right();
        }
        return;
    }
    const auto members = members_of(group);
    std::array<double, leaf_rows> costs{};
    for (const Index site : sites) {
        members->from_site(site, costs.data());
        for (Index row = group.cell.begin; row < group.cell.end; ++row) {
            const double cost = costs[row - group.cell.begin];
            nearest.second[row] = std::min(nearest.second[row], std::max(cost, nearest.first[row]));
            nearest.site[row] = cost < nearest.first[row] ? site : nearest.site[row];
            nearest.first[row] = std::min(nearest.first[row], cost);
        }
    }
}

ClientMap::Horizon ClientMap::horizon(const std::function<double(Index row)>& limit) const {
    Horizon horizon(groups_.size());
    for (Index index = size_of(groups_) - 1; index >= 0 && costs_.has_geometry(); --index) {
        const Group& group = groups_[index];
        double farthest = group.is_leaf() ? 0 : std::max(horizon[group.left], horizon[group.right]);
        for (Index row = group.cell.begin; group.is_leaf() && row < group.cell.end; ++row) {
            const double cost = limit(row);
            const double weight = costs_.weight(client(row));
            farthest = std::max(farthest, cost <= 0 ? 0 : (weight > 0 ? cost / weight : infinity));
        }
        horizon[index] = std::min(farthest, costs_.instance().max_distance);
    }
    return horizon;
}

void ClientMap::scan(std::span<const Probe> probes, const Horizon& horizon,
                     const Visit& visit) const {
    scan_group(0, probes, MetricSource::first_points(size_of(probes)), horizon, visit);
}

void ClientMap::scan_group(Index index, std::span<const Probe> probes, std::vector<Index> places,
                           const Horizon& horizon, const Visit& visit) const {
    const Group& group = groups_[index];
    if (group.cell.reach < infinity) {
        std::vector<Index> sites(places.size());
        std::ranges::transform(places, sites.begin(),
                               [&](Index place) { return probes[place].site; });
        const std::vector<double> distances = distances_to(group, sites);
        std::erase_if(places, [&](const Index& place) {
            const double distance = group.cell.nearest(distances[&place - places.data()]);
            const PointTree::Cell* cell = probes[place].cell;
            return (cell != nullptr ? cell->nearest(distance) : distance) > horizon[index];
        });
    }
    if (places.empty()) {
        return;
    }
    if (!group.is_leaf()) {
        scan_group(group.left, probes, places, horizon, visit);
        scan_group(group.right, probes, std::move(places), horizon, visit);
        return;
    }
    const auto members = members_of(group);
    std::array<double, leaf_rows> costs{};
    for (const Index place : places) {
        const Probe& probe = probes[place];
        if (probe.cell != nullptr) {
            members->from_cell(probe.site, *probe.cell, costs.data());
        } else {
            members->from_site(probe.site, costs.data());
        }
        visit(place, group.cell.begin, std::span(costs).first(group.cell.size()));
    }
}

}  // namespace circa::engines
