#pragma once

#include "search/threshold.hpp"

namespace circa::msr {

/// The numbers that steer msr/exact. They decide speed, and no bound's validity depends on them.
struct ExactTuning {
    /// The rows and columns of the linear program.
    struct Master {
        /// An even sample for the root, so that each ball of the best cover has some rows.
        int first_rows_per_ball = 2;
        /// Keeps the first solve quick.
        engines::Threshold most_first_rows{"first_rows", 500};
        /// Added in a round, plus one for every two balls in use or outliers. Few keep a solve
        /// short.
        int new_rows = 20;
        /// Points that are covered less than this are added first, since they move the bound most.
        double deep_shortfall = 0.8;
        /// Then these, and only then any that fall short.
        double shallow_shortfall = 0.97;
        /// Kept for later, plus one for every three rows, since pricing them again is dear.
        int idle_columns = 50;
        /// A row is dropped after these rounds times the square of its entries, so none cycles.
        int idle_row_rounds = 8;
        /// Plus one in 16. Dropping fewer does not repay the new factorisation.
        int fewest_dropped_rows = 10;
    };

    /// A node that the simplex method solves. Its unpriced share is the part of its gap that more
    /// columns could still close.
    struct Simplex {
        /// Below this share the fractional cover is stable enough to add rows for.
        double unpriced_for_rows = 0.5;
        /// Below this, with no row to add, the pull towards the best prices is what holds the bound
        /// back.
        double unpriced_for_loosening = 0.2;
        /// Below this, branching gains more than pricing.
        double unpriced_for_branching = 0.1;
        /// The first pull towards the best prices. Strong at the root, where they jump most.
        double root_pull = 0.02;
        /// Weaker at a child, which starts from its parent's.
        double child_pull = 0.005;
        /// A pull no stronger than this is released at once.
        double weakest_pull = 0.004;
        /// A stronger one is divided by this.
        int loosening = 10;
        /// The best prices' weight in a blend with the program's, which damps their jumps.
        double smoothing = 0.5;
        /// The same if that found no column; then 0.
        double second_smoothing = 0.3;
        /// A cover this many times cheaper needs a new program, whose tolerances suit it.
        int rescaling_gain = 16;
        /// About 20 ms. From here on the first-order method is faster, if the cover is very
        /// fractional.
        engines::Threshold slow_solve{"simplex_work", 20'000'000};
        /// That holds from so many balls. With fewer, its rounds are shorter in proportion. The
        /// power 1 is an exception, since many covers there differ by less than it resolves.
        double balls_of_slow_solve = 50;

        /// It is so with this many fractional balls for each ball of the best cover.
        int fractional_ratio = 5;
    };

    /// A node that the first-order method solves. Shares are of the reference gap, which is the
    /// node's gap held within a range.
    struct FirstOrder {
        /// The share of the cost that the method can resolve.
        double precision = 3e-4;
        /// The least reference gap, in precisions; less would measure noise.
        int narrowest_gap = 3;
        /// The largest, as a share of an average ball's cost: about the most that a split gains.
        double widest_gap = 0.15;
        /// A cover with fewer balls counts as so many, since it may be a poor one.
        Index fewest_balls = 5;
        /// The program's value is at rest once two rounds change it by less than this share.
        double resting_change = 0.12;
        /// The node is then split if its bound lags by less than this share.
        double resting_lag = 0.4;
        /// A full pricing that raises the bound by less than this share is futile.
        double least_rise = 0.05;
        /// After more of those in a row, the node is split all the same.
        int most_futile_pricings = 10;
        /// Other work between full pricings, as a share of one; pricing near the cover is far
        /// cheaper.
        double work_between_pricings = 3;
        /// The share that a full pricing may leave unrepaired.
        double unrepaired = 0.05;
        /// While the bound lags by more than this share of the gap, the program needs columns more
        /// than rows, and gets so many times fewer of those.
        double long_lag = 0.3;
        int row_restraint = 4;
        /// Of the method between pricings; more would polish a program that lacks columns.
        int restarts_per_round = 2;
        /// Added in a round, plus one for every two outliers.
        int new_rows = 20;
        /// And one for every so many balls in use.
        int balls_per_new_row = 4;
        /// Only points that are covered less become rows; the rest is within the method's error.
        double shortfall = 0.97;
        /// By strong branching; each costs about a round.
        int branches_tried = 6;
        /// A weight this near a whole number may be one, but for the method's error.
        double whole_tolerance = 0.05;
        /// With so few fractional balls for each whole one, the simplex method is fast again.
        int nearly_whole_ratio = 3;
        /// Enough to make progress before the method starts afresh from where it is.
        int steps_per_restart = 150;
        /// A row without a price is idle if its surplus is clearly above the method's error.
        double idle_surplus = 0.02;
        /// It is dropped after more such rounds, since every row slows every step.
        int idle_row_rounds = 5;
        /// Kept for later, plus three for every two in use, since pricing them again is dear.
        int idle_columns = 100;
        /// A ball with less is the method's noise.
        double least_weight = 1e-3;
    };

