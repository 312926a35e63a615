#include "ucflp/thesis/counts/count_table.hpp"

#include "geometry/domain.hpp"

#include <map>
#include <queue>

namespace circa::ucflp {
namespace {

struct CountTuning {
    /// The states that a table keeps in the first pass, and by how much each pass widens that.
    static constexpr std::size_t first_width = 256;
    static constexpr std::size_t widening = 4;
    static constexpr std::size_t widest = 1U << 18U;
    /// After so many states have been looked at, about half a second, a plan is not improved
    /// further.
    static constexpr double enough_work = 2e7;
    static constexpr double work_of_keeping = 20;
};

using PortalCounts = std::vector<Index>;  ///< Portal by portal, and within one by type.

struct CountState {
    PortalCounts counts{};
    double cost = 0;
    double least = 0;  ///< Of a whole plan with it.
    Index volume = 0;  ///< That its sites offer.
    Index left = -1;   ///< The states that it came from.
    Index right = -1;
};

using CountStates = std::vector<CountState>;

/// One pass over all steps, with tables of a given width.
class CountPass {
public:
    CountPass(const FacilityInstance& instance, const RoundedDemands& demands,
              const PortalTree& tree, std::span<const TableStep> steps, const VolumeBound& volumes,
              double rate, const Context& context)
        : instance_(instance),
          types_(demands.types),
          tree_(tree),
          steps_(steps),
          volumes_(volumes),
          rate_(rate),
          context_(context) {}

    double work = 0;

    /// Looks for a plan below the budget.
    CountedPlan run(std::size_t width, double budget) {
        tables_.clear();
        double bound = budget;
        for (const TableStep& step : steps_) {
            // Nothing tells a site's states apart before they have met some clients.
            width_ = step.kind == TableStep::Kind::place || step.region < instance_.facility_count()
                         ? CountTuning::widest
                         : width;
            limit_ = budget;
            fill(step);
            tables_.push_back(kept_states());
            bound = std::min(bound, limit_);
        }
        CountedPlan plan{.bound = bound};
        for (Index state = 0; state < size_of(tables_.back()); ++state) {
            if (const CountState& last = tables_.back()[state];
                std::ranges::all_of(last.counts, std::logical_not())) {
                plan = {last.cost, std::vector(instance_.facility_count(), SiteType(types_.size())),
                        std::min(bound, last.cost)};
                trace(size_of(tables_) - 1, state, plan);
            }
        }
        return plan;
    }

private:
    double least_with(double cost, Index volume) const {
        return cost + volumes_.rest(size_of(tables_), volume);
    }

    /// Returns whether it is new, or cheaper than before.
    bool offer(CountState state) {
        work += CountTuning::work_of_keeping;
        state.least = least_with(state.cost, state.volume);
        if (!(state.least < limit_)) {
            return false;
        }
        CountState& known =
            open_.try_emplace(std::move(state.counts), CountState{.cost = infinity}).first->second;
        if (state.cost >= known.cost) {
            return false;
        }
        known = std::move(state);
        if (open_.size() >= 2 * width_) {
            narrow();
        }
        return true;
    }

    /// Whatever is dropped has no plan below the new limit.
    void narrow() {
        engines::stop_if_asked(context_);
        std::vector<double> leasts;
        std::ranges::transform(open_, std::back_inserter(leasts),
                               [](const auto& each) { return each.second.least; });
        const auto cut = leasts.begin() + static_cast<std::ptrdiff_t>(width_);
        std::ranges::nth_element(leasts, cut);
        limit_ = *cut;
        auto ties = std::count(leasts.begin(), cut, limit_);
        std::erase_if(open_, [&](const auto& each) {
            return each.second.least > limit_ || (each.second.least == limit_ && ties-- <= 0);
        });
    }

