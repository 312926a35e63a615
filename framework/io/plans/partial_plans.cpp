#include "io/plans/partial_plans.hpp"

#include "core/run/solve.hpp"
#include "io/plans/supplies.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <circa/decided_sites.hpp>
#include <circa/metric_source.hpp>
#include <circa/problem.hpp>

#include <deque>

namespace circa::host {
namespace {

/// An instance with only some sites, all of which must open. It borrows from the whole one.
class ChosenSites {
public:
    ChosenSites(const Input& whole, std::vector<Index> sites)
        : whole_(whole), sites_(std::move(sites)) {
        const FacilityInstance& given = whole_.instance;
        part_ = given;
        part_.capacity = kept(given.capacity);
        part_.opening_cost = kept(given.opening_cost);
        part_.required = required_ = std::vector<std::uint8_t>(sites_.size(), 1);
        part_.max_open = size_of(sites_);
        part_.metric = {};
        part_.cost_model = CostModel::table;
        part_.facility_ids = nullptr;
        part_.service_costs = [this](Index client, Index first, std::span<double> out) {
            for (Index i = 0; i < size_of(out); ++i) {
                out[i] = whole_.instance.facility().service_cost(client, sites_[first + i]);
            }
        };
        extras_ = whole_.instance.extras();
        extras_.columns.erase(CIRCA_COLUMN_WEIGHT);
        extras_.rows = {};
        extras_.pairs = {};
        extras_.plants = plants_at(extras_.plants, sites_, arrays_.emplace_back());
        for (const circa_role* role : whole_.problem.roles()) {
            if (role->of_sites != 0 && extras_.columns.contains(role->name)) {
                extras_.columns[role->name] = kept(extras_.column(role->name));
            }
        }
        if (const auto fixed = extras_.column(CIRCA_COLUMN_FIXED); !fixed.empty()) {
            std::vector<double>& ranks = arrays_.emplace_back();
            for (const double site : fixed) {
                const auto found = std::ranges::lower_bound(sites_, static_cast<Index>(site));
                const bool is_kept = found != sites_.end() && *found == site;
                ranks.push_back(is_kept ? static_cast<double>(found - sites_.begin()) : -1);
            }
            extras_.columns[CIRCA_COLUMN_FIXED] = ranks;
        }
    }
    ChosenSites(const ChosenSites&) = delete;
    ChosenSites& operator=(const ChosenSites&) = delete;

    Instance instance() const { return {whole_.problem.name, part_, extras_}; }

    Solution in_whole(Solution solution) const {
        const auto move = [&](Index& site) { site = site == outlier ? outlier : sites_[site]; };
        std::ranges::for_each(solution.assignment, move);
        std::ranges::for_each(solution.shares, move, &Share::facility);
        std::ranges::for_each(solution.supplies, move, &Supply::facility);
        solution.open = sites_;
        return solution;
    }

private:
    std::span<const double> kept(std::span<const double> values) {
        std::vector<double>& own = arrays_.emplace_back();
        std::ranges::transform(sites_, std::back_inserter(own),
                               [&](Index site) { return values[site]; });
        return own;
    }

    Input whole_;
    std::vector<Index> sites_;  ///< In rising order.
    std::deque<std::vector<double>> arrays_;
    std::vector<std::uint8_t> required_;
    FacilityInstance part_;
    InstanceExtras extras_;
};

/// Of equal costs, as for a client without demand, the nearer site is the better.
Index cheapest_of(const Input& input, Index client, std::span<const Index> sites,
                  const std::function<double(Index, Index)>& cost_of) {
    Index best = outlier;
    double least = infinity;
    const auto& distance = input.source->distance;
    for (const Index site : sites) {
        const double cost = cost_of(client, site);
        if (cost < least || (cost == least && best != outlier && distance &&
                             distance(client, site) < distance(client, best))) {
            best = site;
            least = cost;
        }
    }
    return best;
}

/// What one site would mean for one cluster.
struct ClusterCost {
    double beyond_reach = 0;  ///< The demand that it may not serve.
    Index forbidden = 0;
    double sum = 0;
    double largest = 0;

