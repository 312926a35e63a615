#include "uncapacitated/part_solver.hpp"

#include "linear/cut_search.hpp"
#include "uncapacitated/dive.hpp"
#include "uncapacitated/levels.hpp"
#include "uncapacitated/swap_search.hpp"
#include "uncapacitated/tree.hpp"

namespace circa::engines::uncapacitated {
namespace {

struct PartSolverTuning {
    /// The prices are good already, so the steps are short.
    static constexpr double step_size = 0.02;
    static constexpr int patience = 10;
    static constexpr int steps = 200;
    static constexpr int dives = 2;  ///< Before the prices decide any column.
    /// Of the part's cost: above the errors of the sums that judge a solution.
    static constexpr double least_tolerance = 1e-9;
    /// Of the work. The cuts end soon, or not at all.
    static constexpr double share_of_cuts = 0.15;
    /// Likewise for the rounds of annealing, which end sooner on a small part.
    static constexpr double share_of_improver = 0.2;
    static constexpr int most_improvements = 20;
    static constexpr Index annealing_sweeps = 100;
};

class PartSolver {
public:
    PartSolver(const Model& model, const PartRequest& request, const ShouldStop& should_stop)
        : model_(model),
          request_(request),
          all_(no_decisions(model)),
          relaxation_(model, all_),
          random_(request.seed),
          should_stop_(work_slice(request.most_work, should_stop)) {}

    PartResult run() {
        using Tuning = PartSolverTuning;
        result_.bound = relaxation_.prove(request_.prices);
        consider(request_.start);
        for (int dives = 0; dives < Tuning::dives && is_open(); ++dives) {
            consider(dive(model_, all_, request_.prices, result_.cost, random_, should_stop_));
        }
        Volume volume =
            relaxation_.ascent({request_.prices, {}, Tuning::step_size, Tuning::patience});
        volume.ascend(is_open() ? Tuning::steps : 0, aim_for(result_.cost), should_stop_);
        result_.bound = relaxation_.prove(volume.prices());
        for (Index column = 0; column < model_.column_count(); ++column) {
            result_.if_taken.push_back(result_.bound + relaxation_.rise_if_taken(column));
            result_.if_dropped.push_back(result_.bound + relaxation_.rise_if_dropped(column));
        }
        if (is_open()) {
            const Reduction less = undecided();
            cut(less);
            improve(less);
            branch(less, volume);
        }
        return std::move(result_);
    }

private:
    double cutoff() const {
        return result_.cost - std::max(request_.tolerance,
                                       PartSolverTuning::least_tolerance * std::abs(result_.cost));
    }
    bool is_open() const { return result_.bound < cutoff() && !should_stop_(); }

    /// Returns their cost, and descends from there.
    double consider(std::span<const Index> columns) {
        SwapState state(model_, all_.least, all_.most, columns);
        const double cost = state.cost();
        keep_if_better(state);
        descend(state, should_stop_);
        keep_if_better(state);
        return cost;
    }

    void keep_if_better(const SwapState& state) {
        if (state.cost() < result_.cost) {
            result_.cost = state.cost();
            result_.open = state.open();
        }
    }

    Reduction undecided() const {
        const double room = cutoff() - result_.bound;
        Decisions decisions = all_;
        relaxation_.fix_by_reduced_cost(room, decisions);
        return reduce(model_, decisions, relaxation_.ceilings(room));
    }

    /// On this thread alone, since the other parts keep the others busy.
    void run_alone(const Worker& worker, const ShouldStop& should_stop) {
        while (worker.width() > 0 && worker.progress() < cutoff() && !should_stop()) {
            worker.run({.budget = 0, .seed = random_.bits(), .should_stop = should_stop});
        }
        result_.bound = std::max(result_.bound, std::min(worker.progress(), cutoff()));
    }

    void cut(const Reduction& less) {
        const std::vector<double> prices = less.of_rows(relaxation_.prices());
        CutSearch cuts([&] { return program_of_levels(less.model, less.decisions, prices); },
                       result_.bound,
                       {.cutoff = [&] { return cutoff(); },
                        .found = [&](const auto& open) { consider(less.model.sites_of(open)); }});
        run_alone(cuts.worker(),
                  work_slice(PartSolverTuning::share_of_cuts * request_.most_work, should_stop_));
    }

    /// A tree closes only from a solution that is nearly optimal.
    void improve(const Reduction& less) {
        const ShouldStop ended =
            work_slice(PartSolverTuning::share_of_improver * request_.most_work, should_stop_);
        const std::vector<double> prices = less.of_rows(relaxation_.prices());
        for (int round = 0; round < PartSolverTuning::most_improvements && is_open() && !ended();
             ++round) {
            SwapState state(less.model, less.decisions.least, less.decisions.most,
                            round % 2 == 0 ? less.model.columns_of(result_.open)
                                           : dive(less.model, less.decisions, prices, result_.cost,
                                                  random_, ended));
            anneal(state, PartSolverTuning::annealing_sweeps, random_, ended);
            consider(less.model.sites_of(state.open()));
        }
    }

    void branch(const Reduction& less, const Volume& volume) {
        if (!is_open()) {
            return;
        }
        std::vector<double> shares(less.columns.size());
        std::ranges::transform(less.columns, shares.begin(),
                               [&](Index column) { return volume.share(column); });
        SiteTree tree({.site_count = model_.column_count(),
                       .cutoff = [&] { return cutoff(); },
                       .try_sites = [&](const std::vector<Index>& open) { return consider(open); },
                       .should_stop = should_stop_},
                      less.model, less.decisions,
                      {less.of_rows(volume.prices()), less.of_rows(volume.scales())}, shares,
                      relaxation_.prove(volume.prices()));
        run_alone(tree.worker(), should_stop_);
    }

    const Model& model_;
    const PartRequest& request_;
    Decisions all_;
    Relaxation relaxation_;
    Random random_;
    ShouldStop should_stop_;
    PartResult result_;
};

}  // namespace

PartResult solve_part(const Model& part, const PartRequest& request,
                      const ShouldStop& should_stop) {
    return PartSolver(part, request, should_stop).run();
}

}  // namespace circa::engines::uncapacitated
