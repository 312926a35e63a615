#pragma once

#include "search/threshold.hpp"

#include <circa/basics.hpp>

#include <cstdint>

namespace circa::msd {

/// The numbers that steer msd/exact. They decide speed, and no bound's validity depends on them. A
/// budget is work.
struct ExactTuning {
    /// The first attempt at a proof, which settles most instances with few clusters.
    struct Opening {
        /// Far-apart points to start with, which set most diameters.
        int far_witnesses = 8;
        /// And one for each cluster, up to these; the search adds what it needs.
        int most_cluster_witnesses = 24;
        /// With more clusters and outliers a quick proof is unlikely, so the projections' bound
        /// comes first.
        int few_clusters = 12;
        /// Each costs a sort of all points, and time at every node.
        int projection_lines = 8;
        /// For each cluster: a quick clustering to prune against.
        int first_moves = 20;
        /// Up to this size the heuristic's witnesses are taken over, which saves finding them one
        /// by one.
        engines::Threshold small_input{"adopted_witness_points", 100};
        /// About 0.2 s.
        double budget = 2e8;
        /// And time for some 30 extensions to all points.
        double budget_per_point = 3000.0;
        /// For each cluster, if that attempt failed.
        int second_moves = 100;
    };

    /// The start from the sum of radii.
    struct Radii {
        /// With fewer clusters or points, the local search does as well, and a proof may be near.
        engines::Threshold few_clusters{"clusters_without_radii", 12};
        engines::Threshold few_points{"points_without_radii", 1000};
        /// Likewise with a bound above this share of the cost.
        double weak_bound = 0.75;
        /// An area bound above this share shows an even spread, where the cover program does no
        /// better.
        double even_spread = 0.6;
        /// Its bound is of no use here, so its improvers get most of the work.
        const char* effort = "heuristic_effort=3";
        double share_of_time = 0.4;
        double most_seconds = 30;
        /// Separate groups end there at once.
        double gap = 0.03;
    };

    /// The workers after that.
    struct Turns {
        double first_budget = 5e8;
        /// A search that starts afresh should cost more than its earlier runs together.
        double restarted_growth = 3;
        /// One that keeps what it has learnt loses only the cases that it was in.
        double resumed_growth = 1.3;
        /// A turn's work for each move that the heuristic gets for each cluster.
        double work_per_move = 2e6;
        /// Keeps the count of moves in range.
        double most_moves = 1e9;
        /// At power 1 the cover program is tried only while the bound is below this share of the
        /// cost.
        double weak_bound = 0.9;
        /// After so many in a row, the program has given what it can.
        int most_idle_refinements = 10;
        /// A refinement that closes less than this share of the gap is idle.
        double least_refinement = 0.01;
        /// The share of the gap that a lower target tries to close. Small, since the search grows
        /// steeply.
        double first_stride = 0.1;
        /// Beyond this a search costs nearly as much as the proof.
        double longest_stride = 0.5;
        /// After a search that ended.
        double stride_growth = 1.3;
        /// The divisor after one that did not, whose work is lost.
        int stride_decay = 2;
        /// Charged for starting a search, so that many trivial ones use up a turn too.
        double work_per_search = 1e5;
    };

    /// The depth-first search.
    struct Search {
        /// A subtree goes to an idle thread at most this often, since that thread must rebuild the
        /// path.
        std::int64_t nodes_between_handovers = 200;
    };

    /// The search that splits at gaps.
    struct Gaps {
        /// With more, it has no hope, and its recursion gets deep.
        engines::Threshold most_clusters{"gap_clusters", 200};
        /// Listed at first for each set; enough for most.
        Index first_gaps = 32;
        /// The factor by which a list that is too short grows.
        Index gap_growth = 4;
        /// Buckets on the line for each gap asked for, so that most of those span three.
        Index buckets_per_gap = 16;
        /// A cell of so few points is measured whole, which is faster than to descend.
        Index batch_size = 32;
        /// From here on, a cell's bounds rule out next to nothing.
        Index many_dimensions = 8;
        /// Searches below the best cost, each of which gives a bound.
        int lower_targets = 6;
        /// The share of the gap that each of them tries to close.
        double stride = 0.4;
        /// Of the table of sets. The other searches go on when it is full.
        engines::Threshold most_bytes{"gap_table_bytes", 600'000'000};
        /// With so many clusters its first run gets as much work as the witness search's. That
        /// grows with their square, since the witness search slows far more with each.
        double even_clusters = 6;
        /// About 50 microseconds.
        double work_between_polls = 5e4;
        /// Estimates of nanoseconds: for a call of the metric, for a vertex in a graph search, for
        /// a point in a sort, and for one division of k between two sides.
        double work_per_call = 40;
        double work_per_vertex = 100;
        double work_per_sorted_point = 50;
        double work_per_division = 50;
    };

    /// The bound from the area that the points fill.
    struct Area {
        /// The area is measured in strips, which lose about half a strip at its rim.
        int strips_per_radius = 64;
        /// Cells of the tree that give their points, or their pivot. Caps the time at a second.
        engines::Threshold most_points{"area_cells", 50'000};
        /// The bound is flat around the best radius, so coarse steps lose little.
        double radius_ratio = 1.2;
        /// These span a factor of 1000, and smaller discs seldom touch.
        int most_radii = 38;
    };

    /// The linear program that covers some points by sets of any diameter.
    struct CoverProgram {
        /// Points to start with; fewer give a weak bound.
        Index least_rows = 128;
        /// Points that a refinement adds; few, so that the last prices stay useful.
        Index new_rows = 24;
        /// More at the start for many clusters, or most sets would be singletons.
        int rows_per_cluster = 8;
        /// A point in sets of this weight counts as covered, and is no use as a row.
        double nearly_covered = 0.9;
        /// About so many in each part of the tree are tried as new rows, which caps the time.
        int points_tried = 400;
        /// Of pricing, after which new rows gain more than new sets.
        int most_rounds = 300;
        /// Pricing ends when the bound is within this share of the program's value.
        double close_enough = 2e-3;
        /// The best prices' weight in every eighth round, which lets the program's catch up.
        double light_smoothing = 0.4;
        /// Their weight in the others, which damps the jumps of the program's.
        double smoothing = 0.8;
    };
};

inline constexpr ExactTuning::Opening opening_tuning{};
inline constexpr ExactTuning::Radii radii_tuning{};
inline constexpr ExactTuning::Turns turn_tuning{};
inline constexpr ExactTuning::Search tree_tuning{};
inline constexpr ExactTuning::Gaps gap_tuning{};
inline constexpr ExactTuning::Area area_tuning{};
inline constexpr ExactTuning::CoverProgram cover_tuning{};

}  // namespace circa::msd
