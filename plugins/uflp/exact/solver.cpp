#include "uflp/solvers.hpp"
#include "uflp/terms.hpp"
#include "uncapacitated/search.hpp"

namespace circa::uflp {

Solver exact_solver() {
    return {.name = "exact",
            .problem = "uflp",
            .summary = "Lagrangian branch and bound on near pairs; anytime, with a bound",
            .source = "Cornuéjols, Fisher and Nemhauser 1977; Barahona and Anbil 2000",
            .guarantee = "Optimal if it finishes; a lower bound at any time",
            .requirements = "None",
            .practical_size = "Proofs for thousands of points; a small gap for a million",
            .options = all_options,
            .solve =
                [](const Instance& instance, Context& context) {
                    engines::uncapacitated::Task task(instance, context, terms_of(instance));
                    engines::uncapacitated::solve_exactly(task);
                },
            .honours = all_extras()};
}

}  // namespace circa::uflp
