#include "ucflp/thesis/trees/count_table.hpp"

#include "geometry/domain.hpp"

#include <memory>

namespace circa::ucflp {
namespace {

/// How a subtree's slots come about: at one site, or from two smaller tables.
struct Origin {
    Index site = -1;
    std::shared_ptr<const Origin> left{};
    std::shared_ptr<const Origin> right{};
    std::vector<Index> from_left{};  ///< By state.
};

/// A state is a number with one digit for each type, so that adding slots adds numbers.
struct Subtree {
    SiteType clients{};
    std::vector<double> costs{0};  ///< By state. It has only the first if there is no site.
    std::shared_ptr<const Origin> origin{};
};

class CountTable {
public:
    CountTable(const FacilityInstance& instance, std::span<const ClientType> types,
               const MetricTree& tree, double rate, const Context& context)
        : instance_(instance),
          types_(types),
          tree_(tree),
          rate_(rate),
          context_(context),
          children_(tree.parent.size()),
          counts_(static_cast<std::size_t>(state_count(types))) {
        for (Index node = 0; node < size_of(children_); ++node) {
            (tree.parent[node] >= 0 ? children_[tree.parent[node]] : roots_).push_back(node);
        }
        for (std::size_t state = 0; state < counts_.size(); ++state) {
            for (std::size_t rest = state; const ClientType& type : types) {
                counts_[state].push_back(static_cast<Index>(rest % (type.clients.size() + 1)));
                rest /= type.clients.size() + 1;
            }
        }
    }

    /// At the root there is a slot for every client: the last state.
    TreePlan best() const {
        const Subtree whole = solve(roots_[0]);
        TreePlan plan{whole.costs.back(), std::vector(instance_.facility_count(), counts_[0])};
        if (plan.cost < infinity) {
            trace(*whole.origin, size_of(counts_) - 1, plan);
        }
        return plan;
    }

private:
    Subtree alone(Index node) const {
        Subtree own{counts_[0]};
        const Index client = node - instance_.facility_count();
        for (std::size_t type = 0; type < types_.size(); ++type) {
            own.clients[type] =
                static_cast<Index>(std::ranges::count(types_[type].clients, client));
        }
        if (client >= 0) {
            return own;
        }
        own.origin = std::make_shared<const Origin>(Origin{node});
        for (const SiteType& slots : std::span(counts_).subspan(1)) {
            double load = 0;
            for (std::size_t type = 0; type < types_.size(); ++type) {
                load += slots[type] * types_[type].size;
            }
            own.costs.push_back(load <= largest_load(largest_load(instance_.capacity[node]))
                                    ? instance_.opening_cost[node]
                                    : infinity);
        }
        return own;
    }

    /// Whether no type gets more slots than it has clients.
    bool can_add(Index a, Index b) const {
        for (std::size_t type = 0; type < types_.size(); ++type) {
            if (counts_[a][type] + counts_[b][type] > counts_.back()[type]) {
                return false;
            }
        }
        return true;
    }

    Subtree joined(Subtree left, Subtree right) const {
        std::ranges::transform(left.clients, right.clients, left.clients.begin(), std::plus());
        if (!left.origin || !right.origin) {
            Subtree& sites = left.origin ? left : right;
            const double shipping = (left.origin ? right : left).costs[0];
            std::ranges::for_each(sites.costs, [&](double& cost) { cost += shipping; });
            return {left.clients, std::move(sites.costs), sites.origin};
        }
        Origin origin{-1, left.origin, right.origin, std::vector<Index>(counts_.size())};
        std::vector<double> costs(counts_.size(), infinity);
        for (Index a = 0; a < size_of(costs); ++a) {
            engines::stop_if_asked(context_);
            for (Index b = 0; a + b < size_of(costs) && left.costs[a] < infinity; ++b) {
                if (left.costs[a] + right.costs[b] < costs[a + b] && can_add(a, b)) {
                    costs[a + b] = left.costs[a] + right.costs[b];
                    origin.from_left[a + b] = a;
                }
            }
        }
        return {left.clients, std::move(costs), std::make_shared<const Origin>(std::move(origin))};
    }

    /// With the edge above the node.
    Subtree solve(Index node) const {
        Subtree subtree = alone(node);
        for (const Index child : children_[node]) {
            subtree = joined(std::move(subtree), solve(child));
        }
        const double length =
            tree_.parent[node] >= 0 ? tree_.depth[node] - tree_.depth[tree_.parent[node]] : 0;
        for (std::size_t state = 0; state < subtree.costs.size(); ++state) {
            for (std::size_t type = 0; type < types_.size(); ++type) {
                subtree.costs[state] += rate_ * length * types_[type].size *
                                        std::abs(subtree.clients[type] - counts_[state][type]);
            }
        }
        return subtree;
    }

    void trace(const Origin& origin, Index state, TreePlan& plan) const {
        if (origin.site >= 0) {
            plan.slots[origin.site] = counts_[state];
            return;
        }
        trace(*origin.left, origin.from_left[state], plan);
        trace(*origin.right, state - origin.from_left[state], plan);
    }

    const FacilityInstance& instance_;
    std::span<const ClientType> types_;
    const MetricTree& tree_;
    double rate_;
    const Context& context_;
    std::vector<std::vector<Index>> children_;
    std::vector<Index> roots_;
    std::vector<SiteType> counts_;  ///< The digits of each state.
};

}  // namespace

double state_count(std::span<const ClientType> types) {
    double count = 1;
    std::ranges::for_each(types,
                          [&](const ClientType& type) { count *= size_of(type.clients) + 1; });
    return count;
}

TreePlan best_tree_plan(const FacilityInstance& instance, std::span<const ClientType> types,
                        const MetricTree& tree, double rate, const Context& context) {
    return CountTable(instance, types, tree, rate, context).best();
}

}  // namespace circa::ucflp
