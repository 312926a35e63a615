/// ucflp/exact, which has no parameters, and its heuristic half ucflp/local-search, which has the
/// parameter effort.
#include "ucflp/solvers.hpp"

#include "ucflp/alternation.hpp"
#include "ucflp/diagnosis.hpp"
#include "ucflp/heuristics/improvement.hpp"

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

void solve_exactly(const FacilityInstance& instance, Context& context) {
    solve_with(instance, context, [&](const Model& model, Root& root, Incumbent& incumbent) {
        return search_to_optimum(model, root, incumbent, context);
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
            "Proofs for about 400 clients and 80 sites; a gap of 1% to 2% on thousands",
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
