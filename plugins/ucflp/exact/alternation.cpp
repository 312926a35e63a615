#include "ucflp/exact/alternation.hpp"

#include "common/effort_clock.hpp"
#include "ucflp/exact/reduction.hpp"
#include "ucflp/exact/tree.hpp"
#include "ucflp/exact/tuning.hpp"
#include "ucflp/heuristics/improvement.hpp"

namespace circa::ucflp {
namespace {

/// The side of the proof: it refines the root while that pays, and grows a tree.
class Proof {
public:
    Proof(const Task& task, const Model& model, const Root& root, Incumbent& incumbent,
          const Context& context)
        : task_(task),
          model_(model),
          root_(root),
          first_bound_(root.bound),
          incumbent_(incumbent),
          context_(context),
          random_(context.seed(), 1) {}

    const Root& root() const { return root_; }
    bool has_tree() const { return tree_.has_value(); }
    SearchEnd end() && {
        return {std::max(root_.bound, tree_ ? tree_->bound() : 0), std::move(successor_)};
    }

    bool is_done() const {
        return root_.bound >= incumbent_.limit() || (tree_ && tree_is_done()) || successor_ ||
               context_.should_stop();
    }

    /// Whether the tree is half done, or at its last pace would be done soon, given `other_work`.
    bool is_closing(double other_work) const {
        return tree_closed_half() ||
               (tree_ && alternation_tuning.foresight * pace_ * (other_work + tree_->work()) >
                             incumbent_.limit() - tree_->bound());
    }

    void refine(double work) {
        if (work == 0 || !is_worth_refining()) {
            return;
        }
        for (double spent = 0; spent < work && is_worth_refining(); spent += root_.work) {
            const double before = root_.bound;
            root_ = refined(root_, is_patient_, model_, incumbent_, context_, random_);
            last_rise_ = root_.bound - before;
            // Cuts that have paid get one full ascent before it ends.
            is_patient_ = !is_patient_ && !is_worth_refining() && have_cuts_paid();
        }
        if (!is_worth_refining() && !have_cuts_paid()) {
            root_.cuts = nullptr;
            root_.prices.limits.clear();
        }
    }

    /// A tree that has done less than a `turn` of work may be replaced.
    void grow_tree(double work, double turn) {
        if (!is_done() && (!tree_ || tree_->work() < turn || tree_is_passed())) {
            plant_tree();
        }
        if (!is_done() && tree_) {
            const double bound = tree_->bound();
            const double before = tree_->work();
            tree_->run(work);
            pace_ = (tree_->bound() - bound) / (tree_->work() - before + 1);
        }
    }

private:
    /// With fractional demands the knapsacks are not exact, and the last digits can take long.
    bool tree_is_done() const {
        return tree_->exhausted() ||
               (tree_->work() > alternation_tuning.work_for_last_digits &&
                tree_->bound() >= incumbent_.cost() * (1 - alternation_tuning.negligible_gap) &&
                incumbent_.best());
    }

    bool tree_closed_half() const {
        return tree_ && 2 * tree_->bound() > root_.bound + incumbent_.limit();
    }

    bool tree_is_passed() const { return root_.bound > tree_->bound(); }

    bool have_cuts_paid() const {
        return root_.cuts && root_.bound - first_bound_ >= alternation_tuning.worthwhile_cuts *
                                                               (incumbent_.limit() - first_bound_);
    }

    bool is_worth_refining() const {
        const double gap = incumbent_.limit() - root_.bound;
        return !is_done() && !tree_closed_half() &&
               (is_patient_ || last_rise_ > alternation_tuning.worthwhile_refinement * gap);
    }

    /// Starts the tree on the arcs that a better plan could use. It is started again if a new best
    /// plan has ruled out a third of its arcs, or the root has passed it.
    void plant_tree() {
        const double limit = incumbent_.limit();
        const Reduction reduction(model_, root_.whole(model_), limit);
        const bool is_small = !alternation_tuning.most_arcs.is_passed_by(reduction.arc_count());
        const std::optional<Assignment> best = incumbent_.best();
        if (reduction.is_empty()) {
            root_.bound = limit;
        } else if (!model_.is_complete()) {
            if (is_small && best) {
                successor_ = reduction.completed(
                    task_, *best, static_cast<Index>(alternation_tuning.most_arcs.value()),
                    context_);
            }
        } else if (tree_ ? 3 * reduction.arc_count() < 2 * tree_->arc_count() || tree_is_passed()
                         : is_small || !best) {
            Model reduced = reduction.reduced();
            Subproblem all = root_.whole(reduced);
            tree_.emplace(std::move(reduced), limit, std::move(all), incumbent_, experience_,
                          context_);
        }
    }

    const Task& task_;
    const Model& model_;
    Root root_;
    double first_bound_;
    Incumbent& incumbent_;
    const Context& context_;
    Random random_;
    Experience experience_{model_};
    std::optional<Tree> tree_;
    std::optional<Model> successor_;
    bool is_patient_ = false;
    double last_rise_ = infinity;  ///< Of the last refinement.
    double pace_ = 0;              ///< The rise of the tree's bound for each unit of its last work.
};

double tree_share(const Proof& proof, const Improvement& search, double root_work) {
    const bool is_closing = proof.is_closing(search.work());
    const double idleness = search.work() / alternation_tuning.stall_ratio /
                            (search.work_at_last_success() + root_work);
    if (idleness <= 1) {
        return is_closing ? alternation_tuning.closing_share : alternation_tuning.early_share;
    }
    const double usual =
        is_closing ? alternation_tuning.closing_stalled_share : alternation_tuning.stalled_share;
    return 1 - std::max(alternation_tuning.least_search_share,
                        (1 - usual) / (proof.has_tree() ? idleness : 1));
}

}  // namespace

/// The two sides of a turn run at once, since a young tree or an ascent keeps only one thread busy.
/// A thread that ends its side helps the other.
SearchEnd search_to_optimum(const Task& task, const Model& model, Root& root, Incumbent& incumbent,
                            const Context& context) {
    const double root_work = root.work;
    Proof proof(task, model, root, incumbent, context);
    Improvement search(model, root, incumbent, context);
    common::EffortClock clock(common::EffortClock::effort_in(context.arguments()),
                              {.first = std::max(alternation_tuning.least_turn,
                                                 root_work / alternation_tuning.root_to_first_turn),
                               .growth = alternation_tuning.turn_growth,
                               .longest = alternation_tuning.longest_turn});
    for (bool is_first = true; !proof.is_done(); clock.next_turn(), is_first = false) {
        const double share = tree_share(proof, search, root_work);
        const double search_work = clock.grant((1 - share) * clock.turn());
        std::atomic<bool> is_refining = false;
        std::atomic<bool> is_proved = false;
        const auto prove = [&] {
            is_refining = true;
            proof.refine(is_first ? 0 : clock.turn() / 2);  // The first turn settles most.
            is_refining = false;
            proof.grow_tree(share * clock.turn(), clock.turn());
            is_proved = proof.is_done();
        };
        tbb::task_group sides;
        sides.run(prove);
        sides.run_and_wait([&] {
            if (incumbent.best()) {
                search.run_freely([&](double spent) {
                    return (spent < search_work || is_refining) && !is_proved &&
                           !tbb::is_current_task_group_canceling();
                });
            }
        });
        root = proof.root();  // The search reads it, so it changes only between turns.
    }
    return std::move(proof).end();
}

}  // namespace circa::ucflp
