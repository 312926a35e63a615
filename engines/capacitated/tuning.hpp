#pragma once

#include "search/threshold.hpp"

#include <circa/basics.hpp>

#include <cstddef>
#include <cstdint>

namespace circa::engines::capacitated {

/// The numbers that steer the relaxation. They decide speed, and no bound's validity depends on
/// them.
struct RelaxationTuning {
    /// How many arcs a model holds.
    struct Models {
        /// Enough for a close bound on most instances, and quick to relax.
        Threshold usual_arcs{"usual_arcs", 2'000'000};
        /// A step of the relaxation cannot be interrupted, and here takes about 0.1 s.
        Threshold largest_arcs{"largest_arcs", 12'000'000};
        /// Open sites among a client's arcs, so that one can be replaced.
        Index sites_to_reach = 3;
    };

    /// The steps of the volume algorithm.
    struct Steps {
        /// Added to a price's scale, so that a client without demand moves too.
        double base_scale = 0.1;
        /// A step aims at this many times the gap, so as to cross the limit.
        double overshoot = 1.1;
        /// And at this share of the limit more, so that steps do not vanish with the gap.
        double least_aim = 1e-5;
        /// But at no more than this share of the bound, since the limit may be a poor plan's.
        double farthest_aim = 0.1;
        /// Plus this share of the limit, which gets a bound of 0 moving.
        double aim_from_zero = 1e-4;
        /// Knapsacks are solved only nearly, and may lose this share of the gap.
        double loss_of_gap = 0.02;
        /// And at most this share of what a step aims at, or its gain would not show.
        double loss_of_step = 0.3;
        /// Of lowering all prices at once, each by half as much.
        int levelling_tries = 2;
        /// So that those cost a few percent.
        int steps_between_levellings = 45;

        /// The average of a site's further copies counts no more than these.
        double most_counted_copies = 16;
    };

    struct Knapsacks {
        /// Of the dynamic program, which then leaves the rest to a table.
        double most_states = 150;
        /// With whole weights the table is exact, and faster from so many states, plus one for each
        /// so many of its weights.
        double few_states = 8;
        double weights_per_state = 100;
        /// Unless its bound is within this share of its packing.
        double least_doubt = 1e-5;
        /// Weights are rounded to fit so many into the table, which then stays in the cache.
        double most_table_weights = 10'000;
        /// A table of more items times weights takes too long, and a weaker bound must do.
        double most_table_cells = 600'000;
        /// So few items are sorted at once, without a search for the split one.
        Index few_items = 24;
        /// Numbers of copies that are packed on each side of the linear program's.
        int copies_each_way = 3;
        /// Of a parallel batch. Fewer are packed before another thread could wake.
        std::size_t items_per_part = 2000;
        /// A site that was open so recently is packed at once, since it will likely open again.
        int recent_evaluations = 3;
        /// Up to so many undecided sites, each is tested for fixing by a knapsack of its own.
        Threshold most_resolved{"resolved_sites", 100};
    };
};

inline constexpr RelaxationTuning::Models model_tuning{};
inline constexpr RelaxationTuning::Steps step_tuning{};
inline constexpr RelaxationTuning::Knapsacks knapsack_tuning{};

}  // namespace circa::engines::capacitated
