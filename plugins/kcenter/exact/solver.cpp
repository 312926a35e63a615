/// kcenter/exact: a search on the radius, with local search beside it.
#include "common/side_by_side.hpp"
#include "common/threshold.hpp"
#include "kcenter/exact/radius_test.hpp"
#include "kcenter/exact/traversal.hpp"
#include "kcenter/solvers.hpp"

#include <cmath>
#include <mutex>

namespace circa::kcenter {
namespace {

using common::ShouldStop;
using Answer = RadiusTest::Answer;

struct ExactTuning {
    /// Up to this many clients for each site, most would become witnesses, so all are from the
    /// start.
    static constexpr Index few_clients_per_site = 64;
    static constexpr common::Threshold most_first_witnesses{"first_witnesses", 20'000};
    /// The first limit on one radius. It is multiplied when no radius that is left fits in it.
    static constexpr double first_seconds = 0.5;
    static constexpr double seconds_factor = 3;
    /// Radii closer than this share are about as hard to refute.
    static constexpr double alike = 2e-3;
    /// Within this gap, the best radius is likely the optimum, and a direct proof is tried.
    static constexpr double small_gap = 0.02;
    static constexpr double head_start =
        0.2;                                ///< Small instances have many optima; this repeats one.
    static constexpr int recenterings = 3;  ///< Later ones gain little.
};

/// Any solution will do: every finite cost is within it.
constexpr double any_radius = std::numeric_limits<double>::max();

double just_below(double radius) {
    return std::nextafter(radius, 0);
}

/// The proved lower bound. Safe to use from any thread.
class Bound {
public:
    Bound(const Task& task, const Context& context) : task_(task), context_(context) {
        context.state_bound(0);
    }

    double value() const { return value_; }

    /// After the test has found a radius too small.
    void raise(const RadiusTest& test) { raise(test.proved_bound()); }

    void raise(double bound) {
        const double proved = std::min(bound, task_.best.cost());
        const std::scoped_lock lock(mutex_);
        if (proved < infinity) {
            value_ = std::max(value(), task_.costs.integral() ? std::ceil(proved) : proved);
            context_.state_bound(value_);
        }
    }

private:
    const Task& task_;
    Context context_;
    std::mutex mutex_;
    std::atomic<double> value_ = 0;
};

/// Seeks better sites. It aims well below the best radius at first, and ever closer as that fails.
class Improver {
public:
    Improver(Task& task, Bound& bound, std::vector<Index> witnesses, Random random)
        : task_(task), bound_(bound), test_(task, std::move(witnesses), random) {}

    void run(const ShouldStop& should_stop) {
        for (; recenterings_ < ExactTuning::recenterings && task_.best.cost() < infinity &&
               !should_stop();
             ++recenterings_) {
            const std::vector<Index> sites = task_.best.sites();
            const auto nearest = common::nearest_sites(task_.costs, task_.clients, sites);
            task_.try_sites(task_.recentered(sites, task_.clients, nearest,
                                             task_.radius_of(task_.clients, nearest), should_stop));
        }
        while (!should_stop() && bound_.value() < task_.best.cost()) {
            const double best = std::min(task_.best.cost(), any_radius);
            const double radius =
                best < any_radius
                    ? std::min(just_below(best), best - ambition_ * (best - bound_.value()))
                    : best;
            const common::Stopwatch watch;
            const double patience = ambition_ > 0 ? seconds_ : infinity;
            const Answer answer = test_.decide(radius, false, [&] {
                task_.best.submit_if_due();
                return task_.best.cost() <= radius || watch.seconds() > patience || should_stop();
            });
            if (answer == Answer::enough) {
                seconds_ = std::max(seconds_, 2 * watch.seconds());
            } else if (answer == Answer::too_small && best < any_radius) {
                bound_.raise(test_);
            } else if (task_.best.cost() > radius && !should_stop()) {
                if (ambition_ == 0) {
                    return;  // The radius is too small, or the model too large.
                }
                ambition_ = ambition_ > least_ambition ? ambition_ / 4 : 0;
            }
        }
    }

private:
    static constexpr double least_ambition = 0.02;

