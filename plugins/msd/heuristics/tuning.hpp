#pragma once

#include "search/threshold.hpp"

#include <circa/basics.hpp>

#include <cstdint>

namespace circa::msd {

/// The numbers that steer msd/local-search, and the same search within msd/exact. They trade time
/// against the cost of the clustering.
struct HeuristicTuning {
    /// The starts, and the neighbourhoods.
    struct Search {
        /// Beyond these, singletons aside up to the power 1, moves are slow, and a clustering is
        /// improved neighbourhood by neighbourhood.
        engines::Threshold most_clusters_at_once{"clusters_at_once", 40};
        /// Small enough for quick moves, with some clusters away from the border.
        Index clusters_per_neighbourhood = 8;
        /// For each cluster. Short passes redraw the neighbourhoods' borders often.
        std::int64_t moves_per_pass = 30;
        /// In vertices. On a larger graph, measuring clusters of like size takes too many searches.
        engines::Threshold large_graph{"searched_vertices", 5000};
        /// With an opening cost, starts with ever fewer clusters are tried, by this ratio.
        int cluster_count_ratio = 4;
        /// Moves times points, below which waking a thread takes longer than the chain.
        int work_worth_a_thread = 50'000;
    };

    /// The sample of points that a chain starts on.
    struct Witnesses {
        /// Up to this size all points are witnesses, since a sample would be no smaller.
        engines::Threshold small_input{"annealed_points", 120};
        /// Far-apart points, which set most diameters.
        engines::Threshold far_points{"far_points", 8};
        /// An even sample beside those.
        int least_sample = 16;
        /// And so many more for each cluster, to outline it.
        int sample_per_cluster = 6;
        /// A move's time grows with the sample.
        engines::Threshold largest_sample{"sampled_points", 250};
    };

    /// The rounds of annealing, between which the points that widened a cluster become witnesses.
    /// Temperatures are shares of the cost of an average cluster.
    struct Chain {
        /// These find the outline; the later ones only fit in new witnesses.
        int hot_rounds = 4;
        /// Ends a chain that keeps finding new witnesses.
        int most_rounds = 40;
        /// Lets a cluster change its ends.
        double hot_temperature = 0.05;
        /// Keeps the outline.
        double cool_temperature = 0.005;
        /// A factor up to power 1, where one cluster has most of the cost and moves change little
        /// of it.
        double plain_cooling = 0.1;
        /// A hot round gets the chain's moves over this, so all of them get two thirds.
        int hot_round_divisor = 6;
        /// The same for a cool one, of which there may be many.
        int cool_round_divisor = 24;
    };

    /// Which witnesses a move takes out.
    struct Ruin {
        /// How often the cluster to narrow is drawn by its cost, where most is to gain, and not
        /// evenly.
        double by_cost_chance = 0.5;
        /// How often a whole cluster goes too, which frees it for another area.
        double dissolve_chance = 0.4;
        /// How often half of the singletons and outliers go, which no diameter would pick.
        double singletons_chance = 0.3;
        /// The most witnesses that go in these two ways, since rebuilding takes their square.
        int most_dissolved = 64;
        /// The most that go around one end of a diameter. Small counts are likelier.
        int most_around_end = 24;
        /// A draw below this ruins one end.
        double first_end_below = 0.6;
        /// One above this ruins the other. The ranges overlap, so that sometimes both go.
        double second_end_above = 0.4;
        /// With an opening cost, how often no cluster may open, so that their number can fall.
        double no_opening_chance = 0.3;
    };

    /// Taking the outermost points off a large cluster.
    struct Peeling {
        /// The most points that are candidates, since all their pairs are kept.
        Index largest_rim = 3000;
    };
};

inline constexpr HeuristicTuning::Search search_tuning{};
inline constexpr HeuristicTuning::Witnesses witness_tuning{};
inline constexpr HeuristicTuning::Chain chain_tuning{};
inline constexpr HeuristicTuning::Ruin ruin_tuning{};
inline constexpr HeuristicTuning::Peeling peel_tuning{};

}  // namespace circa::msd
