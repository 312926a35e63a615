/// msd/exact: a search that splits at gaps, and one on a few witnesses, whose optimum is a lower
/// bound and is optimal once it extends to all points. Parameter: heuristic_effort.
#include "common/cost_grid.hpp"
#include "common/domain.hpp"
#include "common/effort_clock.hpp"
#include "msd/exact/area_bound.hpp"
#include "msd/exact/cover_relaxation.hpp"
#include "msd/exact/gaps/gap_search.hpp"
#include "msd/exact/tree_search.hpp"
#include "msd/exact/tuning.hpp"
#include "msd/heuristics/search.hpp"
#include "msd/solvers.hpp"

namespace circa::msd {
namespace {

/// Alternates the searches with the heuristic and with other bounds, each on a growing budget.
class Prover {
public:
    Prover(const Landscape& landscape, Start start)
        : landscape_(landscape),
          context_(landscape.context),
          grid_(landscape.instance),
          witnesses_(landscape.instance),
          search_(landscape, std::move(start)) {
        if (GapSearch::applies_to(landscape.instance)) {
            gaps_.emplace(landscape);
        }
    }

    void run() {
        const ClusteringInstance& instance = landscape_.instance;
        split_at_gaps(opening_tuning.budget);
        if (done()) {
            return;
        }
        witnesses_.add(
            spread_points(instance.metric,
                          opening_tuning.far_witnesses +
                              std::min(instance.k, opening_tuning.most_cluster_witnesses),
                          context_),
            context_);
        // A quick proof is worth trying first only with few clusters.
        const bool hard = instance.k + instance.outliers > opening_tuning.few_clusters;
        if (hard) {
            project();
        }
        improve(opening_tuning.first_moves);
        if (!opening_tuning.small_input.is_passed_by(instance.size())) {
            witnesses_.add(search_.best().witnesses, context_);
        }
        prove(infinity, opening_tuning.budget + opening_tuning.budget_per_point * instance.size());
        if (!done()) {
            if (!hard) {
                project();
            }
            improve(opening_tuning.second_moves);
        }
        if (!done() && instance.power > 1) {
            raise(area_bound(landscape_));
        }
        tolerance_ = line_tolerance;
        common::EffortClock clock(common::EffortClock::effort_in(context_.arguments()),
                                  {.first = turn_tuning.first_length * opening_tuning.budget,
                                   .growth = turn_tuning.growth});
        for (; !done(); clock.next_turn()) {
            const double budget = clock.turn();
            split_at_gaps(budget);
            prove(infinity, budget);
            if (!relaxation_leads_) {
                climb(budget);
            }
            if (instance.power > 1 || bound_ < turn_tuning.weak_bound * context_.best_cost()) {
                relax(budget / opening_tuning.budget);
            }
            improve(
                std::min(clock.grant(budget) / turn_tuning.work_per_move, turn_tuning.most_moves));
        }
    }

private:
    /// Above the margin that a bound from a line leaves for rounding, and below the gap that counts
    /// as optimal.
    static constexpr double line_tolerance = 1e-7;

    bool done() const {
        return grid_.round_up(bound_) >= context_.best_cost() * (1 - tolerance_) ||
               context_.should_stop();
    }

    void raise(double bound) {
        bound_ = std::max(bound_, bound);
        context_.state_bound(std::min(grid_.round_up(bound_), context_.best_cost()));
    }

    void split_at_gaps(double budget) {
        if (gaps_ && gaps_->can_go_on() && !done()) {
            gaps_->run(budget * std::pow(gaps_->k() / gap_tuning.even_clusters, 2));
            raise(gaps_->bound());
            tolerance_ = gaps_->is_solved() ? line_tolerance : tolerance_;
        }
    }

    void project() {
        projections_ =
            Projections(landscape_, witnesses_.points().first(std::min(
                                        witnesses_.size(), opening_tuning.projection_lines)));
        raise(projections_.bound());
    }

    void improve(double moves) {
        if (!done()) {
            search_.run_round(static_cast<std::int64_t>(moves), Random(context_.seed(), ++rounds_));
        }
    }

    SearchOutcome prove(double target, double budget) {
        const SearchOutcome outcome =
            done() ? SearchOutcome{}
                   : search_below(landscape_, projections_, witnesses_, target, budget);
        raise(outcome.bound);
        return outcome;
    }

    /// A depth-first search proves nothing until it ends, so it is also run against lower targets.
    void climb(double budget) {
        while (budget > 0 && !done()) {
            const SearchOutcome outcome =
                prove(bound_ + stride_ * (context_.best_cost() - bound_), budget);
            stride_ = outcome.bound > 0 ? std::min(turn_tuning.longest_stride,
                                                   stride_ * turn_tuning.stride_growth)
                                        : stride_ / turn_tuning.stride_decay;
            budget -= outcome.work + turn_tuning.work_per_search;
            if (outcome.bound == 0) {
                break;
            }
        }
    }

    /// Goes on only while the cover program gives the best bound, and that still rises.
    void relax(double rounds) {
        relaxation_leads_ = false;
        for (int round = 0;
             round < rounds && idle_relaxations_ < turn_tuning.most_idle_refinements &&
             relaxation_.can_refine() && !done();
             ++round) {
            const double before = bound_;
            relaxation_.refine(context_.best_cost(), [&](double bound) { raise(bound); });
            idle_relaxations_ =
                bound_ - before > turn_tuning.least_refinement * (context_.best_cost() - before)
                    ? 0
                    : idle_relaxations_ + 1;
            relaxation_leads_ = idle_relaxations_ == 0;
        }
    }

    const Landscape& landscape_;
    const Context& context_;
    common::CostGrid grid_;
    Witnesses witnesses_;
    Projections projections_;
    std::optional<GapSearch> gaps_;
    LocalSearch search_;
    double bound_ = 0;
    /// Narrow at first, so that runs on easy instances agree on the objective.
    double tolerance_ = 2 * common::CostGrid::tolerance;
    /// The share of the gap that the next lower target tries to close.
    double stride_ = turn_tuning.first_stride;
    CoverRelaxation relaxation_{landscape_};
    int idle_relaxations_ = 0;
    bool relaxation_leads_ = false;
    std::uint64_t rounds_ = 0;
};

void prove_optimum(const ClusteringInstance& instance, Context& context) {
    std::optional<Start> start = submit_start(symmetric_instance(instance), context);
    if (!start) {
        return;
    }
    context.state_bound(0);
    if (!context.should_stop()) {
        const Landscape landscape(instance, context);
        Prover(landscape, std::move(*start)).run();
    }
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = Problem::msd,
        .summary =
            "Proves the optimum by two searches in turn; has a solution and a bound at all times",
        .source =
            "Splitting at gaps, and branch and bound on witness points that are added as needed",
        .guarantee = "Optimal if it finishes, and a proved lower bound if not, on any distances",
        .requirements = "None",
        .practical_size =
            "Proofs on a million points for k up to about 10, and on thousands up to about 25. "
            "With --power 2, 5,000 points and k = 15 leave a gap of about 2%",
        .options = common::cost_options,
        .parameters = {common::EffortClock::parameter()},
        .solve = prove_optimum};
}

}  // namespace circa::msd
