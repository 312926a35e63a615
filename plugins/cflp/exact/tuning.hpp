#pragma once

#include "capacitated/site_branching.hpp"
#include "search/threshold.hpp"

#include <circa/basics.hpp>

namespace circa::cflp {

/// The numbers that steer cflp/exact. They decide speed, and no bound's validity depends on them.
struct Tuning {
    /// With more pairs, a plan without splits is a faster start than a flow, and as good.
    static constexpr engines::Threshold pairs_for_whole_start{"whole_start_pairs", 2'000'000};
    /// The share of the time that it may take.
    static constexpr double whole_start_share = 0.3;
    /// But at least a second for so many pairs: time for its first plan even on a slow machine. A
    /// flow would take many times as long.
    static constexpr double pairs_per_start_second = 4e7;
    /// The relaxation gets this many times the work of the flows that round it.
    static constexpr double work_per_flow_work = 5;
    /// A rounding blurs a site's share s by up to this times s (1 - s).
    static constexpr double share_noise = 0.8;

    struct Root {
        static constexpr int steps_per_round = 50;  ///< Enough to tell progress from noise.
        static constexpr int most_rounds = 80;
        static constexpr double step_size = 0.1;  ///< Long, since the first prices are far off.
        static constexpr int patience = 10;       ///< High, since every node inherits these prices.
        /// The ascent ends when its steps are this short, and a round closes this share of the gap.
        static constexpr double settled_step_size = 0.005;
        static constexpr double stall = 0.005;
        /// The tree's model holds each client's arcs up to so many of the best plan's sites.
        static constexpr int sites_to_reach = 4;
    };

    struct Nodes {
        static constexpr int steps_per_round = 15;
        static constexpr int steps_for_cardinality = 45;  ///< A new one's price comes slowly.
        static constexpr engines::capacitated::SiteBrancher::Settings sites{
            .most_rounds = 8,
            .rounds_to_close = 6,
            .open_first_share = 0.5,
            .prefers_large_sites = false};
        static constexpr double step_size = 0.1;
        static constexpr int patience = 3;  ///< Low, since a node has few steps.
        /// A tree that has closed less than that share of the root's gap after this much work for
        /// each two threads, about two seconds, is far from a proof.
        static constexpr engines::Threshold trial_work{"work_before_counts", 3'000'000'000};
        static constexpr double least_closed = 0.45;
    };

    /// The search for plans, which sets the sites of a neighbourhood free and keeps the others.
    struct Neighbourhoods {
        static constexpr double first_size = 20;  ///< In sites.
        /// Neighbourhoods grow while their searches end within this many nodes, and shrink if not.
        static constexpr int most_nodes = 60;
        static constexpr double growth = 1.1;
        /// A closed site joins with the chance of its share at the root, plus this.
        static constexpr double base_chance = 0.15;
        /// Likewise a closed plant. Plants have no neighbours, so an open one joins by chance too.
        static constexpr double base_plant_chance = 0.02;
        static constexpr double open_plant_chance = 0.4;
        static constexpr double effort = 0.9;     ///< A better plan also rules out more sites.
        static constexpr double waits_for = 2e7;  ///< Most small instances are proved by then.
    };
};

}  // namespace circa::cflp
