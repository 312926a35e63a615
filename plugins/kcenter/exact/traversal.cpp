#include "kcenter/exact/traversal.hpp"

#include "geometry/client_map.hpp"
#include "search/parallel.hpp"

#include <queue>

namespace circa::kcenter {
namespace {

using engines::ClientMap;

struct TraversalTuning {
    /// Rows that share a maximum, so that the worst is found without a pass over all.
    static constexpr Index block_rows = 256;
    /// The map's horizon takes a pass over the rows, and is renewed when the sites grow by this.
    static constexpr double horizon_growth = 1.25;
    /// A long traversal offers its sites at this count and each double, in case time runs out.
    static constexpr Index first_offer = 256;
    /// Sites that share one walk over the map.
    static constexpr Index probes_per_batch = 512;
};

/// Each client's nearest among a growing set of sites. With many sites, a map of the clients limits
/// the work for each to its surroundings.
class GrowingService {
public:
    GrowingService(const Task& task, const engines::ShouldStop& should_stop)
        : task_(task),
          should_stop_(should_stop),
          sites_(task.forced),
          nearest_(engines::nearest_sites(task.costs, task.clients, sites_)),
          need_(task.clients.size()),
          block_need_(need_.size() / TraversalTuning::block_rows + 1) {
        if (task.costs.repays_map(task.most_sites)) {
            map_.emplace(task.costs, should_stop);
        } else {
            all_.emplace(task.costs, task.clients);
        }
        for (Index row = 0; row < size_of(need_); ++row) {
            need_[row] = nearest_.cost[client_of(row)];
        }
        renew_blocks(0, size_of(need_));
    }

    bool has_map() const { return map_.has_value(); }
    const std::vector<Index>& sites() const { return sites_; }
    const engines::NearestSites& nearest() const { return nearest_; }

    /// The most that a client pays who has not had a turn.
    double worst_need() const { return std::ranges::max(block_need_); }

    /// Gives the client that is worst off its best site, and returns it. No client is returned
    /// twice, or if it pays nothing.
    std::optional<Index> serve_worst() {
        const auto block = std::ranges::max_element(block_need_);
        if (*block <= 0) {
            return std::nullopt;
        }
        const auto first =
            need_.begin() + (block - block_need_.begin()) * TraversalTuning::block_rows;
        const auto row = static_cast<Index>(std::find(first, need_.end(), *block) - need_.begin());
        const Index client = client_of(row);
        if (const Index site = best_site(client); task_.costs.cost(client, site) < need_[row]) {
            open(site);
        }
        need_[row] = 0;
        renew_blocks(row, row + 1);
        return client;
    }

private:
    Index client_of(Index row) const { return map_ ? map_->client(row) : row; }

    Index best_site(Index client) {
        const engines::SiteCosts& costs = task_.costs;
        if (map_ && client < costs.site_count() && costs.cost(client, client) == 0) {
            return client;
        }
        if (map_ && costs.site_tree() != nullptr) {
            return task_.center_of(std::array{client}, 0, should_stop_);
        }
        scratch_.resize(costs.site_count());
        costs.instance().service_costs(client, 0, scratch_);
        return static_cast<Index>(std::ranges::min_element(scratch_) - scratch_.begin());
    }

    void open(Index site) {
        sites_.push_back(site);
        if (all_) {
            scratch_.resize(need_.size());
            all_->from_site(site, scratch_.data());
            lower_costs(site, 0, scratch_);
        } else if (map_) {
            // An old horizon is only too wide, since costs never rise.
            if (size_of(sites_) > TraversalTuning::horizon_growth * horizon_sites_) {
                horizon_ = map_->horizon([&](Index row) { return nearest_.cost[client_of(row)]; });
                horizon_sites_ = size_of(sites_);
            }
            map_->scan(std::array{ClientMap::Probe{site}}, horizon_,
                       [&](Index /*probe*/, Index first_row, std::span<double> costs) {
                           lower_costs(site, first_row, costs);
                       });
        }
    }

    void lower_costs(Index site, Index first_row, std::span<const double> costs) {
        for (Index i = 0; i < size_of(costs); ++i) {
            if (const Index client = client_of(first_row + i); costs[i] < nearest_.cost[client]) {
                nearest_.cost[client] = costs[i];
                nearest_.site[client] = site;
                need_[first_row + i] = std::min(need_[first_row + i], costs[i]);
            }
        }
        renew_blocks(first_row, first_row + size_of(costs));
    }

