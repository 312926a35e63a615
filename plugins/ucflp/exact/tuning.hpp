#pragma once

#include "capacitated/site_branching.hpp"
#include "search/threshold.hpp"

#include <circa/basics.hpp>

namespace circa::ucflp {

/// The numbers that steer ucflp/exact and the root that it shares with ucflp/local-search.
/// They decide speed, and no bound's validity depends on them.
struct ExactTuning {
    /// The ascent of the bound at the root, which goes in rounds of steps.
    struct Root {
        /// With more arcs, a step is dear enough to try several first prices.
        engines::Threshold arcs_worth_better_prices{"plain_price_arcs", 1'000'000};
        /// Steps between looks at whether the gap is closed.
        int steps_per_check = 5;
        /// A round is long enough to tell progress from noise.
        int checks_per_round = 6;
        /// Ends an ascent that creeps on without stalling.
        int most_rounds = 80;
        /// After new cuts: enough for the averages to show which others are broken.
        int rounds_between_cuts = 3;
        /// Long steps, since the first prices are far off.
        double first_step_size = 0.1;
        /// Failed steps before they shorten. High, since every node inherits these prices.
        int patience = 10;
        /// Slow rises of the penalties in a rounding; each is dear on a large model.
        int large_model_penalty_rounds = 40;
        /// The same on other models, where a tight packing is worth the wait.
        int penalty_rounds = 1000;

        /// Until steps are this short, the averaged solution rounds badly and slowly.
        double rounding_step_size = 0.003;
        /// In a slow ascent, a plan this many times the bound is worth an early rounding.
        double poor_plan_ratio = 1.3;
        /// In one round; more would start from the same averages.
        int most_roundings = 10;
        /// The relaxation gets this many times the work of the roundings.
        int work_per_rounding_work = 4;
        /// Caps the gap, as a share of the bound, so that a poor plan does not look like a stall.
        double widest_gap = 0.05;
        /// The ascent ends when two rounds close less than this share of the gap.
        double stall = 0.01;
        /// With steps this short, prices are near their end and can guide a search.
        double settled_step_size = 0.01;
        /// Work of a round from which the ascent takes a second or more, and pauses to improve the
        /// plan.
        double slow_round = 5e7;
        /// Roundings get about this close by themselves, without a search.
        double tolerable_gap = 0.02;
        /// In the work of one round. Such a search uses all threads.
        double search_length = 2;
        /// One that closes less of the gap is not repeated until the prices have settled.
        double useful_search = 0.02;
    };

    /// The work on one node of a branch and bound.
    struct Nodes {
        /// Nodes above this depth have large subtrees, which repay a better bound.
        int shallow_depth = 4;
        /// Steps in a round of their ascent, and of one with a new cardinality constraint, whose
        /// price comes slowly.
        int shallow_steps = 45;
        /// The same for the others, whose parents' prices are close.
        int deep_steps = 15;
        /// A parent's steps below this were stuck at a kink of the bound.
        double stuck_step_size = 1e-4;
        /// Long enough to get away from it.
        double fresh_step_size = 0.1;
        /// Otherwise they grow by this factor, since the branch moved the best prices.
        int step_boost = 10;
        /// More would throw away the parent's prices.
        double largest_step_size = 0.3;
        /// Failed steps before they shorten. Low, since a node has few steps.
        int patience = 3;
        /// The child that opens a site goes first from below a half, since more room finds plans
        /// sooner.
        engines::capacitated::SiteBrancher::Settings sites{.most_rounds = 6,
                                                           .rounds_to_close = 4,
                                                           .open_first_share = 0.4,
                                                           .prefers_large_sites = true};
        /// The relaxation gets this many times the work of the roundings.
        int work_per_rounding_work = 4;
        /// Slow rises of the penalties in a rounding; fewer than at the root, as there are many.
        int penalty_rounds = 300;

        /// Branching on a site whose share is nearer to 0 or 1 leaves one child unchanged.
        double least_doubt = 0.03;
    };

    /// The workers after the root.
    struct Workers {
        /// A tree closes only from a plan that is nearly optimal, and that is the harder part.
        double improver_effort = 1.8;
        /// A tree with less than this part of each thread's work so far is cheap to plant again.
        double young_tree = 0.3;
        /// That is done once a better plan has ruled out all but this part of its arcs.
        double replanted_arcs = 0.67;
        /// The root's ascent is repeated while that closes this share of the gap.
        double worthwhile_refinement = 0.015;
        /// Cuts slow every node, so they are dropped unless they have closed this share.
        double worthwhile_cuts = 0.05;
        /// A tree with more work than this, about 0.1 s, ends at a gap just within what counts as
        /// optimal. A quicker one closes it all, so that runs agree on the objective.
        double work_for_last_digits = 1e8;
        double negligible_gap = 9e-7;
        /// With more arcs left after the reduction, a tree has no hope of closing the gap.
        engines::Threshold most_arcs{"tree_arcs", 200'000};
    };

    /// The search that cuts the model into parts.
    struct Parts {
        /// A first part has about so many clients, which a tree can solve.
        engines::Threshold clients{"part_clients", 60};
        /// But at least so many open sites, or nearly all of it is border.
        engines::Threshold least_open{"open_sites_per_part", 10};
        /// With fewer, one tree does better.
        engines::Threshold fewest_parts{"fewest_parts", 6};
        /// From pass to pass. A tree grows steeply with its part.
        double growth = 1.5;
        /// Short steps, since the prices are the best of the whole model.
        double step_size = 0.001;
        /// For each client, above its price. Farther ones seldom matter.
        int spare_arcs = 30;
        /// A pass ends once its trees could add no more than this share of what they have gained.
        double spent = 0.2;
        /// After this much work it must be ahead of the other bounds by that share of their gap.
        double trial_work = 1.5e9;
        double least_lead = 0.025;
        /// Below that of the improver, whose plan is what the user takes away.
        double effort = 0.7;
        /// Most instances that one tree can prove are proved by then.
        engines::Threshold waits_for{"work_before_parts", 1'000'000'000};
        /// Of the bound, for the rounding of a long running sum.
        double rounding_margin = 1e-9;
    };

    /// The dynamic program over loads.
    struct Loads {
        /// Its work in a tree, over that of the node so far. A success saves a whole subtree.
        double tree_share = 3;
        /// The same in a neighbourhood, which needs no proof.
        double neighbourhood_share = 0.6;
        /// Of its work, for the tables. Finer cells lose less of the relaxation's bound.
        double table_share = 0.15;
        /// Of all tables, which then take 16 MB.
        double all_cells = 2e6;
        /// States in a layer: enough to find a plan.
        double least_width = 10;
        /// Of all states in a layer, so that they stay in the cache.
        double most_loads = 400'000;
        /// A layer may use this many times its share of the work left, since most are narrow.
        double layer_allowance = 3;
        /// About the nanoseconds for a state, and for each of its arcs and loads.
        double work_per_state = 30;
        double work_per_arc = 10;
        double work_per_load = 2;
    };
};

inline constexpr ExactTuning::Root root_tuning{};
inline constexpr ExactTuning::Nodes node_tuning{};
inline constexpr ExactTuning::Parts part_tuning{};
inline constexpr ExactTuning::Loads load_tuning{};
inline constexpr ExactTuning::Workers worker_tuning{};

}  // namespace circa::ucflp
