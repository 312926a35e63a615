#include "ucflp/exact/alternation.hpp"

#include "common/effort_clock.hpp"
#include "ucflp/exact/tree.hpp"
#include "ucflp/heuristics/improvement.hpp"

namespace circa::ucflp {
namespace {

class Alternation {
public:
    Alternation(const Model& model, Root& root, Incumbent& incumbent, const Context& context)
        : model_(model),
          root_(root),
          incumbent_(incumbent),
          context_(context),
          improvement_(model, root, incumbent, context),
          random_(context.seed(), 1) {}

    /// Returns the bound.
    double run() {
        common::EffortClock clock(
            common::EffortClock::effort_in(context_.arguments()),
            {.first = std::max(1e7, root_.work / 2), .growth = 1.4, .longest = 4e9});
        for (; go_on(); clock.next_turn()) {
            const double budget = clock.turn();
            const double share = tree_share();
            if (incumbent_.best()) {
                improvement_.run_freely(clock.grant((1 - share) * budget));
            }
            refine_if_worthwhile();
            if (go_on() && model_.is_complete() && (!tree_ || tree_->work() < budget)) {
                plant_tree();
            }
            if (go_on() && tree_) {
                tree_->run(share * budget);
            }
        }
        return std::max(root_.bound, tree_ ? tree_->bound() : 0);
    }

private:
    bool go_on() const {
        return root_.bound < incumbent_.limit() && !(tree_ && tree_->exhausted()) &&
               !context_.should_stop();
    }

    bool tree_closed_half() const {
        return tree_ && 2 * tree_->bound() > root_.bound + incumbent_.limit();
    }

    double tree_share() const {
        const bool stalled = improvement_.work() > 3 * improvement_.work_at_last_success();
        if (tree_closed_half()) {
            return stalled ? 0.9 : 0.7;
        }
        return stalled ? 0.3 : 0.15;
    }

    void refine_if_worthwhile() {
        if (last_refinement_ > 0.03 && !tree_closed_half() &&
            improvement_.work() > (refinements_ + 1) * root_.work && go_on()) {
            ++refinements_;
            last_refinement_ = refine_root(root_, model_, incumbent_, context_, random_);
        }
    }

    /// While the tree is young, a better solution makes a much smaller model worth a new start.
    void plant_tree() {
        constexpr Index most_arcs = 200'000;
        const double limit = incumbent_.limit();
        std::optional<Model> reduced = reduced_model(model_, root_.prices, limit);
        if (!reduced) {
            root_.bound = limit;
        } else if (tree_ ? 3 * reduced->arc_count() < 2 * tree_->arc_count()
                         : reduced->arc_count() <= most_arcs || !incumbent_.best()) {
            tree_.emplace(std::move(*reduced), limit, root_, incumbent_, context_);
        }
    }

    const Model& model_;
    Root& root_;
    Incumbent& incumbent_;
    const Context& context_;
    Improvement improvement_;
    Random random_;
    std::optional<Tree> tree_;
    int refinements_ = 0;
    double last_refinement_ = 1;  ///< The share of the gap that it closed.
};

}  // namespace

double search_to_optimum(const Model& model, Root& root, Incumbent& incumbent,
                         const Context& context) {
    return Alternation(model, root, incumbent, context).run();
}

}  // namespace circa::ucflp
