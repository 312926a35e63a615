#pragma once

#include "search/threshold.hpp"

#include <circa/basics.hpp>

#include <cstddef>
#include <cstdint>

namespace circa::ucflp {

/// The numbers that steer ucflp/local-search, and the same heuristics within ucflp/exact. They
/// trade time against the cost of the plan.
struct HeuristicTuning {
    /// The first plan.
    struct Start {
        /// Arcs for each client: two rings of sites around it in the plane.
        engines::Threshold choices{"first_choices", 16};
        /// Loads are then within a percent or so of the capacities.
        int most_price_steps = 80;
        /// Of the mean detour, so that few clients change sites at first.
        double first_step = 0.1;
        /// Of the mean detour. With longer ones, the prices of an area with too little room run
        /// away.
        double longest_step = 1;
        /// Of a step that keeps its direction; the usual value of Rprop.
        double acceleration = 1.2;
        /// Of a step that turns; likewise.
        double braking = 0.5;
        /// Rounds of moves towards sites that lack load, in which the lack may fail to shrink.
        int most_idle_fillings = 3;
    };

    /// The search on shortlists of sites.
    struct Shortlists {
        /// The share of the cost that makes another round worthwhile, when the relaxation of the
        /// whole instance will soon take over.
        double quick_saving = 0.005;
        /// The same when it will not.
        double patient_saving = 0.0005;
        /// Room to grow for a plan with one or two open sites.
        engines::Threshold fewest_sites{"shortlist_spare_sites", 48};
        /// For each open site: itself, its replacements, and two at random.
        Index sites_for_moves = 6;
        /// For each open site. The relaxation can weigh more of them than the moves.
        Index sites_for_relaxation = 10;
        /// By the arcs of a client: about as many as border on a site in the plane.
        std::int64_t open_sites_reached = 6;
        /// So that the checks for a stop are not far apart.
        engines::Threshold most_arcs{"shortlist_arcs", 8'000'000};
        /// Sweeps without a saving to sit out, where no other shortlist will follow.
        int last_patience = 3;
        /// The share of the cost that counts as a saving there.
        double last_saving = 0.0005;
        /// The relaxation's work over the neighbourhood search's; the next shortlist brings new
        /// sites.
        int root_to_search_work = 2;
        /// For each open site, since the best by a sample is seldom the true best.
        Index replacements = 3;
        /// Costs read to find them: a few hundredths of a second.
        Index sampled_pairs = 20'000'000;
        /// Clients for each open site; fewer say too little of where its demand lies.
        Index fewest_samples = 8;
        /// A shortlist must be this many times smaller than all sites, or it saves no time.
        Index least_reduction = 3;
        /// Open sites that a new one may replace. A third is hardly ever the one.
        std::size_t most_rivals = 2;
    };

    /// Rounding, and the descent under overload penalties. A pair of values is the range of a
    /// random draw, so that repeated roundings differ.
    struct Repair {
        /// A site with a larger share opens for sure. A thrifty rounding is sure of few.
        double least_thrifty_sure = 0.5;
        double most_thrifty_sure = 0.95;
        /// The other kind is sure of many.
        double least_sure = 0.35;
        double most_sure = 0.6;
        /// Blurs a site's share s by up to this times s (1 - s), so most where it is in doubt.
        double share_noise = 0.8;
        /// A unit of room costs this less the site's share. Above 1, so that none is free.
        double room_price = 1.5;
        /// The most room to open beyond the demand, as a share of it: next to none.
        double thrifty_spare_room = 0.005;
        /// The same otherwise: enough to pack easily.
        double spare_room = 0.03;
        /// A client without an arc of this share is placed greedily.
        double least_arc_share = 0.3;
        /// The first penalty, in what it costs to move a unit of demand: near the break-even.
        double least_penalty = 0.3;
        double most_penalty = 1.5;
        /// The same for a plan from nothing, which should fit at once.
        double strict_penalty = 1e3;
        /// The same for a polish: more shakes up too little, and less loses too much of the plan.
        double least_polish_penalty = 0.6;
        double most_polish_penalty = 1.3;
        /// Thrifty rounds of a polish: enough to pass an overload along a chain of sites.
        int polish_rounds = 40;
        /// Rounds in which sites may open. By their end a penalty outweighs any cost.
        int opening_rounds = 120;
        /// After so many of those, all penalties rise, and not only those of overloaded sites.
        int local_rounds = 20;
        /// By this factor in each round.
        double general_growth = 1.15;
        /// The most that an overloaded site's penalty rises in a round, once sites may open.
        double fast_growth = 0.7;
        /// The same in a thrifty round, which gives a tight packing time to appear.
        double slow_growth = 0.15;
        /// The most by which a broken side row's penalty grows in a round.
        double row_growth = 0.4;
        /// The same on a large model, where each such round is a pass over all clients.
        double large_row_growth = 2;
        /// By then its penalty outweighs any cost, and the repair has failed.
        int most_row_rounds = 80;
        /// A row's first penalty is up to this times its price,
        double most_row_markup = 1.5;
        /// plus this share of what changing it usually costs.
        double least_row_rate = 0.05;
        /// No site is closed unless so many rounds are left to settle the plan again.
        int rounds_after_closing = 8;
        /// Rounds between checks of the cost against the limit, which take a pass over the plan.
        int rounds_per_recount = 8;
        /// Sites that a client tries; farther ones seldom gain.
        Index most_open_tried = 8;
        /// Clients of a site that it tries to swap with, which caps the time at large sites.
        std::size_t most_partners = 100;
    };

