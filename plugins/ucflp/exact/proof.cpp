#include "ucflp/exact/proof.hpp"

#include "search/shared_values.hpp"
#include "search/tree.hpp"
#include "ucflp/exact/brancher.hpp"
#include "ucflp/exact/part_search.hpp"
#include "ucflp/exact/reduction.hpp"
#include "ucflp/exact/tuning.hpp"
#include "ucflp/heuristics/improvement.hpp"

namespace circa::ucflp {
namespace {

using engines::Turn;
using engines::Worker;

/// The branch and bound over a model that has every solution below `limit`.
class PlanTree {
public:
    PlanTree(Model reduced, double limit, const Root& root, Incumbent& incumbent,
             Experience& experience, const Context& context)
        : model_(std::move(reduced)),
          limit_(limit),
          incumbent_(incumbent),
          context_(context),
          experience_(experience),
          tree_(node_of(root.whole(model_)), engines::NodeOrder::best_first, [this](double least) {
              state_bound(context_, incumbent_, std::min(least, limit_));
          }) {}

    void grow(const Turn& turn) {
        Brancher& brancher = branchers_.at(turn.lane, [&] {
            Brancher fresh(model_, incumbent_, context_, Random(turn.seed), experience_);
            fresh.use_cardinalities();
            return fresh;
        });
        tree_.grow(turn, std::bind_front(&Brancher::expand_in_proof, &brancher));
        work_ += turn.clock.elapsed();
    }

    /// With fractional demands the knapsacks are not exact, and the last digits can take long.
    bool is_done() const {
        return tree_.is_exhausted() ||
               (work_ > worker_tuning.work_for_last_digits && incumbent_.best() &&
                bound() >= incumbent_.cost() * (1 - worker_tuning.negligible_gap));
    }

    int width() const { return tree_.width(); }

    double bound() const { return std::min(limit_, tree_.bound()); }
    bool is_narrow() const { return tree_.is_narrow(); }
    double work() const { return work_; }
    Index arc_count() const { return model_.arc_count(); }

private:
    static Node node_of(Subproblem all) {
        return {std::move(all.domain), std::make_shared<const Prices>(std::move(all.prices)),
                all.bound};
    }

    Model model_;
    double limit_;
    Incumbent& incumbent_;
    Context context_;
    Experience& experience_;
    engines::PerLane<Brancher> branchers_;
    engines::Tree<Node> tree_;
    std::atomic<double> work_ = 0;
};

class Proof {
public:
    Proof(const Task& task, const Model& model, const Root& root, Incumbent& incumbent,
          const Context& context)
        : task_(task),
          model_(model),
          first_bound_(root.bound),
          first_work_(root.work),
          incumbent_(incumbent),
          context_(context),
          bound_(root.bound) {
        root_.set(std::make_shared<const Root>(root));
        // The root has just been rounded, and other threads wait for the first nodes.
        experience_.rounding_credit =
            incumbent.best() ? -root.work / node_tuning.work_per_rounding_work : 0;
    }

    std::shared_ptr<const Root> root() const { return root_.get(); }

    /// Climbs again at the root, with new cuts, while that pays.
    Worker refinement() {
        return {.run = [this](const Turn& turn) { refine(turn); },
                .width = [this] { return int{wants_refinement_ && !tree_closed_half()}; },
                .progress = [this] { return root()->bound; },
                .waits_for = first_work_ / 2};
    }

    Worker tree() {
        return {.run = [this](const Turn& turn) { grow_tree(turn); },
                .width =
                    [this] {
                        const std::shared_ptr<PlanTree> own = tree_.get();
                        return own ? own->width() : int{has_news()};
                    },
                .progress = [this] { return bound(); },
                .spreads =
                    [this] {
                        const std::shared_ptr<PlanTree> own = tree_.get();
                        return own && own->is_narrow();
                    }};
    }

    double gap() const {
        const std::shared_ptr<PlanTree> own = tree_.get();
        return successor_.get() || (own && own->is_done()) ? 0 : incumbent_.limit() - bound();
    }

    SearchEnd end() const {
        const std::shared_ptr<Model> next = successor_.get();
        return {bound(), next ? std::optional(std::move(*next)) : std::nullopt};
    }

    double bound() const {
        const std::shared_ptr<PlanTree> own = tree_.get();
        return std::max(bound_.load(), own ? own->bound() : 0);
    }

private:
    bool tree_closed_half() const { return 2 * bound() > root()->bound + incumbent_.limit(); }

