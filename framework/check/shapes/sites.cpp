/// The instances on sites that `circa check-plugin` tries, and all of their solutions.
#include "check/shapes/random_sites.hpp"
#include "check/shapes/shape_sampling.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace circa::host::sites {
namespace {

Sample sample_of(const ProblemEntry& problem, const OptionNames& options, const Sites& given,
                 int seed, Random& random) {
    const Index client_count = size_of(given.demand);
    const Index site_count = size_of(given.capacity);
    Sample sample{.description = fmt::format(
                      "{} clients and {} sites{}", client_count, site_count,
                      given.places.empty() ? ", with a table of costs" : " in the plane"),
                  .seed = seed};
    SampleTable clients(client_count, "");
    SampleTable sites(site_count, "s");
    if (given.places.empty()) {
        SampleTable costs(client_count, "");
        for (Index site = 0; site < site_count; ++site) {
            costs.add(fmt::format("s{}", site + 1),
                      [&](Index client) { return fmt::format("{}", given.costs[client][site]); });
        }
        sample.files["costs"] = costs.text();
        sample.options.add("unweighted", "");
    }
    if (!given.places.empty()) {
        for (Index axis = 0; axis < 2; ++axis) {
            sites.add(axis == 0 ? "x" : "y", given.places, axis, 2);
            clients.add(axis == 0 ? "x" : "y", given.places, 2 * site_count + axis, 2);
        }
    }
    clients.add("demand", given.demand);
    if (options.contains(CIRCA_COLUMN_FIXED)) {
        clients.add("fixed", [&](Index row) {
            return row == 0 || random.chance(0.2) ? fmt::format("s{}", 1 + random.below(site_count))
                                                  : "";
        });
        sample.options.add("use", "fixed=fixed");
    }
    sites.add("capacity", given.capacity);
    sites.add("opening_cost", given.opening_cost);
    sites.add("required", [&](Index site) { return std::to_string(given.required[site]); });
    clients.add_own_roles(problem, false, options, sample);
    sites.add_own_roles(problem, true, options, sample);
    add_rules(problem, options, clients, sites, sample);
    sample.files["data"] = clients.text();
    sample.files["facilities"] = sites.text();
    sample.options.add("use", "id=id");
    sample.options.add("use", "site-id=id");
    if (options.contains("max-open")) {
        sample.options.add("k", std::to_string(std::min(given.max_open, site_count)));
    }
    if (options.contains("max-distance")) {
        sample.options.add("max-distance", std::to_string(2 + random.below(5)));
    }
    if (given.overload != 1) {
        sample.options.add("overload", fmt::format("{}", given.overload));
    }
    add_own_options(problem, options, sample);
    return sample;
}

Sites ordinary_sites(std::uint64_t bits, int seed, Random& random) {
    constexpr Index most_clients = 5;  // Brute force visits every assignment.
    const Index facilities = 2 + random.below(3);
    const Index clients = 1 + random.below(most_clients);
    const bool forbids = (bits & option::forbidden_pairs) != 0;
    Sites sites = seed % 4 == 3 ? random_sites(clients, facilities, random)
                                : random_plane_sites(clients, facilities,
                                                     std::array{0, 4, 6}.at(seed % 4), random);
    for (std::vector<double>& row : sites.costs) {
        std::ranges::replace(row, infinity, 100);
        if (forbids) {
            row[random.below(facilities)] = infinity;
        }
    }
    if (forbids) {
        sites.places.clear();
    }
    sites.required.assign(facilities, 0);
    sites.required[random.below(facilities)] = (bits & option::required) != 0 ? 1 : 0;
    sites.max_open = (bits & option::max_open) != 0 ? 1 + random.below(facilities - 1) : facilities;
    sites.overload = (bits & option::overload) != 0 ? 1.25 : 1;
    return sites;
}

Sample small_sample(const ProblemEntry& problem, const OptionNames& options, int seed) {
    Random random(seed);
    const auto bit = [&](const char* name, std::uint64_t value) {
        return options.contains(name) ? value : 0;
    };
    const std::uint64_t bits =
        bit("max-open", option::max_open) | bit("forbidden-pairs", option::forbidden_pairs) |
        bit("overload", option::overload) | bit("required", option::required);
    // Three shares no factor with the four ordinary kinds, so each of those keeps its turn.
    const Sites sites =
        seed % 3 == 2 ? degenerate_sites(bits, random) : ordinary_sites(bits, seed, random);
    return sample_of(problem, options, sites, seed, random);
}

std::vector<Sample> large_samples(const ProblemEntry& problem, const OptionNames& options) {
    Random random(1);
    std::vector<Sample> samples;
    for (const Index clients : {400, 200, 8}) {
        for (const double least_demand : {0, 6}) {
            Sites sites = random_plane_sites(clients, least_demand > 0 ? clients : clients * 2 / 3,
                                             least_demand, random);
            sites.max_open = 1 + clients / 8;
            samples.push_back(sample_of(problem, options, sites, 0, random));
        }
    }
    return samples;
}

void for_each_solution(const ProblemEntry& problem, const Instance& instance,
                       const std::function<void(const Solution&)>& visit) {
    const FacilityInstance& given = instance.facility();
    const std::uint32_t traits = traits_of(problem, instance);
    Solution solution{std::vector<Index>(given.client_count())};
    // `used` has a bit for each site that serves a client so far.
    const std::function<void(Index, unsigned)> place = [&](Index client, unsigned used) {
        if (std::popcount(used) > given.max_open) {
            return;
        }
        if (client < given.client_count()) {
            for (Index site = (traits & CIRCA_PROBLEM_LEAVES_OUT) != 0 ? outlier : 0;
                 site < given.facility_count(); ++site) {
                solution.assignment[client] = site;
                place(client + 1,
                      site == outlier ? used : used | 1U << static_cast<unsigned>(site));
            }
            return;
        }
        const unsigned sets = (traits & CIRCA_PROBLEM_IDLE_SITES) != 0
                                  ? 1U << static_cast<unsigned>(given.facility_count())
                                  : 1;
        for (unsigned idle = 0; idle < sets; ++idle) {
            solution.open.clear();
            for (unsigned rest = idle; rest != 0; rest &= rest - 1) {
                solution.open.push_back(std::countr_zero(rest));
            }
            if ((idle & used) == 0) {
                visit(solution);
            }
        }
    };
    place(0, 0);
}

double solution_count(const Instance& instance) {
    const double sites = instance.facility().facility_count();
    return std::pow(sites + 1, instance.size()) * std::pow(2, sites);
}

constexpr std::array<std::string_view, 6> common_options{"max-open",      "forbidden-pairs",
                                                         "required",      CIRCA_COLUMN_FIXED,
                                                         CIRCA_SITE_ROWS, CIRCA_PAIR_ROWS};

}  // namespace

const ShapeSampling sampling{.common_options = common_options,
                             .small_sample = small_sample,
                             .large_samples = large_samples,
                             .for_each_solution = for_each_solution,
                             .solution_count = solution_count};

}  // namespace circa::host::sites
