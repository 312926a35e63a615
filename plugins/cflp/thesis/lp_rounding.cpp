/// cflp/lp-rounding (Behsaz 2012, sections 3.1.3 and 3.1.4). Parameter: method.
#include "capacitated/diagnosis.hpp"
#include "capacitated/first_sites.hpp"
#include "cflp/exact/flow.hpp"
#include "cflp/solvers.hpp"
#include "geometry/domain.hpp"
#include "linear/facility_program.hpp"
#include "linear/site_ascent.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <numeric>

namespace circa::cflp {
namespace {

using engines::FacilityProgram;
using engines::UnitCosts;

constexpr double program_noise = 1e-7;

std::vector<Index> rising_by(Index count, const std::function<double(Index)>& key) {
    std::vector<Index> order = MetricSource::first_points(count);
    std::ranges::stable_sort(order, {}, key);
    return order;
}

/// Levi, Shmoys and Swamy's clusters: for each site the client at the centre, or -1 if it is shut.
/// A centre has half of its service from sites that are free, and nearer to it than to any earlier
/// centre.
std::vector<Index> site_clusters(const UnitCosts& costs, const FacilityProgram& program) {
    std::vector<Index> centers;
    std::vector<Index> center_of(costs.site_count(), -1);
    const auto nearest_center = [&](Index site) {
        return std::ranges::min(centers, {},
                                [&](Index center) { return costs.distances[site][center]; });
    };
    for (const Index client :
         rising_by(costs.client_count(), [&](Index each) { return program.prices[each]; })) {
        std::vector<Index> ball;
        double mass = 0;
        for (Index site = 0; site < costs.site_count(); ++site) {
            if (center_of[site] < 0 && program.shares[site][client] > program_noise &&
                (centers.empty() ||
                 costs.distances[site][client] <= costs.distances[site][nearest_center(site)])) {
                ball.push_back(site);
                mass += program.shares[site][client];
            }
        }
        if (mass >= 0.5 && costs.weights[client] > 0) {
            centers.push_back(client);
            std::ranges::for_each(ball, [&](Index site) { center_of[site] = client; });
        }
    }
    for (Index site = 0; site < costs.site_count(); ++site) {
        if (center_of[site] < 0 && program.open[site] > program_noise) {
            center_of[site] = centers.empty() ? 0 : nearest_center(site);
        }
    }
    return center_of;
}

/// The whole sites open. In each cluster, the load of the others fills the best of them in turn.
std::vector<bool> open_by_clusters(const FacilityInstance& instance, const UnitCosts& costs,
                                   const FacilityProgram& program) {
    const std::vector<Index> center_of = site_clusters(costs, program);
    std::vector<bool> open(costs.site_count());
    std::vector<double> loads(costs.client_count());  // By centre.
    for (Index site = 0; site < costs.site_count(); ++site) {
        open[site] = program.open[site] > 1 - program_noise;
        if (!open[site] && center_of[site] >= 0) {
            loads[center_of[site]] += std::inner_product(
                instance.demand.begin(), instance.demand.end(), program.shares[site].begin(), 0.0);
        }
    }
    for (const Index site : rising_by(costs.site_count(), [&](Index each) {
             return center_of[each] >= 0 && instance.capacity[each] > 0
                        ? costs.opening[each] / instance.capacity[each] +
                              costs.distances[each][center_of[each]]
                        : infinity;
         })) {
        if (center_of[site] >= 0 && !open[site] &&
            loads[center_of[site]] > program_noise * instance.capacity[site]) {
            open[site] = true;
            loads[center_of[site]] -= instance.capacity[site];
        }
    }
    return open;
}

/// Shmoys, Tardos and Aardal. Each client keeps its nearest two thirds. Sites that are then half
/// open open. A client with most of its service elsewhere opens the cheapest of those sites, as
/// many as their mass.
std::vector<bool> open_by_filtering(const UnitCosts& costs, const FacilityProgram& program) {
    constexpr double kept = 2.0 / 3;
    std::vector<std::vector<std::pair<Index, double>>> near(costs.client_count());
    std::vector<double> radii(costs.client_count());
    for (Index client = 0; client < costs.client_count(); ++client) {
        double lacking = kept;
        for (const Index site : rising_by(
                 costs.site_count(), [&](Index each) { return costs.distances[each][client]; })) {
            if (const double share = std::min(lacking, program.shares[site][client]);
                share > program_noise) {
                near[client].emplace_back(site, share / kept);
                radii[client] = costs.distances[site][client];
                lacking -= share;
            }
        }
    }
    std::vector<bool> open(costs.site_count());
    std::transform(program.open.begin(), program.open.end(), open.begin(),
                   [](double mass) { return mass / kept >= 0.5; });
    std::vector<bool> is_decided = open;
    for (const Index client :
         rising_by(costs.client_count(), [&](Index each) { return radii[each]; })) {
        std::vector<Index> sites;
        double share = 0;
        double mass = 0;
        for (const auto& [site, own] : near[client]) {
            if (!is_decided[site]) {
                sites.push_back(site);
                share += own;
                mass += program.open[site] / kept;
            }
        }
        std::ranges::stable_sort(sites, {}, [&](Index site) { return costs.opening[site]; });
        for (Index rank = 0; rank < size_of(sites) && share > 0.5; ++rank) {
            is_decided[sites[rank]] = true;
            open[sites[rank]] = rank < mass - program_noise;
        }
    }
    return open;
}

bool filters(const Arguments& arguments) {
    const std::string method = arguments.text("method");
    if (method != "clusters" && method != "filter") {
        throw Refusal("method is clusters or filter");
    }
    return method == "filter";
}

void solve_by_program(const Instance& instance, const Context& context) {
    const FacilityInstance& sites = instance;
    const Task task(instance, Demands::splittable);
    if (const std::optional<std::string> obstacle = find_obstacle(task, context)) {
        context.state_infeasible(*obstacle);
        return;
    }
    const UnitCosts costs(sites, sites.demand, context);
    const std::vector<Index> greedy =
        ascend_to_sites(costs, engines::Offers::shrink, 1, context).sites;
    // Filtering can triple a load, so its program gets a third of each capacity.
    const bool is_filtered = filters(context.arguments());
    std::vector<double> capacity(sites.capacity.begin(), sites.capacity.end());
    std::ranges::for_each(capacity, [&](double& own) { own /= is_filtered ? 3 : 1; });
    const FacilityProgram program = solve_facility_program(
        costs, costs.cost_of(costs.nearest_of(greedy)), {sites.demand, capacity}, context);
    Flows flows(task, context);
    std::vector<bool> open =
        is_filtered ? open_by_filtering(costs, program) : open_by_clusters(sites, costs, program);
    // Unequal capacities, or the program's noise, can leave too little room.
    std::optional<SplitPlan> plan =
        std::ranges::count(open, true) > 0 ? flows.plan(marked_sites(open)) : std::nullopt;
    for (const Index site :
         rising_by(costs.site_count(), [&](Index each) { return -program.open[each]; })) {
        if (!plan && !open[site]) {
            open[site] = true;
            plan = flows.plan(marked_sites(open));
        }
    }
    if (plan) {
        context.submit(plan->solution);
    }
    if (plan && !is_filtered) {
        engines::confirm_factor(5, program.bound, context);
    }
}

void check_program(const FacilityInstance& instance, const Arguments& arguments) {
    constexpr std::int64_t most_pairs = 200'000;
    engines::require_pairs_at_most(most_pairs, instance);
    filters(arguments);
}

}  // namespace

Solver lp_rounding_solver() {
    return {.name = "lp-rounding",
            .problem = "cflp",
            .summary = "Rounds the linear program; within 5 for equal opening costs",
            .source =
                "Levi, Shmoys and Swamy 2004; Shmoys, Tardos and Aardal 1997; Behsaz 2012, "
                "sections 3.1.3 and 3.1.4",
            .guarantee =
                "At most 5 times the optimum if the program's value confirms it, as it does for "
                "metric costs and equal opening costs. None with filter",
            .requirements = "At most 200,000 pairs of a client and a site",
            .practical_size = "About 30,000 pairs",
            .parameters = {{.name = "method",
                            .type = ParameterType::text,
                            .default_value = "clusters",
                            .help = "clusters; or filter, which plans for a third of each capacity "
                                    "and is a step of ucflp/rounding"}},
            .check = check_program,
            .solve = engines::until_given_up(solve_by_program),
            .yields_name = true};
}

}  // namespace circa::cflp
