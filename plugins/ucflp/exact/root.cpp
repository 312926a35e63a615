#include "ucflp/exact/root.hpp"

#include "capacitated/cutting.hpp"
#include "capacitated/first_prices.hpp"
#include "search/work_clock.hpp"
#include "ucflp/exact/tuning.hpp"
#include "ucflp/heuristics/repair.hpp"

namespace circa::ucflp {

void state_bound(const Context& context, const Incumbent& incumbent, double bound) {
    if (incumbent.model().is_shortlist) {
        return;
    }
    const double best = incumbent.cost();
    const double proved =
        engines::capacitated::safe_bound(std::min(bound, best), incumbent.model().offset);
    context.state_bound(std::min(incumbent.grid().round_up(proved), best));
}

Subproblem Root::whole(const Model& model) const {
    Subproblem all{Domain::whole(model), prices, bound};
    all.domain.cuts = priced_cuts(cuts, all.prices);
    return all;
}

namespace {

/// One run of the volume algorithm at the root, in rounds. It offers plans on the way.
class Climb {
public:
    /// The relaxation is restricted already.
    Climb(Relaxation& relaxation, Prices start, Incumbent& incumbent, const Context& context,
          Random& random, RootUse use)
        : relaxation_(relaxation),
          model_(relaxation.model()),
          incumbent_(incumbent),
          context_(context),
          random_(random),
          use_(use),
          repair_(model_, context),
          ascent_(relaxation, std::move(start), root_tuning.first_step_size, root_tuning.patience) {
    }

    void run(int most_rounds, const ImprovePlan& improve = {}) {
        while (size_of(bounds_) < most_rounds && go_on()) {
            ascend();
            round_if_due();
            if ((improve && needs_search() && gains_more(improve)) || has_stalled()) {
                break;
            }
        }
    }

    /// A thrifty rounding and a generous one, unless a proof has a plan to start from.
    void round_both_ways() {
        if (use_ == RootUse::heuristic || !incumbent_.best()) {
            round();
            round();
        }
    }

    Root end() const {
        Root found = root();
        found.cuts = priced_cuts(relaxation_.domain().cuts, found.prices);
        if (use_ == RootUse::proof && go_on()) {
            found.cuts = with_broken_cuts(found.cuts, relaxation_, ascent_);
        }
        return found;
    }

private:
    bool go_on() const { return ascent_.bound() < incumbent_.limit() && !context_.should_stop(); }
    double work_per_round() const { return relaxation_.work() / size_of(bounds_); }
    bool is_slow() const { return work_per_round() > root_tuning.slow_round; }

    /// Over the last two rounds.
    double recent_rise() const {
        return bounds_.size() > 2 ? bounds_.back() - bounds_[bounds_.size() - 3] : infinity;
    }

    Root root() const {
        Root root{ascent_.prices(),
                  ascent_.bound(),
                  {},
                  relaxation_.work() + repair_.work(),
                  ascent_.clients_per_site()};
        for (Index facility = 0; facility < model_.facility_count(); ++facility) {
            root.facility_shares.push_back(ascent_.facility_share(facility));
        }
        return root;
    }

    void ascend() {
        for (int check = 0; check < root_tuning.checks_per_round && go_on(); ++check) {
            state_bound(context_, incumbent_, ascent_.bound());
            ascent_.ascend(root_tuning.steps_per_check, incumbent_.limit(), context_);
        }
        state_bound(context_, incumbent_, ascent_.bound());
        offer(ascent_.solution());
        bounds_.push_back(ascent_.bound());
    }

    void offer(const std::optional<Assignment>& plan) {
        if (plan) {
            incumbent_.offer(*plan);
        }
    }

    void round() {
        const int rounds =
            model_.is_large() ? root_tuning.large_model_penalty_rounds : root_tuning.penalty_rounds;
        if (go_on()) {
            offer(repair_.round(relaxation_, ascent_, rounds, incumbent_.cost(), random_));
        }
    }

    void round_if_due() {
        if (bounds_.size() == 2 && is_slow() &&
            incumbent_.cost() > root_tuning.poor_plan_ratio * ascent_.bound()) {
            round();
        }
        const bool is_ripe =
            ascent_.step_size() < root_tuning.rounding_step_size || !incumbent_.best();
        for (int attempt = 0;
             is_ripe && attempt < root_tuning.most_roundings &&
             repair_.work() < relaxation_.work() / root_tuning.work_per_rounding_work;
             ++attempt) {
            round();
        }
    }

    /// Whether the plan is too poor to wait for a slow climb. After a search that gained less
    /// than the ascent, it waits for prices that can guide the search better.
    bool needs_search() const {
        return is_slow() && go_on() && incumbent_.best() &&
               incumbent_.cost() > (1 + root_tuning.tolerable_gap) * ascent_.bound() &&
               (search_keeps_up_ || ascent_.step_size() < root_tuning.settled_step_size);
    }

    /// Whether a search of two rounds gains more than the last two did, with settled prices.
    bool gains_more(const ImprovePlan& improve) {
        const double before = incumbent_.cost();
        improve(root(), root_tuning.search_length * work_per_round());
        const double gain = before - incumbent_.cost();
        search_keeps_up_ = gain > root_tuning.useful_search * (before - ascent_.bound());
        return gain > recent_rise() && ascent_.step_size() < root_tuning.settled_step_size;
    }

    bool has_stalled() const {
        const double gap = std::min(incumbent_.limit() - ascent_.bound(),
                                    root_tuning.widest_gap * ascent_.bound());
        return recent_rise() <= root_tuning.stall * gap &&
               ascent_.step_size() < root_tuning.settled_step_size;
    }

    Relaxation& relaxation_;
    const Model& model_;
    Incumbent& incumbent_;
    const Context& context_;
    Random& random_;
    RootUse use_;
    Repair repair_;
    Ascent ascent_;
    std::vector<double> bounds_;  ///< After each round.
    bool search_keeps_up_ = true;
};

}  // namespace

Root solve_root(const Model& model, Incumbent& incumbent, const Context& context, RootUse use,
                const ImprovePlan& improve) {
    Random random(context.seed());
    if (!incumbent.best()) {
        if (const std::optional<Assignment> first = Repair(model, context).construct(random)) {
            incumbent.offer(*first);
        }
    }
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(Domain::whole(model))) {
        return {first_prices(model), infinity};
    }
    Prices start = root_tuning.arcs_worth_better_prices.is_passed_by(model.arc_count())
                       ? better_first_prices(relaxation, incumbent.cost())
                       : first_prices(model);
    Climb climb(relaxation, std::move(start), incumbent, context, random, use);
    climb.run(root_tuning.most_rounds, improve);
    climb.round_both_ways();
    Root root = climb.end();
    engines::count_work(root.work);
    return root;
}

Root refined(const Root& root, bool is_patient, const Model& model, Incumbent& incumbent,
             const Context& context, Random& random) {
    Domain domain = Domain::whole(model);
    domain.cuts = root.cuts;
    const bool has_new_cuts = domain.all_cuts().size() > root.prices.limits.size();
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(std::move(domain))) {
        return root;
    }
    Climb climb(relaxation, root.prices, incumbent, context, random, RootUse::proof);
    climb.run(has_new_cuts && !is_patient ? root_tuning.rounds_between_cuts
                                          : root_tuning.most_rounds);
    Root better = climb.end();
    engines::count_work(better.work);
    better.bound = std::max(better.bound, root.bound);
    return better;
}

}  // namespace circa::ucflp