    void renew_blocks(Index begin, Index end) {
        constexpr Index width = TraversalTuning::block_rows;
        for (Index first = begin / width * width; first < end; first += width) {
            block_need_[first / width] = std::ranges::max(
                std::span(need_).subspan(first, std::min(width, size_of(need_) - first)));
        }
    }

    const Task& task_;
    const engines::ShouldStop& should_stop_;
    std::vector<Index> sites_;
    engines::NearestSites nearest_;
    std::vector<double> need_;  ///< By row: its cost, or 0 once it has had its turn.
    std::vector<double> block_need_;
    std::optional<ClientMap> map_;
    std::optional<engines::SiteCosts::Clients> all_;  ///< If there is no map.
    ClientMap::Horizon horizon_;
    Index horizon_sites_ = 0;
    std::vector<double> scratch_;
};

/// The least radius at which any one site serves two of these clients, or `limit` if that is less.
/// It is 0 after a stop.
double least_shared_radius(const engines::SiteCosts& costs, std::span<const Index> clients,
                           double limit, const engines::ShouldStop& should_stop) {
    constexpr Index batch_size = TraversalTuning::probes_per_batch;
    const ClientMap map(costs, clients, should_stop);
    const ClientMap::Horizon horizon = map.horizon([&](Index /*row*/) { return limit; });
    std::vector<double> least((costs.site_count() + batch_size - 1) / batch_size);
    engines::for_each_index(size_of(least), [&](Index batch) {
        if (should_stop()) {
            return;
        }
        std::vector<ClientMap::Probe> probes;
        for (Index site = batch * batch_size;
             site < costs.site_count() && size_of(probes) < batch_size; ++site) {
            probes.push_back({site});
        }
        std::vector<double> cheapest(probes.size(), infinity);
        double second = limit;
        map.scan(probes, horizon, [&](Index probe, Index /*first_row*/, std::span<double> row) {
            for (const double cost : row) {
                second = std::min(second, std::max(cost, cheapest[probe]));
                cheapest[probe] = std::min(cheapest[probe], cost);
            }
        });
        least[batch] = second;
    });
    return least.empty() ? 0 : std::ranges::min(least);
}

/// Of one client more than there are sites and outliers, two share a site.
double pigeonhole_bound(const Task& task, GrowingService& service, std::vector<Index> picked,
                        const engines::ShouldStop& should_stop) {
    while (size_of(picked) - task.outliers <= task.most_sites) {
        const std::optional<Index> client = should_stop() ? std::nullopt : service.serve_worst();
        if (!client) {
            return 0;
        }
        picked.push_back(*client);
    }
    return least_shared_radius(task.costs, picked, task.best.cost(), should_stop);
}

/// Of the clients that have had their best sites, all but the outliers pay at least that much.
class LeastCosts {
public:
    explicit LeastCosts(Index outliers) : outliers_(outliers) {}

    void add(double cost) {
        dearest_.push(cost);
        if (size_of(dearest_) - 1 > outliers_) {
            dearest_.pop();
        }
    }

    double bound() const { return size_of(dearest_) > outliers_ ? dearest_.top() : 0; }

private:
    Index outliers_;
    std::priority_queue<double, std::vector<double>, std::greater<>> dearest_;
};

}  // namespace

FirstPicks open_farthest_first(Task& task, const engines::ShouldStop& should_stop) {
    GrowingService service(task, should_stop);
    FirstPicks picks;
    LeastCosts least(task.outliers);
    Index next_offer = TraversalTuning::first_offer;
    while (size_of(service.sites()) < task.most_sites &&
           (picks.clients.empty() || !should_stop())) {
        if (size_of(service.sites()) >= next_offer) {
            task.offer(service.sites(), service.nearest());
            next_offer = 2 * size_of(service.sites());
        }
        const std::optional<Index> client = service.serve_worst();
        if (!client) {
            break;
        }
        picks.clients.push_back(*client);
        // After a stop, the search for its best site may have been cut short.
        if (service.has_map() && !should_stop()) {
            least.add(service.nearest().cost[*client]);
            if (least.bound() >= service.worst_need()) {
                break;  // No further site can lower the radius.
            }
        }
    }
    task.offer(service.sites(), service.nearest());
    picks.bound = least.bound();
    if (service.has_map() && picks.bound < task.best.cost()) {
        picks.bound =
            std::max(picks.bound, pigeonhole_bound(task, service, picks.clients, should_stop));
    }
    return picks;
}

}  // namespace circa::kcenter
