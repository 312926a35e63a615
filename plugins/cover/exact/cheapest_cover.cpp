#include "cover/exact/cheapest_cover.hpp"

#include "geometry/client_map.hpp"
#include "search/cost_grid.hpp"
#include "search/incumbent.hpp"
#include "search/parallel.hpp"
#include "search/portfolio.hpp"
#include "search/rounding.hpp"
#include "search/threshold.hpp"
#include "set_cover/reduction.hpp"
#include "set_cover/search.hpp"
#include "set_cover/weighting.hpp"

#include <fmt/format.h>

#include <numeric>
#include <queue>

namespace circa::cover {
namespace {

using engines::ClientMap;
using engines::CoverModel;
using engines::ShouldStop;

/// The search keeps four copies, of 4 bytes for each pair.
constexpr engines::Threshold most_pairs{"cover_pairs", 100'000'000};

/// The local search finds the optimum early, and the proof is what takes long.
constexpr double improver_effort = 0.5;
constexpr double work_before_improver = 5e6;

/// Its rows are the map's. Nothing if it has too many pairs, or the host says stop.
std::optional<CoverModel> cover_model(const engines::SiteCosts& costs, const ClientMap& map,
                                      double share, const Context& context) {
    const FacilityInstance& instance = costs.instance();
    const double total = std::accumulate(instance.demand.begin(), instance.demand.end(), 0.0);
    // Half of the verifier's tolerance, so that the order of a sum cannot matter.
    CoverModel model{.columns = engines::IndexSets(costs.site_count()),
                     .cost = {instance.opening_cost.begin(), instance.opening_cost.end()},
                     .miss_budget = share < 1 ? (1 - share + CIRCA_LOAD_TOLERANCE / 2) * total : 0};
    for (Index row = 0; row < map.row_count(); ++row) {
        const Index client = map.client(row);
        model.miss.push_back(share < 1 && costs.fixed_site(client) < 0 ? instance.demand[client]
                                                                       : infinity);
    }
    const ClientMap::Horizon horizon = map.horizon([](Index /*row*/) { return infinity; });
    std::atomic<std::int64_t> pairs = 0;
    engines::for_each_index(costs.site_count(), [&](Index site) {
        if (pairs > most_pairs.value() || context.should_stop()) {
            return;
        }
        std::vector<Index>& rows = model.columns[site];
        map.scan(std::array{ClientMap::Probe{site}}, horizon,
                 [&](Index /*probe*/, Index first_row, std::span<double> distances) {
                     for (Index i = 0; i < size_of(distances); ++i) {
                         if (distances[i] < infinity) {
                             rows.push_back(first_row + i);
                         }
                     }
                 });
        pairs += size_of(rows);
    });
    return most_pairs.is_passed_by(pairs.load()) || context.should_stop()
               ? std::nullopt
               : std::optional(std::move(model));
}

/// Adds the column that covers the most for its cost, until the model is satisfied (Chvátal 1979).
std::vector<Index> greedy_cover(const CoverModel& model) {
    std::vector<double> weights = model.miss;
    double missed = 0;
    Index needed = 0;
    for (const double weight : weights) {
        missed += weight < infinity ? weight : 0;
        needed += weight < infinity ? 0 : 1;
    }
    const double heaviest = std::max(missed, 1.0);
    const auto worth = [&](Index column) {
        double sum = 0;
        std::ranges::for_each(model.columns[column],
                              [&](Index row) { sum += std::min(weights[row], heaviest); });
        return sum > 0 ? sum / model.cost[column] : 0;
    };
    std::priority_queue<std::pair<double, Index>>
        queue;  // Worths only fall, so old ones are limits.
    for (Index column = 0; column < model.column_count(); ++column) {
        queue.emplace(worth(column), column);
    }
    std::vector<Index> chosen;
    while (!queue.empty() && (needed > 0 || missed > model.miss_budget)) {
        const auto [limit, column] = queue.top();
        queue.pop();
        if (const double now = worth(column); now < limit) {
            queue.emplace(now, column);
            continue;
        }
        chosen.push_back(column);
        for (const Index row : model.columns[column]) {
            missed -= weights[row] < infinity ? weights[row] : 0;
            needed -= weights[row] < infinity ? 0 : 1;
            weights[row] = 0;
        }
    }
    return chosen;
}

std::string shortfall(const CoverModel& model, const ClientMap& map,
                      const FacilityInstance& instance) {
    std::vector<bool> reached(model.row_count());
    for (const std::vector<Index>& rows : model.columns) {
        std::ranges::for_each(rows, [&](Index row) { reached[row] = true; });
    }
    double total = 0;
    double beyond = 0;
    Index largest = -1;
    for (Index row = 0; row < model.row_count(); ++row) {
        const Index client = map.client(row);
        total += instance.demand[client];
        beyond += reached[row] ? 0 : instance.demand[client];
        if (!reached[row] && (largest < 0 || instance.demand[client] > instance.demand[largest])) {
            largest = client;
        }
    }
    return beyond <= model.miss_budget
               ? ""
               : fmt::format(
                     "all sites together cover only {:.6g}% of the demand; the largest client "
                     "beyond reach is \"{}\"",
                     100 * (1 - beyond / total), instance.client_id(largest));
}

void search(engines::ReducedCover reduced, engines::Incumbent<std::vector<Index>>& best,
            const Context& context) {
    const CoverModel& model = reduced.model;
    const ShouldStop should_stop = [&] { return best.should_stop(); };
    const auto offer = [&](const std::vector<Index>& columns, double cost) {
        best.offer(reduced.in_first_model(columns), reduced.offset + cost);
    };
    const engines::CostGrid grid(engines::all_whole(model.cost) &&
                                 engines::is_whole(reduced.offset));
    const auto state_bound = [&](double bound) {
        context.state_bound(
            std::min(best.cost(),
                     grid.round_up(std::min(reduced.offset + bound, grid.cutoff(best.cost())))));
    };
    std::vector<Index> greedy = greedy_cover(model);
    offer(greedy, model.cost_of(greedy));
    state_bound(0);
    reduced.simplify(should_stop);
    greedy = greedy_cover(model);
    offer(greedy, model.cost_of(greedy));
    const auto cutoff = [&] { return grid.cutoff(best.cost()) - reduced.offset; };

    engines::CoverSearch proof(
        model, {cutoff, [&](const auto& columns) { offer(columns, model.cost_of(columns)); },
                state_bound});
    engines::PerLane<engines::WeightingSearch> searches;
    const auto improve = [&](const engines::Turn& turn) {
        engines::WeightingSearch& weighting = searches.at(
            turn.lane, [&] { return engines::WeightingSearch(model, greedy, Random(turn.seed)); });
        if (const auto found =
                weighting.find(cutoff(), INT64_MAX, [&] { return turn.is_over(); })) {
            offer(*found, model.cost_of(*found));
        }
        best.submit_if_due();
    };
    // Each has a copy of the pairs.
    const auto lanes = static_cast<int>(1 + most_pairs.value() / 2 / (model.entry_count() + 1));
    const engines::Worker improver{.run = improve,
                                   .width = [&] { return model.row_count() > 0 ? lanes : 0; },
                                   .progress = [&] { return -best.cost(); },
                                   .effort = improver_effort,
                                   .waits_for = work_before_improver};
    engines::run_portfolio({proof.worker(), improver},
                           {[&] { return cutoff() - proof.bound(); }, should_stop, context.seed()});
    if (proof.bound() >= cutoff()) {
        context.state_bound(best.cost() * (1 - 2 * engines::CostGrid::tolerance));
        state_bound(infinity);
    }
}

}  // namespace

bool find_cheapest_cover(const Instance& instance, double share, Context& context) {
    const engines::SiteCosts costs(instance, context);
    std::string obstacle =
        engines::plain_obstacle(costs, [&](Index /*client*/) { return share == 1; }, context);
    const ClientMap map(costs, [&] { return context.should_stop(); });
    std::optional<CoverModel> model =
        obstacle.empty() ? cover_model(costs, map, share, context) : std::nullopt;
    obstacle = model ? shortfall(*model, map, instance) : obstacle;
    if (!obstacle.empty()) {
        context.state_infeasible(obstacle);
    }
    if (!obstacle.empty() || !model) {
        return !obstacle.empty() || context.should_stop();
    }
    engines::Incumbent<std::vector<Index>> best(context, [&](const std::vector<Index>& sites) {
        const ClientMap::Nearest nearest = map.nearest(sites);
        Solution plan{std::vector<Index>(map.row_count())};
        for (Index row = 0; row < map.row_count(); ++row) {
            plan.assignment[map.client(row)] = nearest.site[row];
        }
        return plan;
    });
    if (const std::optional<Solution> start = context.start()) {
        const std::vector<Index> sites = engines::open_sites(costs, *start);
        best.offer(sites, model->cost_of(sites));
    }
    engines::ReducedCover reduced(std::move(*model));
    reduced.decide(engines::forced_sites(costs), {});
    search(std::move(reduced), best, context);
    best.finish();
    return true;
}

}  // namespace circa::cover