    CountStates kept_states() {
        engines::stop_if_asked(context_);
        if (open_.size() > width_) {
            narrow();
        }
        CountStates states;
        for (auto& [counts, state] : std::exchange(open_, {})) {
            states.emplace_back(std::move(state)).counts = counts;
        }
        return states;
    }

    void fill(const TableStep& step) {
        if (step.kind == TableStep::Kind::join) {
            join(step);
        } else if (step.kind == TableStep::Kind::rise) {
            rise(step);
        } else if (step.region < instance_.facility_count()) {
            SiteType slots(types_.size());
            offer_slots(step.region, 0, largest_load(largest_load(instance_.capacity[step.region])),
                        slots);
        } else {
            offer({step.clients});
        }
    }

    /// All that fit, for the types from `type` on.
    void offer_slots(Index site, std::size_t type, double room, SiteType& slots) {
        if (type == types_.size()) {
            PortalCounts counts(slots.size());
            std::ranges::transform(slots, counts.begin(), std::negate());
            const bool is_open = !std::ranges::all_of(slots, std::logical_not());
            offer({.counts = counts,
                   .cost = is_open ? instance_.opening_cost[site] : 0,
                   .volume = volumes_.volume_of(slots)});
            constexpr double hopeless_work = 50 * CountTuning::enough_work;
            if (work > hopeless_work || context_.should_stop()) {
                throw engines::GiveUp{work > hopeless_work};
            }
            return;
        }
        for (slots[type] = 0;
             slots[type] <= steps_.back().clients[type] && slots[type] * types_[type].size <= room;
             ++slots[type]) {
            offer_slots(site, type + 1, room - slots[type] * types_[type].size, slots);
        }
    }

    /// No type gets more slots than it has units.
    bool offers_too_many(const TableStep& step, const PortalCounts& counts) const {
        for (std::size_t type = 0; type < types_.size(); ++type) {
            Index slots = step.clients[type];
            for (std::size_t i = type; i < counts.size(); i += types_.size()) {
                slots -= counts[i];
            }
            if (slots > steps_.back().clients[type]) {
                return true;
            }
        }
        return false;
    }

    void join(const TableStep& step) {
        const CountStates& lefts = tables_[step.left];
        const CountStates& rights = tables_[step.right];
        for (Index a = 0; a < size_of(lefts); ++a) {
            engines::stop_if_asked(context_);
            work += size_of(rights);
            for (Index b = 0; b < size_of(rights); ++b) {
                CountState both{{}, lefts[a].cost + rights[b].cost,
                                0,  lefts[a].volume + rights[b].volume,
                                a,  b};
                if (least_with(both.cost, both.volume) < limit_) {
                    std::ranges::transform(lefts[a].counts, rights[b].counts,
                                           std::back_inserter(both.counts), std::plus());
                    if (!offers_too_many(step, both.counts)) {
                        offer(std::move(both));
                    }
                }
            }
        }
    }

    /// Adds the states that arise as units move between the region's portals, the cheapest first.
    CountStates with_ways_across(CountStates states, const PortalTree::Region& region) {
        const auto is_later = [](const CountState& a, const CountState& b) {
            return a.least > b.least;
        };
        std::priority_queue queue(is_later, std::move(states));
        std::map<PortalCounts, CountState> settled;
        while (!queue.empty() && settled.size() < CountTuning::widening * width_) {
            // Several portals are only a further try, after one has given a plan.
            if (work > CountTuning::enough_work || context_.should_stop()) {
                throw engines::GiveUp{};
            }
            const CountState state = queue.top();
            queue.pop();
            if (!settled.emplace(state.counts, state).second) {
                continue;
            }
            for (std::size_t from = 0; from < state.counts.size(); ++from) {
                const std::size_t type = from % types_.size();
                const Index sign = state.counts[from] > 0 ? 1 : -1;
                for (std::size_t to = type; to < state.counts.size() && state.counts[from] != 0;
                     to += types_.size()) {
                    const double price = rate_ * types_[type].size *
                                         region.across[from / types_.size()][to / types_.size()];
                    if (to != from && state.least + price < limit_) {
                        CountState moved = state;
                        moved.counts[from] -= sign;
                        moved.counts[to] += sign;
                        moved.cost += price;
                        moved.least += price;
                        queue.push(std::move(moved));
                        work += CountTuning::work_of_keeping;
                    }
                }
            }
            // Beyond this the queue would fill the memory.
            if (queue.size() > 2 * CountTuning::widest) {
                break;
            }
        }
        limit_ = queue.empty() ? limit_ : std::min(limit_, queue.top().least);
        states.clear();
        std::ranges::transform(settled, std::back_inserter(states),
                               [](const auto& each) { return each.second; });
        return states;
    }