    Task& task_;
    Bound& bound_;
    RadiusTest test_;
    int recenterings_ = 0;
    double ambition_ = 0.25;  ///< The share of the gap that it tries to close.
    double seconds_ = 0.2;    ///< For one such try.
};

/// Bisects between the bound and the least radius that is enough, or too hard for now. Returns
/// false if no radius is enough.
bool raise_bound(Task& task, RadiusTest& test, Bound& proved, const ShouldStop& should_stop) {
    using Tuning = ExactTuning;
    double seconds = Tuning::first_seconds;
    double too_hard = infinity;
    bool go_for_proof = false;
    while (proved.value() < task.best.cost() && !should_stop()) {
        const double bound = proved.value();
        const double best = task.best.cost();
        if (too_hard < best && too_hard - bound <= Tuning::alike * too_hard) {
            seconds *= Tuning::seconds_factor;
            too_hard = infinity;
        }
        const bool at_best = best == infinity || (go_for_proof && too_hard >= best);
        const double radius =
            std::min(just_below(best),
                     at_best ? any_radius : bound + (std::min(best, too_hard) - bound) / 2);
        const Answer answer = test.decide(
            radius, true, common::time_slice(best < infinity ? seconds : infinity, [&] {
                return task.best.cost() <= radius || proved.value() > radius || should_stop();
            }));
        if (answer == Answer::too_small && radius == any_radius) {
            return false;
        }
        if (answer == Answer::too_small) {
            proved.raise(test);
        } else if (task.best.cost() > radius && proved.value() <= radius) {
            too_hard = radius;
        }
        go_for_proof =
            answer == Answer::too_small && best - proved.value() <= Tuning::small_gap * best;
        task.best.submit_if_due();
    }
    return true;
}

void solve_exactly(const Instance& instance, Context& context) {
    Task task(instance, context);
    const std::string obstacle = common::plain_obstacle(
        task.costs, [&](Index client) { return !task.may_be_left_out(client); }, context);
    if (!obstacle.empty()) {
        context.state_infeasible(obstacle);
        return;
    }
    const ShouldStop should_stop = [&] { return task.best.should_stop(); };
    if (const std::optional<Solution> start = context.start()) {
        task.try_sites(common::open_sites(task.costs, *start));
    }
    FirstPicks first = open_farthest_first(task, should_stop);
    std::vector<Index> witnesses = std::move(first.clients);
    if (size_of(task.clients) / ExactTuning::few_clients_per_site < task.most_sites &&
        !ExactTuning::most_first_witnesses.is_passed_by(size_of(task.clients))) {
        witnesses = task.clients;
    }
    Bound bound(task, context);
    bound.raise(first.bound);
    RadiusTest test(task, witnesses, Random(context.seed(), 0));
    Improver improver(task, bound, witnesses, Random(context.seed(), 1));
    bool feasible = first.bound < infinity;
    if (feasible) {
        common::run_side_by_side(
            [&](const ShouldStop& polled) { feasible = raise_bound(task, test, bound, polled); },
            [&](const ShouldStop& ended) { improver.run(ended); }, should_stop,
            ExactTuning::head_start);
    }
    task.best.finish();
    if (!feasible) {
        context.state_infeasible(
            "no " + std::to_string(task.most_sites) + " of the sites can reach " +
            (task.outliers > 0 ? "enough of" : "all") + " the clients; raise -k");
    }
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = "kcenter",
        .summary = "Proves the optimum by covering a growing set of clients; anytime, with a bound",
        .source = "Contardo, Iori and Kramer 2019; local search after Zhang et al. 2020",
        .guarantee = "Optimal if it finishes; a lower bound at any time",
        .requirements = "None",
        .practical_size =
            "Proofs for a million points with k up to about 20, or a thousand with any k",
        .options = option::max_open | option::forbidden_pairs | option::required,
        .solve = solve_exactly,
        .honours = {"outliers", CIRCA_COLUMN_FIXED}};
}

}  // namespace circa::kcenter