    void refine(const Turn& turn) {
        Random random(turn.seed);
        const std::shared_ptr<const Root> before = root();
        Root better = refined(*before, is_patient_, model_, incumbent_, context_, random);
        const double limit = incumbent_.limit();
        const bool rose = better.bound - before->bound >
                          worker_tuning.worthwhile_refinement * (limit - better.bound);
        const bool cuts_paid =
            better.cuts &&
            better.bound - first_bound_ >= worker_tuning.worthwhile_cuts * (limit - first_bound_);
        // Cuts that have paid get one full ascent before it ends.
        is_patient_ = !is_patient_ && !rose && cuts_paid;
        wants_refinement_ = rose || is_patient_;
        if (!wants_refinement_ && !cuts_paid) {
            better.cuts = nullptr;
            better.prices.limits.clear();
        }
        engines::raise_to(bound_, better.bound);
        root_.set(std::make_shared<const Root>(std::move(better)));
    }

    /// Whether the plan or the root has changed since a tree was last considered.
    bool has_news() const { return incumbent_.limit() - root()->bound < planted_gap_; }

    void grow_tree(const Turn& turn) {
        std::shared_ptr<PlanTree> own = tree_.get();
        const bool is_passed = own && root()->bound > own->bound();
        const bool is_young =
            !own || own->work() < worker_tuning.young_tree *
                                      (first_work_ + turn.search_work / engines::thread_count());
        if ((is_young || is_passed) && has_news() && !is_planting_.exchange(true)) {
            plant_tree(own.get(), is_passed);
            is_planting_ = false;
            own = tree_.get();
        }
        if (own) {
            own->grow(turn);
            engines::raise_to(bound_, own->bound());  // Another lane may be replacing it.
        }
    }

    /// Starts the tree on the arcs that a better plan could use, if that beats going on.
    void plant_tree(const PlanTree* old, bool is_passed) {
        const std::shared_ptr<const Root> from = root();
        const double limit = incumbent_.limit();
        planted_gap_ = limit - from->bound;
        const Reduction reduction(model_, from->whole(model_), limit);
        engines::count_work(reduction.work());
        const bool is_small = !worker_tuning.most_arcs.is_passed_by(reduction.arc_count());
        const std::shared_ptr<const Assignment> best = incumbent_.best();
        if (reduction.is_empty()) {
            engines::raise_to(bound_, limit);
        } else if (!model_.is_complete()) {
            const auto most_arcs = static_cast<Index>(worker_tuning.most_arcs.value());
            if (auto whole = is_small && best
                                 ? reduction.completed(task_, *best, most_arcs, context_)
                                 : std::nullopt) {
                successor_.set(std::make_shared<Model>(std::move(*whole)));
            }
        } else if (old != nullptr ? is_passed || reduction.arc_count() <
                                                     worker_tuning.replanted_arcs * old->arc_count()
                                  : is_small || !best) {
            tree_.set(std::make_shared<PlanTree>(reduction.reduced(), limit, *from, incumbent_,
                                                 experience_, context_));
        }
    }

    const Task& task_;
    const Model& model_;
    double first_bound_;
    double first_work_;
    Incumbent& incumbent_;
    const Context& context_;
    Experience experience_{model_};
    engines::Latest<const Root> root_;
    engines::Latest<PlanTree> tree_;
    engines::Latest<Model> successor_;
    std::atomic<double> bound_;  ///< The present tree may be ahead of it.
    std::atomic<double> planted_gap_ = infinity;
    std::atomic<bool> is_planting_ = false;
    std::atomic<bool> wants_refinement_ = true;
    bool is_patient_ = false;
};

}  // namespace

SearchEnd search_to_optimum(const Task& task, const Model& model, const Root& root,
                            Incumbent& incumbent, const Context& context) {
    std::atomic<bool> ended = false;
    const Context searching = context.until(ended);
    Proof proof(task, model, root, incumbent, searching);
    Improvement improvement(model, incumbent, searching);
    const Worker improver{
        .run = [&](const Turn& /*turn*/) { improvement.take_step(*proof.root()); },
        .width = [&] { return incumbent.best() ? engines::thread_count() : 0; },
        .progress = [&] { return -incumbent.cost(); },
        .effort = worker_tuning.improver_effort * engines::effort_in(context.arguments())};
    PartSearch parts(
        model, [&] { return proof.root(); }, [&] { return proof.bound(); }, incumbent, searching);
    engines::run_portfolio(
        {proof.tree(), improver, proof.refinement(), parts.worker()},
        {[&] { return std::min(proof.gap(), incumbent.limit() - parts.bound()); },
         [&] { return context.should_stop(); }, context.seed(), &ended});
    SearchEnd end = proof.end();
    end.bound = std::max(end.bound, parts.bound());
    return end;
}

}  // namespace circa::ucflp
