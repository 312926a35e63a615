#include "kcenter/exact/task.hpp"

#include <circa/metric_source.hpp>

#include <map>

namespace circa::kcenter {
namespace {

using engines::NearestSites;
using Cell = engines::PointTree::Cell;

/// Searches the sites for the least largest cost to some clients.
class CenterSearch {
public:
    CenterSearch(const engines::SiteCosts& costs, std::span<const Index> members, Index known,
                 const engines::ShouldStop& should_stop)
        : costs_(costs),
          members_(costs, {members.begin(), members.end()}),
          should_stop_(should_stop),
          row_(members.size()),
          best_(known) {
        measure(known);
    }

    Index run() {
        if (const engines::PointTree* tree = costs_.site_tree()) {
            descend(*tree, tree->root());
            return best_;
        }
        std::vector<Index> sites = MetricSource::first_points(costs_.site_count());
        std::vector<double> column(sites.size());
        // A site that is too far from one far member needs no other look.
        while (!sites.empty() && !should_stop_()) {
            costs_.to_client(far_.back(), sites, column.data());
            std::erase_if(
                sites, [&](const Index& site) { return column[&site - sites.data()] >= radius_; });
            if (!sites.empty()) {
                std::swap(sites[sites.size() / 2], sites.back());
                measure(sites.back());
                sites.pop_back();
            }
        }
        return best_;
    }

private:
    void measure(Index site) {
        members_.from_site(site, row_.data());
        const auto farthest = std::ranges::max_element(row_);
        if (*farthest < radius_) {
            radius_ = *farthest;
            best_ = site;
        }
        const Index client = members_.list()[farthest - row_.begin()];
        std::erase(far_, client);
        far_.push_back(client);
    }

    /// By the members that have been the farthest from some site, which are few.
    double least_radius(const Cell& cell, Index site) {
        distances_.resize(far_.size());
        costs_.distances_from(site, far_, distances_.data());
        double least = 0;
        for (std::size_t i = 0; i < far_.size(); ++i) {
            least = std::max(least, costs_.least_cost(far_[i], cell.nearest(distances_[i])));
        }
        return least;
    }

    void descend(const engines::PointTree& tree, const Cell& cell) {
        if (cell.is_leaf()) {
            for (const Index site : tree.points(cell)) {
                if (least_radius({.reach = 0}, site) < radius_) {
                    measure(site);
                }
            }
            return;
        }
        std::array children{std::pair(least_radius(*cell.left, cell.left->pivot), cell.left),
                            std::pair(least_radius(*cell.right, cell.right->pivot), cell.right)};
        if (children[1].first < children[0].first) {
            std::swap(children[0], children[1]);
        }
        for (const auto& [least, child] : children) {
            if (least < radius_ && least_radius(*child, child->pivot) < radius_ &&
                !should_stop_()) {
                descend(tree, *child);
            }
        }
    }

    const engines::SiteCosts& costs_;
    engines::SiteCosts::Clients members_;
    const engines::ShouldStop& should_stop_;
    std::vector<double> row_;
    std::vector<double> distances_;
    std::vector<Index> far_;
    Index best_;
    double radius_ = infinity;
};

}  // namespace

Task::Task(const Instance& instance, const Context& context)
    : costs(instance, context),
      clients(MetricSource::first_points(costs.client_count())),
      forced(engines::forced_sites(costs)),
      most_sites(std::min(instance.facility().max_open, costs.site_count())),
      outliers(std::min(instance.extras().count("outliers"), costs.client_count())),
      best(context, [this](const std::vector<Index>& sites) { return plan_of(sites); }),
      context_(context),
      has_rows_(!instance.extras().rows.empty()) {}

double Task::radius_of(std::span<const Index> some, const NearestSites& nearest) const {
    double radius = 0;
    std::vector<double> optional;
    for (std::size_t i = 0; i < some.size(); ++i) {
        if (may_be_left_out(some[i])) {
            optional.push_back(nearest.cost[i]);
        } else {
            radius = std::max(radius, nearest.cost[i]);
        }
    }
    if (size_of(optional) > outliers) {
        std::ranges::nth_element(optional, optional.begin() + outliers, std::greater());
        radius = std::max(radius, optional[outliers]);
    }
    return radius;
}

NearestSites Task::nearest_of(const std::vector<Index>& sites) const {
    if (const auto offered = offered_.get(); offered && offered->sites == sites) {
        return offered->nearest;
    }
    return engines::nearest_sites(costs, clients, sites);
}

Solution Task::plan_of(const std::vector<Index>& sites) const {
    NearestSites nearest = nearest_of(sites);
    const double radius = radius_of(clients, nearest);
    for (const Index client : clients) {
        nearest.site[client] = nearest.cost[client] <= radius ? nearest.site[client] : outlier;
    }
    return {std::move(nearest.site), {}, has_rows_ ? sites : std::vector<Index>()};
}

void Task::raise_bound(double proved) {
    if (const double bound = std::min(proved, best.cost()); bound < infinity) {
        engines::raise_to(bound_, costs.integral() ? std::ceil(bound) : bound);
        context_.state_bound(bound_);
    }
}

void Task::offer(const std::vector<Index>& sites, const NearestSites& nearest) {
    const double radius = radius_of(clients, nearest);
    if (radius < best.cost()) {
        offered_.set(std::make_shared<const Offer>(Offer{sites, nearest}));
    }
    best.offer(sites, radius);
}

NearestSites Task::try_sites(const std::vector<Index>& sites) {
    NearestSites nearest = engines::nearest_sites(costs, clients, sites);
    offer(sites, nearest);
    return nearest;
}

Index Task::center_of(std::span<const Index> members, Index known,
                      const engines::ShouldStop& should_stop) const {
    return CenterSearch(costs, members, known, should_stop).run();
}

std::vector<Index> Task::recentered(std::vector<Index> sites, std::span<const Index> some,
                                    const NearestSites& nearest, double radius,
                                    const engines::ShouldStop& should_stop) const {
    std::map<Index, std::vector<Index>> members;
    for (std::size_t i = 0; i < some.size(); ++i) {
        if (nearest.site[i] >= 0 && nearest.cost[i] <= radius) {
            members[nearest.site[i]].push_back(some[i]);
        }
    }
    for (Index& site : sites) {
        if (members.contains(site) && !std::ranges::binary_search(forced, site) && !should_stop()) {
            site = center_of(members[site], site, should_stop);
        }
    }
    return sites;
}

}  // namespace circa::kcenter
