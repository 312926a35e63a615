/// ucflp/matching (Behsaz 2012, Theorem 3.4.1) and ucflp/flow (Algorithm 3.4.1 with Lemma 3.4.1),
/// for clients of whom a site holds at most one or two. No parameters.
#include "capacitated/diagnosis.hpp"
#include "capacitated/transport.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/infeasibility.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"

#include <circa/metric_source.hpp>

#include <fmt/format.h>

namespace circa::ucflp {
namespace {

constexpr std::int64_t most_matched_pairs = 4'000'000;

/// Gives each of the clients one of a site's `places`. `weigh` prices an arc; infinity forbids it.
template <class Weigh>
std::optional<Shipment> match(const Model& model, std::span<const Index> clients,
                              std::vector<std::int64_t> places, const Weigh& weigh,
                              const Context& context) {
    Transport transport{std::vector<std::int64_t>(clients.size(), 1), std::move(places)};
    for (Index i = 0; i < size_of(clients); ++i) {
        for (const Arc& arc : model.arcs(clients[i])) {
            if (const double weight = weigh(clients[i], arc); weight < infinity) {
                transport.routes.push_back({i, arc.facility, weight});
            }
        }
    }
    return cheapest_shipment(std::move(transport), context);
}

/// What using the facility adds to the cost.
double avoidable_cost(const Facility& facility) {
    return facility.required ? 0 : facility.opening_cost;
}

std::vector<std::int64_t> one_place_each(const Model& model) {
    return std::vector<std::int64_t>(model.facility_count(), 1);  // NOLINT(*-braced-init-list)
}

void solve_by_matching(const FacilityInstance& instance, Context& context) {
    const std::optional<Model> model = complete_model(instance, context);
    if (!model) {
        return;
    }
    const std::optional<Shipment> matching = match(
        *model, MetricSource::first_points(model->client_count()), one_place_each(*model),
        [&](Index /*client*/, const Arc& arc) {
            return arc.cost + avoidable_cost(model->facilities[arc.facility]);
        },
        context);
    if (!matching) {
        context.state_infeasible(fmt::format(
            "no site holds two of the {} clients, and there is not a suitable one for each",
            model->client_count()));
        return;
    }
    context.state_bound((context.submit({matching->targets()}) - matching->error) * (1 - 1e-12));
}

/// Algorithm 3.4.1: matches the huge clients, and then fits the others in by a flow. Sizes come
/// from the instance: the model cuts a capacity down to the total demand, which can lose a place.
class HugeThenModerate {
public:
    HugeThenModerate(const FacilityInstance& instance, const Model& model, const Context& context)
        : instance_(instance),
          model_(model),
          context_(context),
          capacity_(std::ranges::max(instance.capacity)),
          loads_(model.facility_count()),
          assignment_(model.client_count()) {
        for (Index client = 0; client < model.client_count(); ++client) {
            (is_above(instance.demand[client], 0.5, capacity_) ? huge_ : moderate_)
                .push_back(client);
        }
    }

    std::optional<Assignment> run() {
        if (place(huge_, one_place_each(model_)) && place(moderate_, moderate_places())) {
            return assignment_;
        }
        return std::nullopt;
    }

private:
    bool has_room(Index facility, double demand) const {
        return static_cast<double>(loads_[facility] + demand) <=
               largest_load(instance_.capacity[facility]);
    }

    /// Two at a site that holds any two of those that it holds alone; otherwise one.
    std::vector<std::int64_t> moderate_places() const {
        std::vector<std::int64_t> places;
        for (Index facility = 0; facility < model_.facility_count(); ++facility) {
            const auto crowds = [&](Index client) {
                const double demand = instance_.demand[client];
                return has_room(facility, demand) && !has_room(facility, 2 * demand);
            };
            places.push_back(std::ranges::any_of(moderate_, crowds) ? 1 : 2);
        }
        return places;
    }

