/// msd/exact: a search that splits at gaps, and one on a few witnesses, whose optimum is a lower
/// bound and is optimal once it extends to all points. Parameter: heuristic_effort.
#include "geometry/domain.hpp"
#include "msd/exact/area_bound.hpp"
#include "msd/exact/cover_relaxation.hpp"
#include "msd/exact/gaps/gap_search.hpp"
#include "msd/exact/radii_start.hpp"
#include "msd/exact/tree_search.hpp"
#include "msd/exact/tuning.hpp"
#include "msd/heuristics/search.hpp"
#include "msd/solvers.hpp"
#include "search/cost_grid.hpp"
#include "search/portfolio.hpp"
#include "search/shared_values.hpp"

namespace circa::msd {
namespace {

/// A first attempt at a proof, and then the searches, the cover program and the heuristic as
/// workers.
class Prover {
public:
    Prover(const SearchData& data, Start start)
        : data_(data),
          context_(data.context),
          grid_(data.instance),
          witnesses_(data.instance),
          search_(data, std::move(start)) {
        if (GapSearch::applies_to(data.instance)) {
            gaps_.emplace(data);
        }
    }

    /// The context of the data stops once `ended` is set.
    void run(std::atomic<bool>& ended) {
        const ClusteringInstance& instance = data_.instance;
        split_at_gaps(opening_tuning.budget *
                      std::pow((instance.k + instance.outliers) / gap_tuning.even_clusters, 2));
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
            bound_by_geometry();
        }

        improve(opening_tuning.first_moves);
        if (!opening_tuning.small_input.is_passed_by(instance.size())) {
            witnesses_.add(search_.best().witnesses, context_);
        }
        prove(infinity, opening_tuning.budget + opening_tuning.budget_per_point * instance.size());
        if (!done()) {
            if (!hard) {
                bound_by_geometry();
            }
            improve(opening_tuning.second_moves);
        }
        start_from_radii();
        tolerance_ = line_tolerance;
        engines::run_portfolio(workers(),
                               {[&] { return done() ? 0 : context_.best_cost() - bound_; },
                                [&] { return context_.should_stop(); }, context_.seed(), &ended});
    }

private:
    /// Above the margin that a bound from a line leaves for rounding, and below the gap that counts
    /// as optimal.
    static constexpr double line_tolerance = 1e-7;

    /// A worker that cannot pause, and so sets its own budgets. Each is `growth` times the last.
    /// `search` returns its own bound.
    engines::Worker restarting(const std::function<double(double budget)>& search, double first,
                               double growth, const std::function<bool()>& can_go_on) {
        const auto reached = std::make_shared<std::atomic<double>>(bound_.load());
        return {
            .run =
                [search, reached, growth, budget = first](const engines::Turn& /*turn*/) mutable {
                    *reached = search(std::exchange(budget, growth * budget));
                },
            .width = [can_go_on] { return int{can_go_on()}; },
            .progress = [reached] { return reached->load(); },
            .spreads = [] { return true; }};
    }

    std::vector<engines::Worker> workers() {
        const double first = turn_tuning.first_budget;
        engines::Worker gaps =
            restarting([&](double budget) { return split_at_gaps(budget); }, first,
                       turn_tuning.resumed_growth, [&] { return gaps_go_on_.load(); });
        const engines::Worker witnesses =
            restarting([&](double budget) { return search_witnesses(budget); }, first,
                       turn_tuning.restarted_growth, [] { return true; });
        engines::Worker cover = restarting([&](double /*budget*/) { return relax(); }, 0, 1,
                                           [&] { return may_relax(); });
        cover.spreads = [] { return false; };
        engines::Worker improver = restarting(
            [&](double budget) {
                improve(std::min(budget / turn_tuning.work_per_move, turn_tuning.most_moves));
                engines::count_work(budget);
                return -context_.best_cost();
            },
            first, turn_tuning.restarted_growth, [] { return true; });
        improver.progress = [&] { return -context_.best_cost(); };
        improver.effort = engines::effort_in(context_.arguments());
        improver.spreads = [] { return false; };
        return {gaps, witnesses, cover, improver};
    }

    bool done() const {
        return grid_.round_up(bound_) >= context_.best_cost() * (1 - tolerance_) ||
               context_.should_stop();
    }

    void raise(double bound) {
        engines::raise_to(bound_, bound);
        context_.state_bound(std::min(grid_.round_up(bound_), context_.best_cost()));
    }

    /// Returns its bound.
    double split_at_gaps(double budget) {
        if (!gaps_ || done()) {
            return 0;
        }
        gaps_->run(budget);
        raise(gaps_->bound());
        gaps_go_on_ = gaps_->can_go_on();
        if (gaps_->is_solved()) {
            tolerance_ = line_tolerance;
        }
        return gaps_->bound();
    }

