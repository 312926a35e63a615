#include "run/admission.hpp"

#include "loader/abi_checks.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>
#include <circa/solver.hpp>

namespace circa::host {
namespace {

std::uint64_t used_options(const Instance& instance) {
    const auto flag = [](bool used, std::uint64_t bit) { return used ? bit : 0; };
    if (instance.is_clustering()) {
        const ClusteringInstance& given = instance.clustering();
        return flag(given.power != 1, option::power) |
               flag(given.opening_cost != 0, option::opening_cost) |
               flag(given.outliers != 0, option::outliers) |
               flag(given.no_singletons, option::no_singletons);
    }
    const FacilityInstance& given = instance.facility();
    return flag(given.max_open < given.facility_count(), option::max_open) |
           flag(given.has_forbidden_pairs, option::forbidden_pairs) |
           flag(given.overload != 1, option::overload) |
           flag(std::ranges::any_of(given.required, [](auto mark) { return mark != 0; }),
                option::required);
}

void check_domain(const SolverEntry& solver, const Instance& instance,
                  const ArgumentList& arguments) {
    if (const std::uint64_t undeclared = used_options(instance) & ~solver.raw->options) {
        throw Refusal(fmt::format("{} does not honour {}", solver.name,
                                  listed(option_names(undeclared), "or")));
    }
    if (solver.raw->accepts != nullptr) {
        instance.with_abi([&](const circa_instance& raw) {
            call_plugin(solver.name, [&](circa_message* why) {
                return solver.raw->accepts(solver.raw->self, &raw, arguments.abi(), why);
            });
        });
    }
}

bool takes_by_default(const SolverEntry& solver, const Instance& instance, Registry& registry) {
    try {
        check_domain(solver, instance, ArgumentList(solver, {}, instance, registry));
        return true;
    } catch (const std::runtime_error&) {
        return false;  // A solver's fault shows when it is chosen, not when it is passed over.
    }
}

}  // namespace

std::vector<std::string> option_names(std::uint64_t options) {
    constexpr std::array in_bit_order{"--power",    "--opening-cost",
                                      "--outliers", "--no-singletons",
                                      "--max-open", "forbidden pairs (--max-distance, --costs)",
                                      "--overload", "required sites"};
    std::vector<std::string> names;
    for (std::size_t bit = 0; bit < in_bit_order.size(); ++bit) {
        if (((options >> bit) & 1U) != 0) {
            names.emplace_back(in_bit_order[bit]);
        }
    }
    return names;
}

std::vector<std::string> accepting_solvers(const Instance& instance, Registry& registry) {
    std::vector<std::string> names;
    for (const SolverEntry& solver : registry.solvers()) {
        if (solver.problem == instance.problem() && takes_by_default(solver, instance, registry)) {
            names.push_back(solver.name);
        }
    }
    return names;
}

void admit(const SolverEntry& solver, const Instance& instance, const ArgumentList& arguments,
           Registry& registry) {
    try {
        check_domain(solver, instance, arguments);
    } catch (const Refusal& refusal) {
        std::vector<std::string> others = accepting_solvers(instance, registry);
        std::erase(others, solver.name);
        others.resize(std::min<std::size_t>(others.size(), 3));
        throw Refusal(fmt::format("{}; {}", refusal.what(),
                                  others.empty() ? "no other solver takes this instance"
                                                 : "use " + listed(others, "or")));
    }
}

}  // namespace circa::host
