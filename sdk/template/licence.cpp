/// A problem on sites: uflp, with one fee that is due if any site with a `licensed` of 1 opens. Its
/// solver has no search of its own. It asks uflp's twice.
#include "mine.hpp"

using circa::Index;

namespace {

double price_with_fee(const circa::Instance& instance, const circa::Solution& plan,
                      const circa::SolutionReport& report) {
    const circa::FacilityInstance& sites = instance.facility();
    const std::span<const double> licensed = instance.extras().column("licensed");
    double opening = 0;
    double fee = 0;
    for (const Index site : plan.open) {
        opening += sites.opening_cost[site];
        if (!licensed.empty() && licensed[site] > 0) {
            fee = instance.extras().number("fee").value_or(0);
        }
    }
    double service = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        service += sites.service_cost(client, plan.assignment[client]);
    }
    report.cost_part("opening", opening);
    report.cost_part("service", service);
    report.cost_part("fee", fee);
    return opening + service + fee;
}

void solve_with_and_without(const circa::Instance& instance, circa::Context& context) {
    circa::InstanceExtras extras;
    extras.rows = instance.extras().rows;  // The user's rules.
    const circa::Instance plain("uflp", instance.facility(), extras);
    const std::span<const double> licensed = instance.extras().column("licensed");
    circa::Request unlicensed{.time_limit = context.seconds_left() / 2};
    for (Index site = 0; site < circa::size_of(licensed); ++site) {
        if (licensed[site] > 0) {
            unlicensed.closed_sites.push_back(site);
        }
    }
    // Submits the plan of a solve, and returns its bound.
    const auto ask = [&](const circa::Request& request) {
        const circa::Reply reply = context.solve("uflp/exact", plain, request);
        if (reply.solved()) {
            context.submit(reply.solution);
        }
        return reply.status == circa::Status::infeasible ? circa::infinity : reply.lower_bound;
    };
    const double without_fee = ask(unlicensed);
    const double fee = instance.extras().number("fee").value_or(0);
    const double bound = std::min(without_fee, fee + ask({.cutoff = context.best_cost() - fee}));
    if (bound == circa::infinity) {
        context.state_infeasible("no choice of sites keeps the rules");
    } else {
        context.state_bound(bound);
    }
}

}  // namespace

circa::ProblemType licence_problem() {
    return {.name = "licence",
            .summary = "least opening and service cost, with one fee for the use of licensed sites",
            .shape = circa::ProblemShape::sites,
            .traits = circa::problem_trait::idle_sites,
            .options = {{.name = "fee",
                         .type = circa::ParameterType::real,
                         .minimum = 0,
                         .help = "Paid once if any licensed site opens"}},
            .roles = {{.name = "licensed",
                       .help = "1 for a site that needs the licence",
                       .of_sites = true}},
            .evaluate = price_with_fee};
}

circa::Solver two_solves_solver() {
    return {.name = "two-solves",
            .problem = "licence",
            .summary = "Solves uflp without the licensed sites, and with them",
            .source = "None",
            .guarantee = "Optimal, if it finishes",
            .requirements = "None",
            .practical_size = "As uflp/exact",
            .options =
                circa::option::max_open | circa::option::forbidden_pairs | circa::option::required,
            .solve = solve_with_and_without,
            .honours = {"fee", "licensed", CIRCA_SITE_ROWS, CIRCA_PAIR_ROWS}};
}
