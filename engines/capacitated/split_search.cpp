#include "capacitated/split_search.hpp"

#include "capacitated/exchanges.hpp"
#include "geometry/unit_costs.hpp"
#include "search/parallel.hpp"

namespace circa::engines::capacitated {
namespace {

constexpr Index no_facility = -1;

/// An add, a drop, or both at once.
struct SiteMove {
    double bound = 0;  ///< On the cost after it.
    Index drop = no_facility;
    Index add = no_facility;

    auto operator<=>(const SiteMove&) const = default;
};

/// Lower bounds for all moves with one `drop`, which spare most of their flows. Every client takes
/// its cheapest facility at the plan's prices, and the prices of all capacity are paid back.
class MoveBounds {
public:
    MoveBounds(const Model& model, const RoutedPlan& plan, Index drop) : model_(model) {
        const auto stays = [&](Index facility) { return plan.open[facility] && facility != drop; };
        for (Index facility = 0; facility < model.facility_count(); ++facility) {
            const Facility& site = model.facilities[facility];
            if (stays(facility)) {
                // A little more is paid back, since the sums can nearly cancel.
                fixed_ += site.opening_cost - plan.prices[facility] * site.capacity * (1 + 1e-11);
                spare_ += site.capacity;
            }
        }
        for (Index client = 0; client < model.client_count(); ++client) {
            double& least = cheapest_.emplace_back(infinity);
            for (const Arc& arc : model.arcs(client)) {
                if (arc.cost >= least) {
                    break;
                }
                if (stays(arc.facility)) {
                    least = std::min(least,
                                     arc.cost + plan.prices[arc.facility] * model.demand(client));
                }
            }
            demand_ += model.demand(client);
        }
    }

