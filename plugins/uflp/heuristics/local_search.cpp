/// uflp/local-search: swaps of an open site for a closed one, with no bound.
#include "uncapacitated/local_search.hpp"
#include "uflp/solvers.hpp"
#include "uflp/terms.hpp"
#include "uncapacitated/search.hpp"
#include "uncapacitated/seeding.hpp"

namespace circa::uflp {
namespace {

using namespace engines::uncapacitated;

void solve_by_swaps(const Instance& instance, Context& context) {
    Task task(instance, context, terms_of(instance));
    if (is_plainly_infeasible(task)) {
        return;
    }
    Random random(context.seed());
    open_first_sites(task, random);
    constexpr double least_gain = 1e-4;  // Later passes would take long for little.
    search_locally(task, {least_gain, context.arguments().real("effort")}, random);
    task.best.finish();
}

}  // namespace

Solver local_search_solver() {
    return {.name = "local-search",
            .problem = "uflp",
            .summary = "Swaps, openings and closings, then annealing; quick, with no bound",
            .source = "Whitaker 1983; Resende and Werneck 2007; Schubert and Rousseeuw 2021",
            .guarantee = "None; it may find no plan where few pairs are allowed",
            .requirements = "None",
            .practical_size = "A million points",
            .options = all_options,
            .parameters = {{.name = "effort",
                            .type = ParameterType::real,
                            .default_value = "1",
                            .minimum = 0,
                            .maximum = 1e6,
                            .help = "Multiplies the length of the annealing"}},
            .solve = solve_by_swaps,
            .honours = all_extras()};
}

}  // namespace circa::uflp
