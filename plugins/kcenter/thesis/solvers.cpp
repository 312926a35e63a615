/// kcenter/farthest-first and kcenter/threshold (Behsaz 2012, section 1.2.1). No parameters.
///
/// Both pick clients that lie far apart, and open the nearest site of each. If k + 1 clients are
/// pairwise E apart, two of them share a site, so E / 2 bounds the optimum.
#include "kcenter/solvers.hpp"

#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "geometry/unit_costs.hpp"

#include <bit>

namespace circa::kcenter {
namespace {

bool has_plain_distances(const FacilityInstance& instance) {
    const bool has_unit_demands = std::ranges::count(instance.demand, 1) == instance.client_count();
    return instance.metric &&
           (instance.cost_model == CostModel::distance ||
            (instance.cost_model == CostModel::demand_times_distance && has_unit_demands));
}

/// Without distances between clients, as on roads: twice the least radius at which one site serves
/// both.
std::vector<double> apart_by_sites(const FacilityInstance& instance, Index from) {
    std::vector<double> own(instance.facility_count());
    std::vector<double> theirs(own.size());
    instance.service_costs(from, 0, own);
    std::vector<double> apart(instance.client_count());
    for (Index client = 0; client < instance.client_count(); ++client) {
        instance.service_costs(client, 0, theirs);
        std::ranges::transform(own, theirs, theirs.begin(), std::ranges::max);
        apart[client] = client == from ? 0 : 2 * std::ranges::min(theirs);
    }
    return apart;
}

/// Some clients, and each client's distance from the nearest of them.
class Picks {
public:
    explicit Picks(const FacilityInstance& instance)
        : instance_(instance), apart_(instance.client_count(), infinity) {}

    const std::vector<Index>& clients() const { return clients_; }
    const std::vector<double>& apart() const { return apart_; }
    bool is_full() const { return size_of(clients_) == instance_.max_open; }

    void add(Index client, const Context& context) {
        engines::stop_if_asked(context);
        clients_.push_back(client);
        const std::vector<double> row =
            has_plain_distances(instance_)
                ? instance_.metric.row(instance_.facility_count() + client)
                : apart_by_sites(instance_, client);
        std::transform(apart_.begin(), apart_.end(), row.end() - instance_.client_count(),
                       apart_.begin(), std::ranges::min);
    }

private:
    const FacilityInstance& instance_;
    std::vector<Index> clients_;
    std::vector<double> apart_;
};

/// Submits the plan, and states what the triangle inequality proves. A site adds its own distance
/// to the radius, which is at most the optimum: hence 3 in place of 2 (Hochbaum and Shmoys 1986).
void conclude(const FacilityInstance& instance, const Picks& picks, double bound,
              const Context& context) {
    const Index sites = instance.facility_count();
    Solution plan{std::vector<Index>(instance.client_count())};
    std::vector<double> nearest(instance.client_count(), infinity);
    std::vector<double> costs(sites);
    double farthest_site = 0;
    const bool is_plain = has_plain_distances(instance);
    for (const Index picked : picks.clients()) {
        engines::stop_if_asked(context);
        instance.service_costs(picked, 0, costs);
        const auto site = static_cast<Index>(std::ranges::min_element(costs) - costs.begin());
        farthest_site = std::max(farthest_site, costs[site]);
        const std::vector<double> row =
            is_plain ? instance.metric.row(site) : std::vector<double>();
        for (Index client = 0; client < instance.client_count(); ++client) {
            const double cost =
                is_plain ? row[sites + client] : instance.service_cost(client, site);
            plan.assignment[client] = cost < nearest[client] ? site : plan.assignment[client];
            nearest[client] = std::min(nearest[client], cost);
        }
    }
    context.submit(plan);
    context.state_bound(farthest_site);
    if (!is_plain) {
        bound = std::max(bound, farthest_site);
        engines::confirm_factor(context.best_cost() <= 2 * bound ? 2 : 3, bound, context);
    } else if (engines::is_true_metric(instance.metric, context)) {
        context.state_bound(bound * (1 - 2 * CIRCA_TRIANGLE_TOLERANCE));
        context.state_guarantee({.cost = farthest_site > 0 ? 3 : 2});
    }
}

void pick_farthest_first(const FacilityInstance& instance, const Context& context) {
    Picks picks(instance);
    const std::vector<double>& apart = picks.apart();
    for (auto next = apart.begin(); !picks.is_full() && *next > 0;
         next = std::ranges::max_element(apart)) {
        picks.add(static_cast<Index>(next - apart.begin()), context);
    }
    conclude(instance, picks, std::ranges::max(apart) / 2, context);
}

/// Takes any client that is more than twice the radius from those so far. Nothing if k are too few.
std::optional<Picks> picks_for(double radius, const FacilityInstance& instance,
                               const Context& context) {
    Picks picks(instance);
    for (Index client = 0; client < instance.client_count(); ++client) {
        if (picks.apart()[client] > 2 * radius) {
            if (picks.is_full()) {
                return std::nullopt;
            }
            picks.add(client, context);
        }
    }
    return picks;
}

/// It bisects over all numbers, which are in the order of their bits, and so lists no distances.
void pick_by_threshold(const FacilityInstance& instance, const Context& context) {
    std::int64_t fails = -1;
    auto works = std::bit_cast<std::int64_t>(std::numeric_limits<double>::max() / 2);
    while (works - fails > 1) {
        const std::int64_t middle = fails + (works - fails) / 2;
        (picks_for(std::bit_cast<double>(middle), instance, context) ? works : fails) = middle;
    }
    const auto radius = std::bit_cast<double>(works);
    if (const std::optional<Picks> picks = picks_for(radius, instance, context)) {
        conclude(instance, *picks, radius, context);
    }
}

void check_distances(const FacilityInstance& instance, const Arguments& /*arguments*/) {
    constexpr std::int64_t most_pairs = 25'000'000;  // Each pick looks at all of them.
    if (!has_plain_distances(instance)) {
        engines::require_pairs_at_most(most_pairs, instance);
    }
}

Solver two_approximation(std::string name, std::string summary, const std::string& source,
                         void (*pick)(const FacilityInstance&, const Context&)) {
    return {
        .name = std::move(name),
        .problem = "kcenter",
        .summary = std::move(summary),
        .source = source + "; Behsaz 2012, section 1.2.1",
        .guarantee =
            "In a true metric, at most twice the optimum; or 3 times, if some picked client is "
            "no site. On roads, with weights or with --costs, 2 or 3 if its bound confirms it",
        .requirements =
            "Unweighted distances between all sites and clients, or else at most 25 million pairs",
        .practical_size = "Millions of points",
        .options = option::max_open,
        .check = check_distances,
        .solve = engines::until_given_up(pick)};
}

}  // namespace

Solver farthest_first_solver() {
    return two_approximation("farthest-first",
                             "Opens a site for the farthest client, k times; within 2",
                             "Gonzalez 1985", pick_farthest_first);
}

Solver threshold_solver() {
    return two_approximation(
        "threshold", "Bisects for the least radius at which k balls of twice that cover; within 2",
        "Hochbaum and Shmoys 1985", pick_by_threshold);
}

}  // namespace circa::kcenter
