/// msr/local-search. Parameters: rounds, moves.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "msr/heuristics/search.hpp"
#include "msr/solvers.hpp"
#include "msr/thesis/graphs/no_singletons.hpp"

namespace circa::msr {
namespace {

void search_locally(const ClusteringInstance& instance, Context& context) {
    const std::optional<Solution> first = engines::submit_first_solution(instance, context);
    if (!first || context.should_stop()) {
        return;
    }
    const SearchData data(instance, context);
    Incumbent incumbent(data, balls_of(data.instance.metric, *first));
    LocalSearch search(data, incumbent, context.seed());
    search.seed();
    const std::int64_t rounds = context.arguments().integer("rounds");
    for (std::int64_t round = 0; round < rounds && incumbent.cost() > 0 && !context.should_stop();
         ++round) {
        search.run_round(context.arguments().integer("moves"));
    }
}

}  // namespace

Solver local_search_solver() {
    return {.name = "local-search",
            .problem = Problem::msr,
            .summary = "Good solutions fast, by simulated annealing on a sample of the points",
            .source =
                "Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), with moves of our own",
            .guarantee = "None, and no lower bound",
            .requirements = "None",
            .practical_size = "Millions of points",
            .options = engines::cost_options | option::no_singletons,
            .parameters = {{.name = "rounds",
                            .type = ParameterType::integer,
                            .default_value = "4",
                            .minimum = 0,
                            .maximum = 1e9,
                            .help = "how often to anneal from the best cover"},
                           {.name = "moves",
                            .type = ParameterType::integer,
                            .default_value = "2000",
                            .minimum = 1,
                            .maximum = 1e9,
                            .help = "moves in a round, for each ball"}},
            .check = check_singleton_rule,
            .solve = search_locally};
}

}  // namespace circa::msr
