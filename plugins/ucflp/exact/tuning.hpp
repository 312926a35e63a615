#pragma once

#include "common/threshold.hpp"

#include <circa/basics.hpp>

namespace circa::ucflp {

/// The numbers that steer ucflp/exact and the root that it shares with ucflp/local-search.
/// They decide speed, and no bound's validity depends on them.
struct ExactTuning {
    /// The ascent of the bound at the root, which goes in rounds of steps.
    struct Root {
        /// With more arcs, a step is dear enough to try several first prices.
        common::Threshold arcs_worth_better_prices{"plain_price_arcs", 1'000'000};
        /// Steps between looks at whether the gap is closed.
        int steps_per_check = 5;
        /// A round is long enough to tell progress from noise.
        int checks_per_round = 10;
        /// The same below `few_arcs`, where the proof can soon go on beside the improvement.
        int checks_per_short_round = 6;
        common::Threshold few_arcs{"short_round_arcs", 50'000};
        /// Ends an ascent that creeps on without stalling.
        int most_rounds = 80;
        /// After new cuts: enough for the averages to show which others are broken.
        int rounds_between_cuts = 3;
        /// Long steps, since the first prices are far off.
        double first_step_factor = 0.1;
        /// Failed steps before they shorten. High, since every node inherits these prices.
        int patience = 10;
        /// Slow rises of the penalties in a rounding; each is dear on a large model.
        int large_model_penalty_rounds = 40;
        /// The same on other models, where a tight packing is worth the wait.
        int penalty_rounds = 1000;
        /// But not once there is a plan for a proof to start from, since other threads wait too.
        int penalty_rounds_before_proof = 200;
        /// Until steps are this short, the averaged solution rounds badly and slowly.
        double rounding_step_factor = 0.003;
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
        double settled_step_factor = 0.01;
        /// Work of a round from which the ascent takes a second or more, and gets interludes.
        double slow_round = 5e7;
        /// Roundings get about this close by themselves, without an interlude.
        double tolerable_gap = 0.02;
        /// In the work of one round. An interlude uses all threads.
        double interlude_length = 2;
        /// One that closes less of the gap is not repeated until the prices have settled.
        double useful_interlude = 0.02;
    };

    /// The work on one node of a branch and bound.
    struct Nodes {
        /// Nodes above this depth have large subtrees, which repay a better bound.
        int shallow_depth = 4;
        /// Steps in a round of their ascent, and of one with a new quota, whose price comes slowly.
        int shallow_steps = 45;
        /// The same for the others, whose parents' prices are close.
        int deep_steps = 15;
        /// A parent's steps below this were stuck at a kink of the bound.
        double stuck_step_factor = 1e-4;
        /// Long enough to get away from it.
        double fresh_step_factor = 0.1;
        /// Otherwise they grow by this factor, since the branch moved the best prices.
        int step_boost = 10;
        /// More would throw away the parent's prices.
        double largest_step_factor = 0.3;
        /// Failed steps before they shorten. Low, since a node has few steps.
        int patience = 3;
        /// After these, branching is the faster way to raise the bound.
        int most_rounds = 6;
        /// The ascent goes on while this many more such rounds would close the node.
        int rounds_to_close = 4;
        /// The relaxation gets this many times the work of the roundings.
        int work_per_rounding_work = 4;
        /// Slow rises of the penalties in a rounding; fewer than at the root, as there are many.
        int penalty_rounds = 300;
        /// A branch that closes less than this share of the gap has gained next to nothing.
        double idle_rise = 0.003;
        /// About the nanoseconds of a transportation problem.
        double flow_work_per_arc = 400;
        /// Branching on a site whose share is nearer to 0 or 1 leaves one child unchanged.
        double least_doubt = 0.03;
        /// Above it the child that opens goes first. Below a half, since more room finds plans
        /// sooner.
        double open_first_share = 0.4;
    };

    /// How the tree and the neighbourhood search take turns. A turn's length is work.
    struct Alternation {
        /// About 5 ms: time for the search to take a step.
        double least_turn = 5e6;
        /// The root's work over the first turn's, so that turns suit the model's size.
        int root_to_first_turn = 2;
        /// Slow, so that the shares are reconsidered often.
        double turn_growth = 1.4;
        /// A few seconds, so that neither side waits long.
        double longest_turn = 4e9;
        /// The search has stalled at this many times the work that its last success took.
        int stall_ratio = 3;
        /// The tree is closing if its pace would end it within this many times the work so far.
        double foresight = 2;
        /// The tree's share of a turn once it is closing, if the search has
        /// stalled.
        double closing_stalled_share = 0.9;
        /// The same while the search still succeeds.
        double closing_share = 0.7;
        /// Before that a proof is far off, so the tree gets little even beside a stalled search.
        double stalled_share = 0.3;
        /// And least beside one that succeeds, since a better plan shrinks the tree.
        double early_share = 0.2;
        /// A search that stays stalled gets ever less, down to this share.
        double least_search_share = 0.1;
        /// The root's ascent is repeated while that closes this share of the gap.
        double worthwhile_refinement = 0.015;
        /// Cuts slow every node, so they are dropped unless they have closed this share.
        double worthwhile_cuts = 0.05;
        /// A tree with more work than this, about 0.1 s, ends at a gap just within what counts as
        /// optimal. A quicker one closes it all, so that runs agree on the objective.
        double work_for_last_digits = 1e8;
        double negligible_gap = 9e-7;
        /// With more arcs left after the reduction, a tree has no hope of closing the gap.
        common::Threshold most_arcs{"tree_arcs", 200'000};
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
        double boldness = 3;
        /// About the nanoseconds for a state, and for each of its arcs and loads.
        double work_per_state = 30;
        double work_per_arc = 10;
        double work_per_load = 2;
    };
};

inline constexpr ExactTuning::Root root_tuning{};
inline constexpr ExactTuning::Nodes node_tuning{};
inline constexpr ExactTuning::Loads load_tuning{};
inline constexpr ExactTuning::Alternation alternation_tuning{};

}  // namespace circa::ucflp
