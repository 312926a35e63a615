/// ucflp/reduce (Behsaz 2012, Algorithm 3.3.1), with the parameters epsilon and large; and its
/// presets ucflp/three-halves and ucflp/four-thirds (section 3.4.1), which have none.
#include "capacitated/split_search.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/slot_rounding.hpp"
#include "ucflp/thesis/sub_instance.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

struct Reduction {
    double epsilon = 0;
    double capacity = 0;  ///< A client is large if it needs more than `epsilon` of this.
    std::string large_solver{};
    double large_weight = 1;  ///< The weight of service in step 1: delta 1. At least 1.
    double small_weight = 1;  ///< And in step 2: delta 2.
};

struct BySize {
    std::vector<Index> large{};
    std::vector<Index> small{};
};

BySize split_by_demand(const FacilityInstance& instance, const Reduction& reduction) {
    BySize clients;
    for (Index client = 0; client < instance.client_count(); ++client) {
        const bool large = is_above(instance.demand[client], reduction.epsilon, reduction.capacity);
        (large ? clients.large : clients.small).push_back(client);
    }
    return clients;
}

/// A site of capacity 0 takes only clients without demand, so it is never overloaded.
double least_capacity(const FacilityInstance& instance) {
    double least = std::ranges::max(instance.capacity);
    for (const double capacity : instance.capacity) {
        least = capacity > 0 ? std::min(least, capacity) : least;
    }
    return least;
}

/// Rounding adds at most one small client to a site, and none that the site could not hold alone.
double rounding_overload(const FacilityInstance& instance, const Reduction& reduction) {
    const double least = least_capacity(instance);
    return 1 + std::min(1.0, reduction.epsilon * (least > 0 ? reduction.capacity / least : 1));
}

Reply place_large(const FacilityInstance& instance, std::span<const Index> large,
                  const Reduction& reduction, const Context& context) {
    if (large.empty()) {
        return {.status = Status::optimal, .finished = true, .objective = 0, .lower_bound = 0};
    }
    const SubInstance part(instance, {large.begin(), large.end()}, reduction.large_weight);
    return context.solve(reduction.large_solver, Instance(part.view()),
                         {.time_limit = 0.7 * context.seconds_left()});
}

/// The small clients alone. The sites of the large ones stay open, for free, with what is left.
Model residual(const Model& model, const BySize& clients, const Assignment& placed,
               double service_weight) {
    Model rest = model.without_clients();
    for (Index i = 0; i < size_of(placed); ++i) {
        Facility& site = rest.facilities[placed[i]];
        site.capacity = std::max(0.0, site.capacity - model.demand(clients.large[i]));
        site.required = true;
    }
    for (Facility& site : rest.facilities) {
        site.opening_cost = site.required ? 0 : site.opening_cost / service_weight;
    }
    for (const Index client : clients.small) {
        rest.add_client(model.demand(client), model.arcs(client));
    }
    rest.index_pairs();
    return rest;
}

Assignment merged(const BySize& clients, const Assignment& large, const Assignment& small) {
    Assignment assignment(large.size() + small.size());
    for (Index i = 0; i < size_of(large); ++i) {
        assignment[clients.large[i]] = large[i];
    }
    for (Index i = 0; i < size_of(small); ++i) {
        assignment[clients.small[i]] = small[i];
    }
    return assignment;
}

/// The factor within which the large clients were served: promised, or shown by a bound.
double factor_of(const Reply& reply) {
    const double shown =
        reply.objective > 0 ? reply.objective / std::max(0.0, reply.lower_bound) : 1;
    return std::max(1.0, std::min(shown, reply.guarantee.cost.value_or(infinity)));
}

/// Returns the factor of step 1 if the theorem holds for this run, and otherwise infinity.
double reduce(const FacilityInstance& instance, const Reduction& reduction,
              const Context& context) {
    const std::optional<Model> model = complete_model(instance, context);
    if (!model) {
        return infinity;
    }
    const BySize clients = split_by_demand(instance, reduction);
    const Reply large = place_large(instance, clients.large, reduction, context);
    if (large.status == Status::infeasible) {
        context.state_infeasible("even for the large clients alone, " + large.reason);
    }
    if (!large.solved()) {
        return infinity;
    }
    context.state_bound(large.lower_bound);  // More clients never cost less.
    context.state_guarantee({.capacity = std::max(rounding_overload(instance, reduction),
                                                  large.guarantee.capacity.value_or(1))});
    const Assignment& placed = large.solution.assignment;
    const Model rest = residual(*model, clients, placed, reduction.small_weight);
    const std::optional<RoutedPlan> last =
        search_split_plans(rest, context, [&](const RoutedPlan& plan) {
            context.submit(
                {merged(clients, placed, round_to_single_source(rest, plan.shares, context))});
        });
    if (!last) {
        context.warn("the large clients left no room for the small ones; try ucflp/exact");
    }
    if (clients.small.empty() && reduction.large_weight == 1 && large.status == Status::optimal) {
        context.warn("every client is large, so this is simply the optimum that " +
                     reduction.large_solver +
                     " found; a larger epsilon leaves some to the rounding");
    }
    return last && last->accurate && last->is_local_optimum && meets_conditions(instance, context)
               ? factor_of(large)
               : infinity;
}

