/// msd/local-search. Parameters: rounds, moves.
#include "geometry/domain.hpp"
#include "msd/heuristics/search.hpp"
#include "msd/solvers.hpp"

namespace circa::msd {
namespace {

void run_rounds(const ClusteringInstance& instance, Context& context) {
    std::optional<Start> start = submit_start(symmetric_instance(instance), context);
    if (!start || context.should_stop()) {
        return;
    }
    const SearchData data(instance, context);
    LocalSearch search(data, std::move(*start));
    for (std::int64_t round = 0;
         round < context.arguments().integer("rounds") && !context.should_stop(); ++round) {
        search.run_round(context.arguments().integer("moves"), Random(context.seed(), round));
    }
    // Once more, so that of equal clusterings the host keeps the same on any number of threads.
    if (!context.should_stop()) {
        submit_in_time(data.instance, search.best().assignment, context);
    }
}

}  // namespace

Solver local_search_solver() {
    return {.name = "local-search",
            .problem = Problem::msd,
            .summary = "Good solutions fast, by ruining and rebuilding a sample of the points",
            .source =
                "Ruin and recreate (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck 2000), with "
                "moves of our own",
            .guarantee = "None, and no lower bound",
            .requirements = "None",
            .practical_size = "Millions of points",
            .options = engines::cost_options,
            .parameters = {{.name = "rounds",
                            .type = ParameterType::integer,
                            .default_value = "3",
                            .minimum = 1,
                            .maximum = 1e9,
                            .help = "how often to search from the best clustering"},
                           {.name = "moves",
                            .type = ParameterType::integer,
                            .default_value = "300",
                            .minimum = 1,
                            .maximum = 1e9,
                            .help = "moves in a round, for each cluster"}},
            .solve = run_rounds};
}

}  // namespace circa::msd
