/// ucflp/exact, with the parameter heuristic_effort, and its heuristic half ucflp/local-search,
/// with the parameters effort and try_splits.
#include "ucflp/solvers.hpp"

#include "capacitated/diagnosis.hpp"
#include "capacitated/first_sites.hpp"
#include "capacitated/model_builder.hpp"
#include "capacitated/tuning.hpp"
#include "capacitated/without_capacities.hpp"
#include "search/portfolio.hpp"
#include "ucflp/exact/proof.hpp"
#include "ucflp/exact/row_probing.hpp"
#include "ucflp/heuristics/improvement.hpp"
#include "ucflp/heuristics/repair.hpp"
#include "ucflp/heuristics/start/allocation.hpp"
#include "ucflp/heuristics/start/shortlist_search.hpp"
#include "ucflp/heuristics/tuning.hpp"
#include "ucflp/infeasibility.hpp"

namespace circa::ucflp {
namespace {

/// Goes on from the root.
using Search = std::function<SearchEnd(const Task&, const Model&, Root&, Incumbent&)>;

/// From the first plan, through models of a size that suits it, to a search.
class Run {
public:
    Run(const Instance& instance, const Context& context, RootUse use, bool tries_splits)
        : instance_(instance),
          use_(use),
          tries_splits_(tries_splits),
          context_(context),
          task_(instance, Demands::whole),
          best_(task_, context),
          shortlists_(task_, best_, context) {}

    /// `shortlists` says how many to search if no model is large enough.
    void solve(double shortlists, const Search& search) {
        if (const std::optional<std::string> obstacle = supply_obstacle(task_)) {
            context_.state_infeasible(*obstacle);
            return;
        }
        const bool is_plain = !task_.has_rules && !task_.supply;
        std::int64_t arcs = model_tuning.usual_arcs.value();
        if (const std::optional<Solution> start = context_.start()) {
            best_.submit(assignment_of(*start));
        }
        if (!is_plain && make_draft()) {
            const std::int64_t needed =
                arcs_needed(task_, size_of(marked_sites(open_in(task_.facilities, draft_, 0))));
            if (model_tuning.usual_arcs.is_passed_by(needed)) {
                relax_capacities(marked_sites(open_in(task_.facilities, draft_, 0)));
                arcs = std::max(arcs, model_tuning.largest_arcs.cap(needed));
            }
        } else if (is_plain && shortlists_.start()) {
            if (model_tuning.usual_arcs.is_passed_by(needed_arcs())) {
                shortlists_.try_sites(relax_capacities(best_.open_sites()));
            }
            shortlists_.move_sites(shortlist_tuning.quick_saving);
            if (model_tuning.usual_arcs.is_passed_by(needed_arcs())) {
                shortlists_.move_sites(shortlist_tuning.patient_saving);
                arcs = needed_arcs();
            }
        } else if (const std::optional<std::string> obstacle = find_obstacle(task_, context_)) {
            end_as_infeasible(*obstacle);
            return;
        }
        if (model_tuning.largest_arcs.is_passed_by(arcs)) {
            search_shortlists(shortlists);
            return;
        }
        for (const std::int64_t size : {arcs, model_tuning.largest_arcs.value()}) {
            const std::optional<Model> model =
                build_model(task_, context_, {size, best_.best() ? best_.value() : draft_});
            if (!model || solve_model(*model, search) || context_.should_stop()) {
                return;
            }
        }
        context_.warn(
            "it found no plan among each client's cheapest sites, and cannot hold all pairs");
    }

private:
    Assignment assignment_of(const Solution& plan) const {
        Assignment assignment = plan.assignment;
        std::ranges::replace(assignment, outlier, task_.outside);
        if (task_.has_rules) {
            assignment.insert(assignment.end(), plan.open.begin(), plan.open.end());
        }
        std::ranges::copy(task_.plants_in(plan), std::back_inserter(assignment));
        return assignment;
    }

    /// The shortlists know no rules and no plants. With those, the first plan is the repair of one
    /// that ignores them. Returns whether there is such a one.
    bool make_draft() {
        if (best_.best()) {
            draft_ = best_.value();
        } else if (const std::optional<Solution> given = context_.draft()) {
            draft_ = assignment_of(*given);
        } else if (const std::vector<Index> sites = first_sites(task_, context_); !sites.empty()) {
            draft_ = allocate(task_, sites, context_).value_or(Assignment());
        }
        return !draft_.empty();
    }