    void rise(const TableStep& step) {
        const PortalTree::Region& region = tree_.regions[step.region];
        CountStates states = tables_[step.left];
        for (Index i = 0; i < size_of(states); ++i) {
            states[i].left = i;
        }
        const double budget = limit_;
        if (region.portals.size() > 1) {
            states = with_ways_across(std::move(states), region);
        }
        const double cut = std::exchange(limit_, budget);
        const std::size_t above =
            (region.parent >= 0 ? tree_.regions[region.parent] : region).portals.size();
        for (CountState& state : states) {
            PortalCounts counts(above * types_.size());
            for (std::size_t i = 0; i < state.counts.size(); ++i) {
                const auto [portal, length] = region.portals[i / types_.size()];
                counts[region.parent >= 0 ? portal * types_.size() + i % types_.size() : i] +=
                    state.counts[i];
                state.cost +=
                    rate_ * length * types_[i % types_.size()].size * std::abs(state.counts[i]);
            }
            // Nothing leaves the root.
            if (region.parent >= 0 || std::ranges::all_of(counts, std::logical_not())) {
                offer({std::move(counts), state.cost, 0, state.volume, state.left});
            }
        }
        limit_ = std::min(limit_, cut);
    }

    void trace(Index step, Index state, CountedPlan& plan) const {
        const TableStep& own = steps_[step];
        const CountState& reached = tables_[step][state];
        if (own.kind != TableStep::Kind::place) {
            trace(own.left, reached.left, plan);
        } else if (own.region < instance_.facility_count()) {
            std::ranges::transform(reached.counts, plan.slots[own.region].begin(), std::negate());
        }
        if (own.kind == TableStep::Kind::join) {
            trace(own.right, reached.right, plan);
        }
    }

    const FacilityInstance& instance_;
    std::span<const ClientType> types_;
    const PortalTree& tree_;
    std::span<const TableStep> steps_;
    const VolumeBound& volumes_;
    double rate_;
    const Context& context_;
    std::vector<CountStates> tables_;
    std::map<PortalCounts, CountState> open_;  ///< The table that is being filled.
    std::size_t width_ = 0;
    double limit_ = infinity;  ///< It has every state whose least cost is below this.
};

}  // namespace

CountedPlan best_counted_plan(const FacilityInstance& instance, const RoundedDemands& demands,
                              const PortalTree& tree, double rate, const Context& context) {
    const std::vector<TableStep> steps = table_steps(instance, demands, tree);
    const VolumeBound volumes(instance, demands, tree, steps, rate, context);
    CountPass pass(instance, demands, tree, steps, volumes, rate, context);
    CountedPlan best{.bound = volumes.least()};
    constexpr double nearly = 1 - 1e-12;
    for (std::size_t width = CountTuning::first_width;
         width <= CountTuning::widest && best.bound < nearly * best.cost &&
         (best.slots.empty() || pass.work < CountTuning::enough_work);
         width *= CountTuning::widening) {
        CountedPlan found = pass.run(width, best.cost);
        const double bound = std::max(best.bound, found.bound);
        if (found.cost < best.cost) {
            best = std::move(found);
        }
        best.bound = bound;
    }
    return best;
}

}  // namespace circa::ucflp
