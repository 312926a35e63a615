#pragma once

#include "search/threshold.hpp"

#include <circa/basics.hpp>

#include <cstdint>

namespace circa::msr {

/// The numbers that steer msr/local-search, and the same search within msr/exact. They trade time
/// against the cost of the cover. Temperatures are shares of the cost of an average ball.
struct HeuristicTuning {
    /// The runs of annealing.
    struct Search {
        /// For each ball of a first cover: enough to rank the starts.
        std::int64_t seed_moves = 100;
        /// Cool, since a first cover should come quickly.
        double seed_temperature = 0.02;
        /// In a round, one chain searches near the best cover.
        double warm_temperature = 0.1;
        /// The other may change its outline.
        double hot_temperature = 0.4;
        /// Keeps the outline of a rounded cover.
        double polish_temperature = 0.015;
        /// The first temperature of a run over its last.
        int cooling = 20;
        /// Each costs a search of the graph.
        engines::Threshold most_first_balls_on_graph{"first_balls_on_graph", 1000};
        /// Beyond these, singletons aside, moves are slow, and a cover is improved neighbourhood by
        /// neighbourhood.
        Index most_balls_at_once = 40;
        /// For each ball: enough to settle a neighbourhood, before the borders are drawn anew.
        std::int64_t moves_per_pass = 500;
        /// Between warm and cool, since a neighbourhood's run is short.
        double neighbourhood_hottest = 0.05;
        /// Cold enough to end near a local optimum.
        double neighbourhood_coldest = 0.005;
        /// Small enough for quick moves, with some balls away from the border.
        Index clusters_per_neighbourhood = 16;
        /// Later passes draw up to this many times the clusters and the temperature, since small
        /// cool neighbourhoods cannot move balls between areas.
        double widest_pass = 2;
    };

    /// The sample of points that a chain anneals on.
    struct Witnesses {
        /// In vertices. On a larger graph each witness costs a long search and a row of memory.
        engines::Threshold large_graph{"searched_vertices", 5000};
        /// So few are taken there.
        int large_graph_sample = 32;
        /// Where balls tend to be of like size, each needs some on its rim.
        int sample_per_ball = 30;
        /// Fewer would miss whole groups.
        int least_sample = 200;
        /// A move's time grows with the sample.
        engines::Threshold largest_sample{"sampled_points", 1000};
        /// At power 1 without an opening cost, a few outer points decide the cover.
        int plain_sample = 100;
        /// Missed points to add at a time.
        int new_witnesses = 16;
        /// And so many more for each ball, since each may miss some.
        int new_witnesses_per_ball = 2;
        /// Parts of a run, between which the missed points are added.
        int stages = 8;
        /// Added ones are forgotten only when they exceed the likely need by this many.
        int spare_witnesses = 500;
    };

    /// The mix of moves. A draw below 1 picks the first move whose limit is above it, or else a new
    /// ball anywhere.
    struct Moves {
        /// Most moves shift a ball, which is the likeliest to be accepted.
        double shift_limit = 0.75;
        double rescale_limit = 0.85;
        /// The moves from here on change the number of balls, and seldom pass.
        double split_limit = 0.92;
        double merge_limit = 0.95;
        double remove_limit = 0.96;
        /// Of a radius. Most are far smaller, since large ones seldom pass.
        double largest_rescaling = 0.4;
        /// A ball that is split keeps at least this share of its radius, and so most of its points.
        double least_kept_radius = 0.5;
        /// The new ball at its rim has at most this share.
        double largest_new_radius = 0.8;
        /// A kick removes neighbours, but this often any ball, so that balls can move between
        /// areas.
        double far_removal_chance = 0.3;
        /// Between changes of the temperature and checks for a stop; also the length of a kick. A
        /// long run on a whole cover has longer ones, since most kicks gain only once they settle.
        std::int64_t fewest_moves_per_step = 32;
        std::int64_t most_moves_per_step = 100;
        /// Steps lengthen once a run has more than these.
        std::int64_t enough_steps = 40;
        /// The share of the steps that are kicks, since small moves seldom change the outline.
        double kick_chance = 0.4;
        /// The balls of a kick settle at this share of the temperature, so that it is judged at its
        /// best.
        double kick_cooling = 0.3;
    };

    /// The first cover, around far-apart points.
    struct Spread {
        /// Of moving points and centres in turn, which soon stops paying.
        int most_rounds = 3;
        /// Centres tried for each cluster in such a round.
        int tries_on_sample = 8;
        /// Cells of like width, so that thin tails and stray points are in the sample.
        Index sample_size = 3000;
        /// Centres tried for each cluster of all points. On a graph a try costs two searches.
        int last_tries_on_graph = 4;
        /// The same elsewhere, where it costs a pass over the cluster.
        int last_tries = 64;
    };
};

inline constexpr HeuristicTuning::Search search_tuning{};
inline constexpr HeuristicTuning::Witnesses witness_tuning{};
inline constexpr HeuristicTuning::Moves move_tuning{};
inline constexpr HeuristicTuning::Spread spread_tuning{};

}  // namespace circa::msr
