/// ucflp/exact, which has no parameters, and its heuristic half ucflp/local-search, which has the
/// parameter effort.
#include "ucflp/solvers.hpp"

#include "ucflp/diagnosis.hpp"
#include "ucflp/heuristics/improvement.hpp"
#include "ucflp/tree.hpp"

namespace circa::ucflp {
namespace {

constexpr std::uint64_t all_options =
    option::max_open | option::forbidden_pairs | option::overload | option::required;

/// Goes on from the root, and returns a bound.
using Search = std::function<double(const Model&, Root&, Incumbent&)>;

/// Returns false if the model had too few arcs for any solution to be found.
bool solve_model(const FacilityInstance& instance, const Model& model, const Context& context,
                 const Search& search) {
    Incumbent incumbent(model, model.ceiling(),
                        [&](const Assignment& assignment) { context.submit({assignment}); });
    Root root = solve_root(model, incumbent, context);
    if (!model.is_complete() && !incumbent.best()) {
        return false;
    }
    state_bound(context, incumbent, root.bound);
    const double bound = root.bound < incumbent.limit() && !context.should_stop()
                             ? search(model, root, incumbent)
                             : root.bound;
    state_bound(context, incumbent, bound);
    // The first limit is above the cost of any assignment.
    if (bound >= incumbent.limit() && !incumbent.best()) {
        context.state_infeasible(packing_obstacle(instance));
    }
    return true;
}

void solve_with(const FacilityInstance& instance, const Context& context, const Search& search) {
    if (const std::optional<std::string> obstacle = find_obstacle(instance)) {
        context.state_infeasible(*obstacle);
        return;
    }
    for (const std::int64_t most_arcs : {2'000'000, 12'000'000, 72'000'000}) {
        const std::optional<Model> model = build_model(instance, context, most_arcs);
        if (!model || solve_model(instance, *model, context, search) || context.should_stop()) {
            return;
        }
    }
}

/// Alternates the tree with the neighbourhood search, on a growing budget.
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
        for (double budget = std::max(1e7, root_.work / 2); go_on();
             budget = std::min(1.4 * budget, 4e9)) {
            const double share = tree_share();
            if (incumbent_.best()) {
                improvement_.run_freely((1 - share) * budget);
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

void solve_exactly(const FacilityInstance& instance, Context& context) {
    solve_with(instance, context, [&](const Model& model, Root& root, Incumbent& incumbent) {
        return Alternation(model, root, incumbent, context).run();
    });
}

void solve_quickly(const FacilityInstance& instance, Context& context) {
    solve_with(instance, context, [&](const Model& model, Root& root, Incumbent& incumbent) {
        if (incumbent.best()) {
            Improvement(model, root, incumbent, context)
                .run_repeatably(context.arguments().real("effort") * 2e6 * model.client_count());
        }
        return root.bound;
    });
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = Problem::ucflp,
        .summary =
            "Lagrangian branch and bound with neighbourhood search; has a solution and a bound at "
            "all times",
        .source =
            "Lagrangian relaxation to knapsacks, with the volume algorithm of Barahona and Anbil "
            "2000",
        .guarantee =
            "Optimal if it finishes, and a proved lower bound if not. Never above the allowed load",
        .requirements = "None",
        .practical_size =
            "Proofs for about 200 clients and 30 sites; a gap of about 1% on thousands",
        .options = all_options,
        .solve = solve_exactly};
}

Solver local_search_solver() {
    return {
        .name = "local-search",
        .problem = Problem::ucflp,
        .summary = "Good plans fast: rounds a relaxation, then searches large neighbourhoods",
        .source = "Large-neighbourhood search (Shaw 1998), guided by a Lagrangian relaxation",
        .guarantee = "No factor, but the relaxation's lower bound. Never above the allowed load",
        .requirements = "None. Where capacity is very tight it may find no solution",
        .practical_size = "Tens of thousands of clients",
        .options = all_options,
        .parameters = {{.name = "effort",
                        .default_value = "1",
                        .minimum = 0,
                        .maximum = 1e6,
                        .help = "how long to search; 1 is roughly 2 ms for each client"}},
        .solve = solve_quickly};
}

}  // namespace circa::ucflp