    double with(Index add) const {
        const Facility added = add == no_facility ? Facility{} : model_.facilities[add];
        if ((spare_ + added.capacity) * (1 + 1e-9) < demand_) {
            return infinity;
        }
        double bound = fixed_ + added.opening_cost;
        std::vector<std::pair<double, double>> offers;  // A gain per unit, and the demand.
        for (Index client = 0; client < model_.client_count(); ++client) {
            const double there =
                add == no_facility ? infinity : model_.cost(Client(client), Site(add));
            const double demand = model_.demand(client);
            if (cheapest_[client] == infinity || demand == 0) {
                bound += std::min(there, cheapest_[client]);
                continue;
            }
            bound += cheapest_[client];
            if (there < cheapest_[client]) {
                offers.emplace_back((cheapest_[client] - there) / demand, demand);
            }
        }
        std::ranges::sort(offers, std::greater());
        double room = added.capacity;
        for (const auto& [gain, demand] : offers) {
            bound -= gain * std::min(demand, room);
            room = std::max(0.0, room - demand);
        }
        return bound;
    }

private:
    const Model& model_;
    std::vector<double> cheapest_;
    double fixed_ = 0;
    double spare_ = 0;
    double demand_ = 0;
};

/// The swaps, or else the adds and drops, that may cost less than `target`; the most hopeful first.
std::vector<SiteMove> hopeful_moves(const Model& model, const RoutedPlan& plan, bool swaps,
                                    double target, const Context& context) {
    std::vector<std::vector<SiteMove>> by_drop(model.facility_count() + 1);
    engines::for_each_index(size_of(by_drop), [&](Index slot) {
        const Index drop = slot - 1;
        if (context.should_stop() ||
            (drop != no_facility && (!plan.open[drop] || model.facilities[drop].required))) {
            return;
        }
        const MoveBounds bounds(model, plan, drop);
        for (Index add = no_facility; add < model.facility_count() && !context.should_stop();
             ++add) {
            const int changes = (drop != no_facility ? 1 : 0) + (add != no_facility ? 1 : 0);
            if (changes == (swaps ? 2 : 1) && (add == no_facility || !plan.open[add])) {
                by_drop[slot].push_back({bounds.with(add), drop, add});
            }
        }
    });
    std::vector<SiteMove> moves;
    for (const std::vector<SiteMove>& some : by_drop) {
        std::ranges::copy_if(some, std::back_inserter(moves),
                             [&](const SiteMove& move) { return move.bound < target; });
    }
    std::ranges::sort(moves);
    return moves;
}

std::optional<RoutedPlan> plan_after(const Model& model, const RoutedPlan& plan,
                                     const SiteMove& move, const Context& context) {
    std::vector<bool> open = plan.open;
    for (const Index facility : {move.drop, move.add}) {
        if (facility != no_facility) {
            open[facility].flip();
        }
    }
    return plan_split(model, std::move(open), plan.prices, context);
}

/// The analyses add up a few moves for each facility, so their factors rise by under 0.1%.
double least_gain(const Model& model, const RoutedPlan& plan) {
    return 1e-5 * plan.cost / model.facility_count();
}

std::optional<RoutedPlan> plan_after_exchange(const Model& model, RoutedPlan& plan,
                                              const Context& context) {
    std::optional<RoutedPlan> next;
    const auto confirms = [&](const std::vector<bool>& open) {
        next = plan_split(model, open, plan.prices, context);
        return next && next->cost < plan.cost - least_gain(model, plan) / 2;
    };
    const Exchange found = find_exchange(model, plan, least_gain(model, plan), confirms, context);
    plan.is_local_optimum = found.open.empty() && found.is_certain;
    return found.open.empty() ? std::nullopt : std::move(next);
}

/// The best plan of the first batch of moves that has a better one. The batches are the same on any
/// number of threads. Clears `plan.accurate` if a flow that ruled out a move was not.
std::optional<RoutedPlan> better_plan(const Model& model, RoutedPlan& plan, bool swaps,
                                      const Context& context) {
    const double target = plan.cost - least_gain(model, plan);
    const std::vector<SiteMove> moves = hopeful_moves(model, plan, swaps, target, context);
    std::optional<RoutedPlan> best;
    for (Index first = 0, count = 2; first < size_of(moves) && !best && !context.should_stop();
         first += std::exchange(count, std::min(2 * count, 32))) {
        std::vector<std::optional<RoutedPlan>> batch(std::min(count, size_of(moves) - first));
        engines::for_each_index(size_of(batch), [&](Index i) {
            batch[i] = context.should_stop() ? std::nullopt
                                             : plan_after(model, plan, moves[first + i], context);
        });
        for (std::optional<RoutedPlan>& next : batch) {
            plan.accurate = plan.accurate && (!next || next->accurate);
            if (next && next->cost < (best ? best->cost : target)) {
                best = std::move(next);
            }
        }
    }
    return best;
}

/// Those that are required or serve somebody. Closing the others at once saves a round for each.
std::vector<bool> needed_facilities(const Model& model, const RoutedPlan& plan) {
    std::vector<bool> used(model.facility_count());
    std::transform(model.facilities.begin(), model.facilities.end(), used.begin(),
                   std::mem_fn(&Facility::required));
    for (const Portion& share : plan.shares) {
        used[share.facility] = true;
    }
    return used;
}

}  // namespace

void check_searchable(const FacilityInstance& instance, const Arguments& /*arguments*/) {
    constexpr std::int64_t most_pairs = 1'000'000;
    require_pairs_at_most(most_pairs, instance);
}

std::optional<RoutedPlan> search_split_plans(
    const Model& model, const Context& context,
    const std::function<void(const RoutedPlan&)>& improved) {
    std::optional<RoutedPlan> plan =
        plan_split(model, std::vector(model.facility_count(), true),
                   std::vector<double>(model.facility_count()), context);
    if (plan) {
        plan = plan_split(model, needed_facilities(model, *plan), plan->prices, context);
    }
    const bool capacities_differ =
        std::ranges::adjacent_find(model.facilities, std::not_equal_to(), &Facility::capacity) !=
        model.facilities.end();
    while (plan) {
        improved(*plan);
        std::optional<RoutedPlan> next = better_plan(model, *plan, false, context);
        if (!next) {
            next = better_plan(model, *plan, true, context);
        }
        plan->is_local_optimum = !next && !context.should_stop();
        if (!next && capacities_differ) {
            next = plan_after_exchange(model, *plan, context);
        }
        if (!next) {
            break;
        }
        plan = std::move(next);
    }
    return plan;
}

}  // namespace circa::engines::capacitated