    /// The packing of given sites. Costs are in detours: what a client's second choice costs more,
    /// on average.
    struct Annealing {
        /// A client may always move to these.
        Index nearest_sites = 5;
        /// And along any arc with this share in the relaxation.
        double used_share = 0.01;
        /// Those are drawn more often, since good packings mostly use them.
        int used_arc_weight = 3;
        /// For an overload of one average client: high, so that the search starts near a fit.
        double first_penalty = 8.0;
        /// The first temperature, at which a usual detour passes now and then.
        double hottest = 0.6;
        /// The last one over the first. Still warm, since the last overloads need moves uphill.
        double cooling = 0.25;
        /// In temperatures. Such a rise passes once in 3000 tries, so no exchange is sought.
        int hopeless_rise = 8;
        /// A partner may cost this much too much, since a second one can win it back.
        int partner_slack = 2;
        /// All pairs of them are tried.
        std::size_t most_partners = 16;
        /// In a round, so that loads can answer before the penalties change.
        int tries_per_client = 4;
        /// The most that a penalty rises in a round.
        double fastest_pace = 0.2;
        /// Otherwise this over the rounds, since a short run needs faster penalties.
        double total_pace = 60.0;
        /// A penalty sinks at this share of that pace while its site fits, so most sites fit.
        double relief = 0.1;
        /// The sinking fades, to nothing at this progress, so that the run ends on a fit.
        double relief_end = 1.05;
    };

    /// Deciding the sites a few at a time.
    struct Dive {
        /// A batch is one in so many of the sites in doubt: few enough for the prices to follow.
        std::size_t batches = 10;
        /// Short steps, since the prices are good already.
        double step_size = 0.02;
        /// Failed steps before they shorten. Low, since an ascent has few steps.
        int patience = 3;
        /// For the prices to adapt after each batch of sites.
        int steps = 40;
        /// More at the end, since the packing starts from these averages.
        int last_steps = 60;
        /// A site or arc with less counts as unused.
        double least_share = 0.05;
        /// A used site with less is in doubt.
        double doubtful_share = 0.95;
        /// A site with more is opened at once.
        double sure_share = 0.99;
        /// Shares are ranked times a draw from this to 1, so that dives differ.
        double least_noise = 0.7;
        /// Of the repair, if annealing found no fit. Many, since the sites are worth keeping.
        int penalty_rounds = 600;
    };

    /// Which clients and sites a step of the neighbourhood search sets free.
    struct Neighbourhoods {
        /// Closed sites on offer, so that even a small area has a choice.
        int extra_closed_sites = 2;
        /// And so many more for each open one.
        int closed_per_open_site = 2;
        /// A packing step picks from an area with this to `most_area` times as many clients.
        double least_area = 1.5;
        int most_area = 4;
        /// Regrets are ranked times a draw from this to 1, so that any client gets a turn.
        double least_regret_noise = 0.1;
        /// Clients that reach no new site before an area counts as cut off.
        int most_misses = 10;
        /// So that a site which is nearly as good as a client's own gets an offer too.
        double price_markup = 1.05;
        /// Added to the root of a site's share, so that one which the relaxation left shut has a
        /// chance.
        double base_liking = 0.3;
        /// About so many of the plants in use may close, and as many others open. More slow each
        /// step.
        double free_plants = 2;
        /// Closed sites are ranked times a draw from this to 1, so that steps differ.
        double least_site_noise = 0.4;
        /// For each client, which keeps the branch and bound quick.
        std::size_t most_arcs = 16;
        /// Those are sought among a client's cheapest, which caps the time on a dense model.
        engines::Threshold arcs_scanned{"scanned_arcs", 300};
    };