    /// On a large model a repair takes long, so a poorer plan that keeps the rows comes first.
    std::optional<Assignment> plan_under_rules(const Model& model) const {
        if (draft_.empty()) {
            return std::nullopt;
        }
        Repair repair(model, context_);
        Random random(context_.seed());
        std::optional<Assignment> plan =
            model.is_large() && model.rows.has_pairs && !context_.draft() ? repair.place_strictly()
                                                                          : std::nullopt;
        return plan ? plan : repair.polish(draft_, random);
    }

    std::vector<Index> relax_capacities(std::vector<Index> sites) const {
        std::erase(sites, task_.outside);
        return use_ == RootUse::proof ? bound_without_capacities(instance_, sites, context_)
                                      : std::vector<Index>();
    }

    std::int64_t needed_arcs() const { return arcs_needed(task_, size_of(best_.open_sites())); }

    void end_as_infeasible(const std::string& reason) const {
        if (tries_splits_) {
            state_infeasible(instance_, reason, context_);
        } else {
            context_.state_infeasible(reason);
        }
    }

    /// Returns false if the model had too few arcs for any solution to be found.
    bool solve_model(const Model& model, const Search& search) {
        Incumbent incumbent(model, model.ceiling(),
                            [&](const Assignment& assignment) { best_.submit(assignment); });
        if (best_.best()) {
            incumbent.offer(best_.value());
        } else if (const std::optional<Client> misfit = model.rows.has_pairs && model.is_complete()
                                                            ? client_that_fits_nowhere(model)
                                                            : std::nullopt) {
            end_as_infeasible("no site can serve the client \"" + instance_.id(*misfit) +
                              "\" and keep the rules");
            return true;
        } else if (const std::optional<Assignment> first = plan_under_rules(model)) {
            incumbent.offer(*first);
        }
        Root root =
            solve_root(model, incumbent, context_, use_, [&](const Root& so_far, double work) {
                Improvement(model, incumbent, context_).run_repeatably(so_far, work);
            });
        if (!model.is_complete() && !incumbent.best()) {
            return false;
        }
        state_bound(context_, incumbent, root.bound);
        const SearchEnd end = root.bound < incumbent.limit() && !context_.should_stop()
                                  ? search(task_, model, root, incumbent)
                                  : SearchEnd{root.bound};
        state_bound(context_, incumbent, end.bound);
        // The first limit is above the cost of any assignment.
        if (end.bound >= incumbent.limit() && !incumbent.best()) {
            end_as_infeasible(packing_obstacle(task_));
        }
        return !end.successor || solve_model(*end.successor, search);
    }

    /// For instances that no model can hold: a first bound, and then one shortlist after another.
    void search_shortlists(double count) {
        bool proved = false;
        if (const auto model =
                build_model(task_, context_, {model_tuning.usual_arcs.value(), best_.value()})) {
            proved = true;
            solve_model(*model, [&](const Task&, const Model&, Root& root, Incumbent&) {
                proved = false;
                return SearchEnd{root.bound};
            });
        }
        for (int done = 0; done < count && !proved && !context_.should_stop(); ++done) {
            shortlists_.relax_and_improve();
        }
    }

    const Instance& instance_;
    RootUse use_;
    bool tries_splits_;
    Context context_;
    Task task_;
    BestPlan best_;
    Assignment draft_;
    ShortlistSearch shortlists_;
};

void solve_exactly(const Instance& instance, Context& context) {
    Run(instance, context, RootUse::proof, true)
        .solve(infinity,
               [&](const Task& task, const Model& model, Root& root, Incumbent& incumbent) {
                   return search_to_optimum(task, model, root, incumbent, context);
               });
}

void solve_quickly(const Instance& instance, Context& context) {
    const double effort = context.arguments().real("effort");
    Run(instance, context, RootUse::heuristic, context.arguments().boolean("try_splits"))
        .solve(effort, [&](const Task&, const Model& model, Root& root, Incumbent& incumbent) {
            if (incumbent.best()) {
                Improvement(model, incumbent, context)
                    .run_repeatably(
                        root, effort * improvement_tuning.work_per_client * model.client_count());
            }
            return SearchEnd{root.bound};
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
        .options = task_options | option::overload,
        .parameters = {engines::effort_parameter()},
        .solve = solve_exactly,
        .honours = task_extras(Demands::whole)};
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
        .options = task_options | option::overload,
        .parameters = {{.name = "effort",
                        .default_value = "1",
                        .minimum = 0,
                        .maximum = 1e6,
                        .help = "how long to search; 1 is roughly 2 ms for each client"},
                       {.name = "try_splits",
                        .type = ParameterType::boolean,
                        .default_value = "true",
                        .help = "if there is no plan, ask cflp whether split demands allow one"}},
        .solve = solve_quickly,
        .honours = task_extras(Demands::whole)};
}

}  // namespace circa::ucflp
