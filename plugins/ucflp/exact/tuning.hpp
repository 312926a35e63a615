#pragma once

#include <circa/basics.hpp>

#include <cstddef>
#include <cstdint>

namespace circa::ucflp {

/// The numbers that steer ucflp/exact and the relaxation that it shares with ucflp/local-search.
/// They decide speed, and no bound's validity depends on them.
struct ExactTuning {
    /// How many arcs a model holds.
    struct Models {
        /// Enough for a close bound on most instances, and quick to relax.
        std::int64_t usual_arcs = 2'000'000;
        /// A step of the relaxation cannot be interrupted, and here takes about 0.1 s.
        std::int64_t largest_arcs = 12'000'000;
        /// Open sites among a client's arcs, so that one can be replaced.
        Index sites_to_reach = 3;
    };

    /// The ascent of the bound at the root, which goes in rounds of steps.
    struct Root {
        /// Steps between looks at whether the gap is closed.
        int steps_per_check = 5;
        /// A round is long enough to tell progress from noise.
        int checks_per_round = 10;
        /// Ends an ascent that creeps on without stalling.
        int most_rounds = 80;
        /// Long steps, since the first prices are far off.
        double first_step_factor = 0.1;
        /// Failed steps before they shorten. High, since every node inherits these prices.
        int patience = 10;
        /// Sites with fewer clients are small: a neighbourhood holds several of them.
        int small_site_clients = 20;
        /// Slow rises of the penalties in a rounding; each is dear on a large model.
        int large_model_penalty_rounds = 40;
        /// The same on other models, where a tight packing is worth the wait.
        int penalty_rounds = 1000;
        /// Until steps are this short, the averaged solution rounds badly and slowly.
        double rounding_step_factor = 0.003;
        /// With small sites, a plan this many times the bound is worth an early rounding.
        double poor_plan_ratio = 1.3;
        /// In one round; more would start from the same averages.
        int most_roundings = 10;
        /// The relaxation gets this many times the work of the roundings.
        int work_per_rounding_work = 4;
        /// Caps the gap, as a share of the bound, so that a poor plan does not look like a stall.
        double widest_gap = 0.05;
        /// With small sites the neighbourhood search gains more, so the ascent ends at this rise.
        double small_site_stall = 0.1;
        /// Otherwise it ends when two rounds close less than this share of the gap.
        double stall = 0.01;
        /// With steps this short, prices are near their end and can guide a search.
        double settled_step_factor = 0.01;
        /// Work of a round from which the ascent takes a second or more, and gets interludes.
        double slow_round = 5e7;
        /// Roundings get about this close by themselves, without an interlude.
        double tolerable_gap = 0.02;
        /// In the work of one round. An interlude uses all threads.
        double interlude_length = 2;
    };

    /// The steps of the volume algorithm.
    struct Volume {
        /// From this patience on an ascent is long, and can average over more steps.
        int long_patience = 10;
        /// The newest solution's largest share of the average, in a short ascent.
        double short_ascent_share = 0.3;
        /// The same in a long one.
        double long_ascent_share = 0.1;
        /// The least share is this many times smaller, so that the average keeps moving.
        int share_range = 10;
        /// Added to a price's scale, so that a client without demand moves too.
        double base_scale = 0.1;
        /// A subgradient times direction above this means that a price is far off.
        double steady_push = 0.1;
        /// Its scale then grows, slowly, since one step says little.
        double scale_growth = 1.05;
        /// It shrinks as slowly when the price overshoots.
        double scale_decay = 0.95;
        /// So that no price freezes.
        double least_scale = 1e-2;
        /// So that no price takes the whole step.
        double largest_scale = 1e3;
        /// A step aims at this many times the gap, so as to cross the limit.
        double overshoot = 1.1;
        /// And at this share of the limit more, so that steps do not vanish with the gap.
        double least_aim = 1e-5;
        /// But at no more than this share of the bound, since the limit may be a poor plan's.
        double farthest_aim = 0.1;
        /// Plus this share of the limit, which gets a bound of 0 moving.
        double aim_from_zero = 1e-4;
        /// The classic limit for the convergence of subgradient steps.
        double largest_step_factor = 2.0;
        /// Of the step factor, after a gain whose subgradient points on the same way.
        double growth = 1.3;
        /// After a gain whose subgradient points back.
        double cautious_growth = 1.05;
        /// So that steps can grow back.
        double least_step_factor = 1e-6;
        /// Of the step factor, when the patience runs out.
        double decay = 0.66;
        /// Knapsacks are solved only nearly, and may lose this share of the gap.
        double loss_of_gap = 0.02;
        /// And at most this share of what a step aims at, or its gain would not show.
        double loss_of_step = 0.3;
    };

    /// The work on one node of a branch and bound.
    struct Nodes {
        /// Nodes above this depth have large subtrees, which repay a better bound.
        int shallow_depth = 4;
        /// Steps in a round of their ascent.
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
        /// Branching on a site whose share is nearer to 0 or 1 leaves one child unchanged.
        double least_doubt = 0.03;
        /// Above it the child that opens goes first. Below a half, since more room finds plans
        /// sooner.
        double open_first_share = 0.4;
    };

    /// How the tree and the neighbourhood search take turns. A turn's length is work.
    struct Alternation {
        /// About 10 ms: time for the search to take a step.
        double least_turn = 1e7;
        /// The root's work over the first turn's, so that turns suit the model's size.
        int root_to_first_turn = 2;
        /// Slow, so that the shares are reconsidered often.
        double turn_growth = 1.4;
        /// A few seconds, so that neither side waits long.
        double longest_turn = 4e9;
        /// The search has stalled at this many times the work that its last success took.
        int stall_ratio = 3;
        /// The tree's share of a turn once it has closed half of the gap, if the search has
        /// stalled.
        double closing_stalled_share = 0.9;
        /// The same while the search still succeeds.
        double closing_share = 0.7;
        /// Before that a proof is far off, so the tree gets little even beside a stalled search.
        double stalled_share = 0.3;
        /// And least beside one that succeeds, since a better plan shrinks the tree.
        double early_share = 0.15;
        /// The root's ascent is repeated while that closes this share of the gap.
        double worthwhile_refinement = 0.03;
        /// With more arcs left after the reduction, a tree has no hope of closing the gap.
        Index most_arcs = 200'000;
    };

    /// The knapsacks of the relaxation.
    struct Knapsacks {
        /// Of the dynamic program, which then settles for a weaker bound.
        std::size_t most_states = 300;
        /// Parts of a parallel batch: a few for each thread of a small machine.
        Index tasks = 8;
        /// A batch with fewer is packed before another thread could wake.
        int items_worth_threads = 4000;
        /// A site that was open so recently is packed at once, since it will likely open again.
        int recent_evaluations = 3;
        /// Up to so many undecided sites, each is tested for fixing by a knapsack of its own.
        Index most_resolved = 100;
        /// Items times capacity, up to which a table of all loads repays its time in arcs ruled
        /// out.
        int largest_table = 25'000;
    };
};

inline constexpr ExactTuning::Models model_tuning{};
inline constexpr ExactTuning::Root root_tuning{};
inline constexpr ExactTuning::Volume volume_tuning{};
inline constexpr ExactTuning::Nodes node_tuning{};
inline constexpr ExactTuning::Alternation alternation_tuning{};
inline constexpr ExactTuning::Knapsacks knapsack_tuning{};

}  // namespace circa::ucflp