    void add(double cost, double demand) {
        if (cost < infinity) {
            sum += cost;
            largest = std::max(largest, cost);
        } else {
            ++forbidden;
            beyond_reach += demand;
        }
    }
};

std::array<Index, 3> best_sites_of(const FacilityInstance& given, std::span<const Index> members,
                                   std::span<const Index> sites) {
    // A whole row of costs takes about as long as this share of them one by one.
    constexpr std::size_t row_speedup = 16;
    const bool by_row =
        sites.size() * row_speedup >= static_cast<std::size_t>(given.facility_count());
    std::vector<double> row(by_row ? given.facility_count() : 0);
    std::vector<ClusterCost> costs(sites.size());
    for (const Index client : members) {
        if (by_row) {
            given.service_costs(client, 0, row);
        }
        for (std::size_t i = 0; i < sites.size(); ++i) {
            costs[i].add(by_row ? row[sites[i]] : given.service_cost(client, sites[i]),
                         given.demand[client]);
        }
    }
    for (std::size_t i = 0; i < sites.size(); ++i) {
        costs[i].sum += given.is_required(sites[i]) ? 0 : given.opening_cost[sites[i]];
    }
    const auto best_by = [&](const auto& rank) {
        return sites[std::ranges::min_element(costs, {}, rank) - costs.begin()];
    };
    return {
        best_by([](const ClusterCost& cost) { return std::pair(cost.forbidden, cost.sum); }),
        best_by([](const ClusterCost& cost) { return std::pair(cost.forbidden, cost.largest); }),
        best_by([](const ClusterCost& cost) { return std::pair(cost.beyond_reach, cost.sum); })};
}

}  // namespace

Solution at_best_sites(const Input& input, std::vector<Index> open) {
    const FacilityInstance& given = input.instance;
    for (Index site = 0; site < given.facility_count(); ++site) {
        if (given.is_required(site)) {
            open.push_back(site);
        }
    }
    std::ranges::sort(open);
    open.erase(std::ranges::unique(open).begin(), open.end());
    const auto allowed_cost = [&](Index client, Index site) {
        return given.service_cost(client, site);
    };
    const bool may_go_too_far =
        input.source->cost_without_limits && !input.problem.has(CIRCA_PROBLEM_COVERS);
    Solution plan{.assignment = std::vector<Index>(given.client_count()), .open = open};
    tbb::parallel_for(0, given.client_count(), [&](Index client) {
        Index& site = plan.assignment[client] = cheapest_of(input, client, open, allowed_cost);
        if (site == outlier && may_go_too_far) {
            site = cheapest_of(input, client, open, input.source->cost_without_limits);
        }
    });
    return plan;
}

std::optional<Solution> solved_on_sites(const Input& input, const std::vector<Index>& open,
                                        const std::shared_ptr<Registry>& registry) {
    // With the sites given, most instances take a moment, and the rest are near their optimum.
    constexpr double seconds = 10;
    const auto part = std::make_shared<const ChosenSites>(input, open);
    try {
        if (input.instance.extras().rows.pair_terms) {
            std::vector<Index> closed =
                MetricSource::first_points(input.instance.facility().facility_count());
            std::erase_if(closed,
                          [&](Index site) { return std::ranges::binary_search(open, site); });
            const Result ruled =
                solve(registry, {with_decided_sites(input.instance, open, closed), part},
                      checked_settings({.time_limit = seconds}));
            if (ruled.solution) {
                return ruled.solution->solution();
            }
        }
        const Result result =
            solve(registry, {part->instance(), part}, checked_settings({.time_limit = seconds}));
        return result.solution ? std::optional(part->in_whole(result.solution->solution()))
                               : std::nullopt;
    } catch (const Refusal&) {
        return std::nullopt;  // A plugin's solver need not take required sites.
    }
}

std::array<Solution, 3> with_best_sites(const Input& input, const Solution& labels) {
    const FacilityInstance& given = input.instance;
    const std::vector<std::vector<Index>> clusters = members_by_label(labels);
    const std::vector<Index> all_sites = MetricSource::first_points(given.facility_count());
    const auto candidates = [&](std::size_t label) {
        if (labels.centers[label] >= 0) {
            return std::span(&labels.centers[label], 1);
        }
        return std::span(input.source->sites_are_clients ? clusters[label] : all_sites);
    };
    constexpr double most_pairs = 1e10;  // About a minute.
    double pairs = 0;
    for (std::size_t label = 0; label < clusters.size(); ++label) {
        pairs += static_cast<double>(clusters[label].size() * candidates(label).size());
    }
    if (pairs > most_pairs) {
        throw Refusal(fmt::format(
            "the best site of each cluster would take more than the limit of {:g} distances; name "
            "each client's site in the plan instead",
            most_pairs));
    }
    std::array<Solution, 3> plans;
    plans.fill({labels.assignment});
    tbb::parallel_for(std::size_t{0}, clusters.size(), [&](std::size_t label) {
        const std::array<Index, 3> sites = best_sites_of(given, clusters[label], candidates(label));
        for (std::size_t way = 0; way < plans.size(); ++way) {
            for (const Index client : clusters[label]) {
                plans.at(way).assignment[client] = sites.at(way);
            }
        }
    });
    return plans;
}

}  // namespace circa::host
