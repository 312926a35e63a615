#include "plugins/all/mixed_samples.hpp"

#include "core/run/admission.hpp"
#include "linear/linear_program.hpp"

namespace circa::test {
namespace {

using Columns = engines::LinearProgram::Vectors;

double optimum_of(const std::vector<double>& lower, const std::vector<double>& upper,
                  Columns columns, std::vector<double> costs) {
    if (costs.empty()) {
        columns.finish_vector();
        costs.push_back(0);
    }
    engines::LinearProgram program([] { return false; });
    program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
    program.add_columns(columns, costs);
    return program.solve() ? program.objective() : infinity;
}

/// A row for each site, whose supply must be its entry of `loads`, and one for each plant.
void add_supplies(const Plants& plants, unsigned open_plants, std::span<const double> loads,
                  std::vector<double>& lower, std::vector<double>& upper, Columns& columns,
                  std::vector<double>& costs) {
    const Index first = size_of(lower);
    lower.insert(lower.end(), loads.begin(), loads.end());
    upper.insert(upper.end(), loads.begin(), loads.end());
    for (Index plant = 0; plant < plants.size(); ++plant) {
        lower.push_back(0);
        upper.push_back((open_plants >> plant & 1U) != 0 ? plants.capacity[plant] : 0);
        for (Index site = 0; site < plants.site_count; ++site) {
            if (const double cost = plants.unit_cost[plant] + plants.inbound_cost(plant, site);
                cost < infinity) {
                columns.add(first + site);
                columns.add(size_of(lower) - 1);
                columns.finish_vector();
                costs.push_back(cost);
            }
        }
    }
}

double least_over_plants(const Plants& plants, const std::function<double(unsigned)>& cost_with) {
    double least = infinity;
    for (unsigned open = 0; open < 1U << plants.capacity.size(); ++open) {
        double cost = cost_with(open);
        for (Index plant = 0; plant < plants.size(); ++plant) {
            cost += (open >> plant & 1U) != 0 || plants.is_required(plant)
                        ? plants.opening_cost[plant]
                        : 0;
        }
        least = std::min(least, cost);
    }
    return least;
}

/// The cheapest shares from these open sites, by the simplex method.
double least_service_under_rows(const CapacityRules& given, const Rows& rows,
                                const std::vector<Index>& open, const Plants& plants,
                                unsigned open_plants) {
    const Index clients = given.sites.client_count();
    std::vector<double> lower = rows.least;
    std::vector<double> upper = rows.most;
    for (const Term& term : rows.site_terms) {
        if (std::ranges::binary_search(open, term.site)) {
            lower[term.row] -= term.factor;
            upper[term.row] -= term.factor;
        }
    }
    lower.insert(lower.end(), clients, 1);
    upper.insert(upper.end(), clients, 1);
    for (const Index site : open) {
        lower.push_back(given.least_load[site]);
        upper.push_back(given.sites.capacity[site]);
    }
    engines::LinearProgram::Vectors columns;
    std::vector<double> costs;
    const Index first_balance = size_of(lower);
    if (!plants.empty()) {
        add_supplies(plants, open_plants, std::vector<double>(plants.site_count), lower, upper,
                     columns, costs);
    }
    for (Index client = 0; client < clients; ++client) {
        for (Index i = 0; i <= size_of(open); ++i) {
            const double cost =
                i < size_of(open) ? given.costs[client][open[i]] : given.unserved[client];
            if (cost == infinity) {
                continue;
            }
            std::vector<Term> terms;
            if (i < size_of(open) && rows.pair_terms) {
                rows.pair_terms(client, open[i], 1, terms);
            }
            for (const Term& term : terms) {
                columns.add(term.row, term.factor);
            }
            columns.add(rows.size() + client);
            if (i < size_of(open) && given.sites.demand[client] > 0) {
                columns.add(rows.size() + clients + i, given.sites.demand[client]);
            }
            if (i < size_of(open) && given.sites.demand[client] > 0 && !plants.empty()) {
                columns.add(first_balance + open[i], -given.sites.demand[client]);
            }
            columns.finish_vector();
            costs.push_back(cost);
        }
    }
    return optimum_of(lower, upper, columns, costs);
}

host::OptionNames random_options(const host::ProblemEntry& problem, Random& random,
                                 bool needs_a_rule) {
    std::vector<std::string> choices{"max-open", "max-distance", "forbidden-pairs", "required",
                                     "fixed"};
    if (problem.takes("overload")) {
        choices.emplace_back("overload");
    }
    for (const circa_parameter* option : problem.options()) {
        choices.push_back(host::option_key(option->name));
    }
    for (const circa_role* role : problem.roles()) {
        choices.push_back(host::option_key(role->name));
    }
    for (const host::RuleEntry& rule : problem.rules) {
        choices.push_back(rule.name);
    }
    host::OptionNames chosen;
    if (needs_a_rule) {
        chosen.insert(random.pick(problem.rules).name);
    }
    for (const std::string& choice : choices) {
        if (random.chance(0.25)) {
            chosen.insert(choice);
        }
    }
    return chosen;
}

}  // namespace

double least_split_cost_under_rows(const Instance& instance) {
    const CapacityRules given(instance);
    const std::span<const double> closing = instance.extras().column("closing_cost");
    double least = infinity;
    given.for_each_open_set([&](const std::vector<Index>& open) {
        const Plants& plants = instance.extras().plants;
        double cost = least_over_plants(plants, [&](unsigned open_plants) {
            return least_service_under_rows(given, instance.extras().rows, open, plants,
                                            open_plants);
        });
        for (Index site = 0; site < given.sites.facility_count(); ++site) {
            if (std::ranges::binary_search(open, site)) {
                cost += given.sites.opening_cost[site];
            } else if (!closing.empty()) {
                cost += closing[site];
            }
        }
        least = std::min(least, cost);
    });
    return least;
}

double least_supply_cost(const Plants& plants, std::span<const double> loads) {
    return least_over_plants(plants, [&](unsigned open) {
        std::vector<double> lower;
        std::vector<double> upper;
        Columns columns;
        std::vector<double> costs;
        add_supplies(plants, open, loads, lower, upper, columns, costs);
        return optimum_of(lower, upper, columns, costs);
    });
}

host::Sample sample_for(const host::ProblemEntry& problem, int seed, host::Registry& registry,
                        bool needs_a_rule) {
    Random random(seed, 2);
    host::OptionNames options = random_options(problem, random, needs_a_rule);
    options.merge(host::needed_options(problem, registry));
    return host::sampling_for(problem).small_sample(problem, options, seed);
}

void expect_nearly_proved(const host::Result& result, double optimum) {
    ASSERT_EQ(result.status, optimum < infinity ? Status::optimal : Status::infeasible);
    if (optimum < infinity) {
        EXPECT_NEAR(result.objective, optimum, host::optimal_gap * optimum);
    }
}

bool has_plain_numbers(const FacilityInstance& sites) {
    const auto is_plain = [](double number) {
        return number < 1e4 && number == std::floor(number);
    };
    return std::ranges::all_of(sites.demand, is_plain) &&
           std::ranges::all_of(sites.capacity, is_plain) &&
           std::ranges::all_of(sites.opening_cost, is_plain);
}

}  // namespace circa::test