    /// The steps of the neighbourhood search.
    struct Improvement {
        /// In clients, for both kinds of neighbourhood: about what a first step can solve.
        double first_size = 30;
        /// What ucflp/local-search spends at an effort of 1: about 2 ms.
        double work_per_client = 2e6;
        /// Steps in lockstep depend on the input alone, so that the outcome does not depend on the
        /// threads. With more, their neighbourhoods would often overlap.
        Index fewest_steps_at_once = 6;
        Index clients_per_step = 1000;
        /// The most work of a step, about 15 ms; more steps gain more than longer ones.
        double long_step = 1.5e7;
        /// Up to this many clients all steps are long. Beyond, they start shorter by the square of
        /// the excess.
        int long_step_clients = 500;
        /// Added for each client of an average site, so that a step can replace one.
        double work_per_site_client = 1e5;
        /// Steps lengthen by this share of the work so far for each client, as easy gains run out.
        double step_growth = 0.2;
        /// Of a step's branch and bound. A neighbourhood that needs more is too large.
        int most_nodes = 100;
        /// Of the volume algorithm, to adapt the root's prices to the neighbourhood.
        int first_node_steps = 25;
        /// The same for the other nodes, whose parents' prices are close.
        int node_steps = 12;
        /// Of the neighbourhoods, after a step that finished.
        double size_growth = 1.03;
        /// After one that did not. The two balance when about 5 in 8 finish.
        double size_decay = 0.95;
        /// In clients; fewer leave nothing to choose.
        double least_size = 4.0;
        /// A step's size is drawn from this to `most_size_factor` times the current one.
        double least_size_factor = 0.7;
        double most_size_factor = 1.3;
        /// Past work and successes fade by this in each step, so that about 200 steps count.
        double memory = 0.995;
        /// Successes credited to steps on sites, against 1 for packing, since they can gain more.
        int sites_head_start = 2;
        /// Steps in a sweep, even on a tiny model.
        int least_sweep = 10;
        /// How often a sweep reaches each client, on average.
        int visits_per_sweep = 2;
        /// Sweeps without progress before a restart, in an episode that trails the best plan.
        int trailing_patience = 1;
        /// The same in the episode that has the best plan, which deserves more.
        double patience = 1.5;
        /// With more open sites than a few neighbourhoods hold, this share of the steps on sites
        /// trade them.
        engines::Threshold sites_without_market{"untraded_sites", 40};
        double trading_chance = 0.8;
        /// Of a site's price, for each change that waits for a partner. A few then wait.
        double rise_per_offer = 0.02;
        /// After an idle sweep, this share of the steps on sites must close one.
        double forcing_chance = 0.5;
        /// The share of the gap by which those may worsen the plan, to leave a local optimum.
        double forced_allowance = 0.2;
        /// The same for a restart, whose episode has time to win it back.
        double restart_allowance = 0.5;
        /// In clients. The annealing could not pack more in the time.
        engines::Threshold largest_restart{"restart_clients", 400};
        /// A restart takes from this share to all of that, since the best size is unknown.
        double least_restart_share = 0.2;
        /// The work so far over a restart's, so that early ones are cheap.
        int work_to_restart = 20;
        /// A restart opens from this to `most_spare_room` times the room that the plan has to
        /// spare.
        double least_spare_room = 0.3;
        double most_spare_room = 1.1;
        /// Fewer leave the penalties no time to work.
        double fewest_annealing_rounds = 50.0;
        /// Beyond these, other sites are a better use of the time.
        double most_annealing_rounds = 2500.0;
    };
};

inline constexpr HeuristicTuning::Start start_tuning{};
inline constexpr HeuristicTuning::Shortlists shortlist_tuning{};
inline constexpr HeuristicTuning::Repair repair_tuning{};
inline constexpr HeuristicTuning::Annealing annealing_tuning{};
inline constexpr HeuristicTuning::Dive dive_tuning{};
inline constexpr HeuristicTuning::Neighbourhoods neighbourhood_tuning{};
inline constexpr HeuristicTuning::Improvement improvement_tuning{};

}  // namespace circa::ucflp