void solve_by_reduction(const FacilityInstance& instance, Context& context) {
    const Reduction reduction{.epsilon = context.arguments().real("epsilon"),
                              .capacity = least_capacity(instance),
                              .large_solver = context.arguments().text("large")};
    // docs/internals/capacitated.md derives the factor; the 0.01 covers the search's tolerance.
    if (const double large_factor = reduce(instance, reduction, context); large_factor < infinity) {
        context.state_guarantee({.cost = std::ceil(601 * (1 + large_factor) - 1e-3) / 100});
    }
}

/// `large_factor` is the one that the proof of `cost_factor` assumes of step 1.
Solve preset(const Reduction& given, double large_factor, double cost_factor) {
    return until_given_up([=](const FacilityInstance& instance, Context& context) {
        Reduction reduction = given;
        reduction.capacity = std::ranges::max(instance.capacity);
        if (reduce(instance, reduction, context) <= large_factor * (1 + 1e-6)) {
            context.state_guarantee({.cost = cost_factor});
        }
    });
}

}  // namespace

Solver reduce_solver() {
    return {
        .name = "reduce",
        .problem = Problem::ucflp,
        .summary = "Places the large clients by any solver, and rounds the small ones around them",
        .source = "Behsaz 2012, Algorithm 3.3.1 and Theorem 3.2.1",
        .guarantee =
            "Loads within 1 + epsilon times the capacity, or the large solver's factor if that "
            "is more. With equal capacities, metric costs and no extra constraints, at most "
            "6.01 (1 + A) times the optimum, where A is the large solver's factor",
        .requirements =
            "At most a million pairs of a client and a site, and what the large solver needs",
        .practical_size = "1000 clients by 100 sites in 1 s, beside the time of the large solver",
        .options = tolerated_options,
        .parameters = {{.name = "epsilon",
                        .default_value = "0.1",
                        .minimum = 0,
                        .maximum = 1,
                        .help = "a client is large above this share of the least capacity"},
                       {.name = "large",
                        .type = ParameterType::solver,
                        .default_value = "ucflp/exact",
                        .help = "the solver for the large clients"}},
        .check = check_searchable,
        .solve = until_given_up(solve_by_reduction)};
}

Solver three_halves_solver() {
    return {.name = "three-halves",
            .problem = Problem::ucflp,
            .summary = "reduce with matching: within 9, with loads up to 3/2 of the capacity",
            .source = "Behsaz 2012, Theorem 3.2.2",
            .guarantee =
                "With equal capacities, loads within 3/2 of the capacity; with metric costs and no "
                "extra constraints too, at most 9 times the optimum",
            .requirements = "At most a million pairs of a client and a site",
            .practical_size = "1000 clients by 100 sites in 1 s",
            .options = tolerated_options,
            .check = check_searchable,
            .solve = preset({.epsilon = 0.5,
                             .large_solver = "ucflp/matching",
                             .large_weight = 5,
                             .small_weight = 0.5},
                            1, 9)};
}

Solver four_thirds_solver() {
    const double root = std::sqrt(673.0);
    return {.name = "four-thirds",
            .problem = Problem::ucflp,
            .summary = "reduce with flow: within 29.315, with loads up to 4/3 of the capacity",
            .source = "Behsaz 2012, Theorem 3.2.3",
            .guarantee =
                "With equal capacities, loads within 4/3 of the capacity; with metric costs and no "
                "extra constraints too, at most 29.315 times the optimum",
            .requirements = "At most a million pairs of a client and a site",
            .practical_size = "1000 clients by 100 sites in 1 s",
            .options = tolerated_options,
            .check = check_searchable,
            .solve = preset({.epsilon = 1.0 / 3,
                             .large_solver = "ucflp/flow",
                             .large_weight = (65 + root) / 72,
                             .small_weight = (17 + root) / 128},
                            21, 29.315)};
}

}  // namespace circa::ucflp