    /// The local search that runs beside the proof.
    struct Rounding {
        /// Where the gap stays wide, a better cover is the only hope.
        double effort = 1.8;
        /// The first cover is often optimal, and an easy proof has ended by then.
        double waits_for = 1e7;
        /// For each ball: a short run, since a rounded cover is near a good one.
        int first_moves = 100;
        /// Runs lengthen, since a long proof means a hard instance.
        int more_moves_per_turn = 30;
        /// One in so many turns anneals the best cover instead, in case the fractional one
        /// misleads.
        int turns_per_reheat = 4;
        /// That run is this many times longer, since it starts hotter.
        int reheat_length = 2;
        /// Weights are ranked times a draw from this to 1, so that roundings differ.
        double least_noise = 0.5;
    };

    /// The end of the search.
    struct Ending {
        /// A search with more work than this ends at a gap within what counts as optimal, since the
        /// last digits can take long. A quicker one closes it all, so that runs agree.
        double work_for_last_digits = 2e8;
        double negligible_gap = 1e-7;
    };

    /// The root's start at the power 1.
    struct Radial {
        /// With fewer witnesses, the simplex method is quick from its own start.
        engines::Threshold fewest_witnesses{"radial_witnesses", 1000};
        /// The prices for each unit of radius. At 1, every smaller ball would be paid in full too.
        double slope = 1.3;
        /// The worth of a ball is averaged over so many points at the rim.
        Index peeled_points = 20;
    };

    /// The dives through a very fractional program.
    struct Diving {
        /// Later dives mostly keep a part of the best cover, which is quicker and gains more.
        int first_fresh_dives = 3;
        double fresh_chance = 0.25;
        /// The share of its balls that stay when one area is solved again.
        double least_kept = 0.4;
        double most_kept = 0.8;
        /// When only its outline stays, that is up to one ball in so many.
        int balls_per_large_one = 8;
        /// A dive starts with up to so many balls that are taken for their size.
        int most_large_balls = 3;
        /// Their surcharge is a draw from this share of the gap to all of it.
        double least_surcharge = 0.2;
        /// Enough to place a ball, which the annealing then adjusts.
        int rows_per_ball = 30;
        Index most_balls_with_rows = 200;
        /// The last share of the program's value is rounded at once, since it is in small balls.
        double rounded_share = 0.2;
        /// Beside dives, the annealing of the best cover seldom gains.
        int turns_per_reheat = 16;
        /// The annealing of the result, for each ball.
        int moves = 600;
        /// The rows must move to the area that is left.
        int rounds_after_keeping = 10;
        /// Before the first dive, which brings the program near its optimum.
        int first_rounds = 20;
        /// After balls are taken: enough for their neighbours to adapt.
        int rounds_per_step = 3;
        /// Only points that are covered less become rows.
        double shortfall = 0.9;
        /// The search for the largest ball goes on so often, from so many of the best.
        int climbs = 3;
        Index climbers = 20;
        /// Balls are alike if their centres and radii differ by less than this share of a radius.
        double likeness = 0.3;
        /// Scores are ranked times a draw from this to 1, so that dives differ.
        double least_noise = 0.7;
        /// A step takes one ball, and one more for every so many taken. The first matter most.
        int taken_per_new_ball = 6;
        /// The centres of one step lie this many times the sum of their radii apart.
        double clearance = 1.3;
    };

    /// The search for new balls.
    struct Pricing {
        /// A ball must beat the best by this share of its reduced cost, which prunes far more.
        double least_improvement = 0.25;
        /// Of the tree, plus one for every four priced witnesses. Each part offers its best ball.
        int least_parts = 32;
        /// Points times witnesses, below which waking a thread takes longer than the pricing.
        double work_worth_threads = 5e4;
        /// Pricing near a ball tries centres within this share of its radius, which cover nearly
        /// the same.
        double nearby = 0.2;
        /// It tries so many, each near the best so far.
        int nearby_tries = 6;
        /// That climb may start from a ball whose reduced cost is up to this share of its cost.
        double climbing_margin = 0.05;
        /// It also tries a random centre for every so many balls, to find balls in new places.
        int balls_per_random_center = 2;
        /// A repair takes this many times a ball's excess, since a neighbour is often a bit worse.
        double over_repair = 1.3;
        /// Each pass searches far fewer parts than the last.
        int most_repairs = 6;
    };

    /// The choice of a limit to branch on.
    struct Branching {
        /// In a branch's score. Dear balls move the bound more, though not in proportion.
        double cost_exponent = 0.7;
        /// Likewise for the width of its cell, since a nearby centre escapes a narrow one.
        double breadth_exponent = 0.3;
        /// Radii that differ by this share are cut in the middle.
        double wide_radius_gap = 0.01;
        /// Overlapping branches whose weights are this close would do the same, so one is tried.
        double same_weight = 0.03;
    };
};

inline constexpr ExactTuning::Master master_tuning{};
inline constexpr ExactTuning::Simplex simplex_tuning{};
inline constexpr ExactTuning::FirstOrder first_order_tuning{};
inline constexpr ExactTuning::Rounding rounding_tuning{};
inline constexpr ExactTuning::Ending ending_tuning{};
inline constexpr ExactTuning::Radial radial_tuning{};
inline constexpr ExactTuning::Diving dive_tuning{};
inline constexpr ExactTuning::Pricing pricing_tuning{};
inline constexpr ExactTuning::Branching branching_tuning{};

}  // namespace circa::msr
