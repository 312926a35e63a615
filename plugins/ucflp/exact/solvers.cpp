/// ucflp/exact, with the parameter heuristic_effort, and its heuristic half ucflp/local-search,
/// with the parameter effort.
#include "ucflp/solvers.hpp"

#include "common/effort_clock.hpp"
#include "ucflp/diagnosis.hpp"
#include "ucflp/exact/alternation.hpp"
#include "ucflp/exact/tuning.hpp"
#include "ucflp/heuristics/improvement.hpp"
#include "ucflp/heuristics/start/shortlist_search.hpp"
#include "ucflp/heuristics/tuning.hpp"
#include "ucflp/model_builder.hpp"

namespace circa::ucflp {
namespace {

constexpr std::uint64_t all_options =
    option::max_open | option::forbidden_pairs | option::overload | option::required;

/// Goes on from the root, and returns a bound.
using Search = std::function<double(const Model&, Root&, Incumbent&)>;

/// Returns false if the model had too few arcs for any solution to be found.
bool solve_model(const FacilityInstance& instance, const Model& model, BestPlan& best,
                 const Context& context, const Search& search) {
    Incumbent incumbent(model, model.ceiling(),
                        [&](const Assignment& assignment) { best.offer(assignment); });
    if (best.exists()) {
        incumbent.offer(Assignment(best.assignment()));
    }
    Root root = solve_root(model, incumbent, context, [&](const Root& so_far, double work) {
        Improvement(model, so_far, incumbent, context).run_repeatably(work);
    });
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

/// The size at which each client's cheapest arcs reach a few of the plan's open sites. A smaller
/// model can neither replace a site nor give a close bound.
std::int64_t arcs_needed(const FacilityInstance& instance, const BestPlan& best) {
    return std::int64_t{instance.client_count()} * instance.facility_count() *
           model_tuning.sites_to_reach /
           std::max(model_tuning.sites_to_reach, size_of(best.open_sites()));
}

/// For instances that no model can hold: a first bound, and then one shortlist after another.
void search_shortlists(const FacilityInstance& instance, BestPlan& best, ShortlistSearch& search,
                       double shortlists, const Context& context) {
    bool proved = false;
    if (const auto model =
            build_model(instance, context, {model_tuning.usual_arcs, best.assignment()})) {
        proved = true;
        solve_model(instance, *model, best, context, [&](const Model&, Root& root, Incumbent&) {
            proved = false;
            return root.bound;
        });
    }
    for (int done = 0; done < shortlists && !proved && !context.should_stop(); ++done) {
        search.relax_and_improve();
    }
}

/// `shortlists` says how many to search if no model is large enough.
void solve_with(const FacilityInstance& instance, const Context& context, double shortlists,
                const Search& search) {
    BestPlan best(instance, context);
    ShortlistSearch first_plans(instance, best, context);
    std::int64_t arcs = model_tuning.usual_arcs;
    if (first_plans.start()) {
        first_plans.move_sites(shortlist_tuning.quick_saving);
        if (arcs_needed(instance, best) > model_tuning.usual_arcs) {
            first_plans.move_sites(shortlist_tuning.patient_saving);
            arcs = arcs_needed(instance, best);
        }
    } else if (const std::optional<std::string> obstacle = find_obstacle(instance, context)) {
        context.state_infeasible(*obstacle);
        return;
    }
    if (arcs > model_tuning.largest_arcs) {
        search_shortlists(instance, best, first_plans, shortlists, context);
        return;
    }
    for (const std::int64_t size : {arcs, model_tuning.largest_arcs}) {
        const std::optional<Model> model =
            build_model(instance, context, {size, best.assignment()});
        if (!model || solve_model(instance, *model, best, context, search) ||
            context.should_stop()) {
            return;
        }
    }
    context.warn("it found no plan among each client's cheapest sites, and cannot hold all pairs");
}

void solve_exactly(const FacilityInstance& instance, Context& context) {
    solve_with(instance, context, infinity,
               [&](const Model& model, Root& root, Incumbent& incumbent) {
                   return search_to_optimum(model, root, incumbent, context);
               });
}

void solve_quickly(const FacilityInstance& instance, Context& context) {
    const double effort = context.arguments().real("effort");
    solve_with(instance, context, effort,
               [&](const Model& model, Root& root, Incumbent& incumbent) {
                   if (incumbent.best()) {
                       Improvement(model, root, incumbent, context)
                           .run_repeatably(effort * improvement_tuning.work_per_client *
                                           model.client_count());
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
        .parameters = {common::EffortClock::parameter()},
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