    /// Only where the cover program leaves a wide gap, since it takes long.
    void start_from_radii() {
        if (done() || !suits_radii(data_.instance)) {
            return;
        }
        if (bound_ < radii_tuning.even_spread * context_.best_cost()) {
            relax();
        }
        if (bound_ < radii_tuning.weak_bound * context_.best_cost()) {
            search_.adopt(clusters_of_radii(data_).value_or(Found()));
        }
    }

    void bound_by_geometry() {
        projections_ = Projections(data_, witnesses_.points().first(std::min(
                                              witnesses_.size(), opening_tuning.projection_lines)));
        raise(projections_.bound());
        if (data_.instance.power > 1 && !done()) {
            raise(area_bound(data_));
        }
    }

    void improve(double moves) {
        if (!done()) {
            search_.run_round(static_cast<std::int64_t>(moves), Random(context_.seed(), ++rounds_));
        }
    }

    SearchOutcome prove(double target, double budget) {
        const SearchOutcome outcome =
            done() ? SearchOutcome{}
                   : search_below(data_, projections_, witnesses_, target, budget);
        engines::count_work(outcome.work);
        raise(outcome.bound);
        return outcome;
    }

    /// A depth-first search proves nothing until it ends, so it is also run against lower targets.
    /// Returns the bound.
    double search_witnesses(double budget) {
        prove(infinity, budget);
        double reached = 0;
        while (budget > 0 && !done() && !relaxation_leads_) {
            const SearchOutcome outcome =
                prove(bound_ + stride_ * (context_.best_cost() - bound_), budget);
            stride_ = outcome.bound > 0 ? std::min(turn_tuning.longest_stride,
                                                   stride_ * turn_tuning.stride_growth)
                                        : stride_ / turn_tuning.stride_decay;
            budget -= outcome.work + turn_tuning.work_per_search;
            reached = std::max(reached, outcome.bound);
            if (outcome.bound == 0) {
                break;
            }
        }
        return reached;
    }

    /// Only while the cover program gives the best bound, and that still rises.
    bool may_relax() const {
        return relaxation_goes_on_ &&
               (data_.instance.power > 1 || bound_ < turn_tuning.weak_bound * context_.best_cost());
    }

    /// Returns its bound.
    double relax() {
        const double before = bound_;
        double reached = 0;
        relaxation_.refine(context_.best_cost(), [&](double bound) {
            reached = std::max(reached, bound);
            raise(bound);
        });
        relaxation_leads_ =
            reached - before > turn_tuning.least_refinement * (context_.best_cost() - before);
        idle_relaxations_ = relaxation_leads_ ? 0 : idle_relaxations_ + 1;
        relaxation_goes_on_ =
            idle_relaxations_ < turn_tuning.most_idle_refinements && relaxation_.can_refine();
        relaxation_leads_ = relaxation_leads_ && may_relax();
        return reached;
    }

    const SearchData& data_;
    const Context& context_;
    engines::CostGrid grid_;
    Witnesses witnesses_;
    Projections projections_;
    std::optional<GapSearch> gaps_;
    LocalSearch search_;
    std::atomic<double> bound_ = 0;
    /// Narrow at first, so that runs on easy instances agree on the objective.
    std::atomic<double> tolerance_ = 2 * engines::CostGrid::tolerance;
    /// The share of the gap that the next lower target tries to close.
    double stride_ = turn_tuning.first_stride;
    CoverRelaxation relaxation_{data_};
    int idle_relaxations_ = 0;
    std::atomic<bool> relaxation_leads_ = false;
    std::atomic<bool> relaxation_goes_on_ = true;
    std::atomic<bool> gaps_go_on_ = false;
    std::uint64_t rounds_ = 0;
};

void prove_optimum(const ClusteringInstance& instance, Context& context) {
    std::optional<Start> start = submit_start(symmetric_instance(instance), context);
    if (!start) {
        return;
    }
    context.state_bound(0);
    if (!context.should_stop()) {
        std::atomic<bool> ended = false;
        const SearchData data(instance, context.until(ended));
        Prover(data, std::move(*start)).run(ended);
    }
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = Problem::msd,
        .summary = "Proves the optimum by two searches; has a solution and a bound at all times",
        .source =
            "Splitting at gaps, and branch and bound on witness points that are added as needed",
        .guarantee = "Optimal if it finishes, and a proved lower bound if not, on any distances",
        .requirements = "None",
        .practical_size =
            "Proofs on a million points for k up to about 10, and on thousands up to about 25. "
            "With --power 2, 5,000 points and k = 15 leave a gap of about 2%",
        .options = engines::cost_options,
        .parameters = {engines::effort_parameter()},
        .solve = prove_optimum};
}

}  // namespace circa::msd