    bool place(std::span<const Index> clients, std::vector<std::int64_t> places) {
        // Lemma 3.4.1: a client pays its share of the opening cost.
        const auto weigh = [&](Index client, const Arc& arc) {
            const double share = instance_.demand[client] / capacity_;
            return has_room(arc.facility, instance_.demand[client])
                       ? arc.cost + share * avoidable_cost(model_.facilities[arc.facility])
                       : infinity;
        };
        const std::optional<Shipment> flow =
            match(model_, clients, std::move(places), weigh, context_);
        if (!flow) {
            return false;
        }
        for (const auto& [route, amount] : flow->loads) {
            assignment_[clients[route.source]] = route.target;
            loads_[route.target] += instance_.demand[clients[route.source]];
        }
        return true;
    }

    const FacilityInstance& instance_;
    const Model& model_;
    Context context_;
    double capacity_;
    std::vector<Index> huge_;
    std::vector<Index> moderate_;
    std::vector<long double> loads_;
    Assignment assignment_;
};

void solve_by_flow(const FacilityInstance& instance, Context& context) {
    const std::optional<Model> model = complete_model(instance, context);
    if (!model) {
        return;
    }
    context.state_guarantee({.capacity = 1});
    if (const std::optional<Assignment> assignment =
            HugeThenModerate(instance, *model, context).run()) {
        context.submit({*assignment});
        if (meets_conditions(instance, context)) {
            context.state_guarantee({.cost = std::ranges::max(instance.opening_cost) > 0 ? 21 : 7});
        }
    } else if (has_equal_capacities(instance) && !instance.has_forbidden_pairs) {
        // All sites are alike, so it does not matter which of them the huge clients took.
        state_infeasible(Instance(instance), packing_obstacle(instance), context);
    } else {
        context.warn(
            "it found no plan; where sites differ, only ucflp/exact can tell if one exists");
    }
}

void require_demands_above(double share, const char* name, const FacilityInstance& instance) {
    const double capacity = std::ranges::max(instance.capacity);
    for (Index client = 0; client < instance.client_count(); ++client) {
        if (!is_above(instance.demand[client], share, capacity)) {
            throw Refusal(
                fmt::format("it needs every demand above {} of the capacity {:.15g}, but client "
                            "\"{}\" needs {:.15g}",
                            name, capacity, instance.client_id(client), instance.demand[client]));
        }
    }
    require_pairs_at_most(most_matched_pairs, instance);
}

}  // namespace

Solver matching_solver() {
    return {.name = "matching",
            .problem = Problem::ucflp,
            .summary = "Exact when every demand is above half the capacity",
            .source = "Behsaz 2012, Theorem 3.4.1",
            .guarantee = "Optimal, on any costs",
            .requirements =
                "Every demand above half the largest capacity; at most 4 million pairs of a client "
                "and a site",
            .practical_size = "2000 clients by 2000 sites in 2 s",
            .options = tolerated_options,
            .check =
                [](const FacilityInstance& instance, const Arguments& /*arguments*/) {
                    require_demands_above(0.5, "half", instance);
                },
            .solve = until_given_up(solve_by_matching)};
}

Solver flow_solver() {
    return {
        .name = "flow",
        .problem = Problem::ucflp,
        .summary = "A matching and a flow, when every demand is above a third of the capacity",
        .source = "Behsaz 2012, Algorithm 3.4.1, Theorem 3.4.2 and Lemma 3.4.1",
        .guarantee =
            "No overload. With equal capacities, metric costs and no extra constraints, at most "
            "21 times the optimum, or 7 times without opening costs",
        .requirements =
            "Every demand above a third of the largest capacity; at most 4 million pairs of a "
            "client and a site",
        .practical_size = "2000 clients by 2000 sites in 2 s",
        .options = tolerated_options,
        .check =
            [](const FacilityInstance& instance, const Arguments& /*arguments*/) {
                require_demands_above(1.0 / 3, "a third", instance);
            },
        .solve = until_given_up(solve_by_flow)};
}

}  // namespace circa::ucflp
