/* A second plugin, in plain C: the problem "one-stop", and a solver that proves its optimum.
 * One site serves every client, at the least opening plus service cost. */
#include <circa/ext/problems.h>

#include <stdlib.h>
#include <string.h>

static circa_code evaluate(void* self, const circa_instance* instance,
                           const circa_solution* solution, const circa_evaluation* evaluation,
                           double* cost, circa_message* why) {
    (void)self, (void)why;
    const circa_facility_instance* sites = instance->facility;
    if (solution->open_count > 1) {
        evaluation->broken_rule(evaluation->self, "it opens more than one site");
    }
    *cost = 0;
    for (circa_index i = 0; i < solution->open_count; ++i) {
        *cost += sites->opening_cost[solution->open[i]];
    }
    for (circa_index client = 0; client < sites->client_count; ++client) {
        const circa_index site = solution->assignment[client];
        double service = 0;
        if (site != CIRCA_OUTLIER &&
            sites->service_costs(sites->self, client, site, 1, &service) != CIRCA_OK) {
            return CIRCA_FAILED;
        }
        *cost += service;
    }
    return CIRCA_OK;
}

/* The host prices each plan, so having submitted them all, the best one is the bound. */
static circa_code solve(void* self, const circa_instance* instance, const circa_context* context,
                        circa_message* why) {
    (void)self, (void)why;
    const circa_facility_instance* sites = instance->facility;
    circa_index* assignment = calloc((size_t)sites->client_count + 1, sizeof *assignment);
    circa_code code = assignment != NULL ? CIRCA_OK : CIRCA_FAILED;
    circa_index site = 0;
    for (; code == CIRCA_OK && site < sites->facility_count && !context->should_stop(context->self);
         ++site) {
        for (circa_index client = 0; client < sites->client_count; ++client) {
            assignment[client] = site;
        }
        const circa_solution solution = {.struct_size = sizeof solution,
                                         .assignment = assignment,
                                         .assignment_count = sites->client_count};
        code = context->submit(context->self, &solution, NULL);
    }
    if (code == CIRCA_OK && site == sites->facility_count) {
        context->state_bound(context->self, context->best_cost(context->self));
    }
    free(assignment);
    return code;
}

static const circa_problem problem = {.struct_size = sizeof problem,
                                      .name = "one-stop",
                                      .summary = "least opening plus service cost, from one site",
                                      .shape = CIRCA_SHAPE_SITES,
                                      .evaluate = evaluate};

static const circa_solver solver = {.struct_size = sizeof solver,
                                    .name = "every-site",
                                    .problem = "one-stop",
                                    .summary = "Tries every site",
                                    .source = "None",
                                    .guarantee = "Optimal",
                                    .requirements = "None",
                                    .practical_size = "Millions of pairs",
                                    .solve = solve};

static const void* extension(const char* name) {
    static const circa_problem* const items[] = {&problem};
    static const circa_problems problems = {sizeof problems, items, 1};
    return strcmp(name, CIRCA_EXT_PROBLEMS) == 0 ? &problems : NULL;
}

const circa_plugin* circa_plugin_entry(uint32_t host_abi_version) {
    static const circa_solver* const solvers[] = {&solver};
    static const circa_plugin plugin = {.struct_size = sizeof plugin,
                                        .abi_version = CIRCA_ABI_VERSION,
                                        .name = "in-c",
                                        .solvers = solvers,
                                        .solver_count = 1,
                                        .extension = extension};
    return host_abi_version >= CIRCA_ABI_VERSION ? &plugin : NULL;
}
