#include "core/run/admission.hpp"

#include "core/loader/abi_checks.hpp"
#include "core/shapes/shape.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

std::vector<std::string> keys_of_bits(std::uint64_t bits) {
    constexpr std::array in_bit_order{"power",    "opening-cost",    "outliers", "no-singletons",
                                      "max-open", "forbidden-pairs", "overload", "required"};
    std::vector<std::string> keys;
    for (std::size_t bit = 0; bit < in_bit_order.size(); ++bit) {
        if (((bits >> bit) & 1U) != 0) {
            keys.emplace_back(in_bit_order.at(bit));
        }
    }
    return keys;
}

void check_domain(const SolverEntry& solver, const Instance& instance,
                  const ArgumentList& arguments, Registry& registry) {
    const std::vector<std::string> honoured = honoured_options(solver);
    std::vector<std::string> undeclared;
    for (const std::string& key :
         used_option_keys(registry.problem(instance.problem_name()), instance)) {
        if (std::ranges::count(honoured, key) == 0) {
            undeclared.push_back(shown_option(key));
        }
    }
    if (!undeclared.empty()) {
        throw Refusal(fmt::format("{} does not honour {}", solver.name, listed(undeclared, "or")));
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
        check_domain(solver, instance, ArgumentList(solver, {}, instance, registry), registry);
        return true;
    } catch (const std::runtime_error&) {
        return false;  // A solver's fault shows when it is chosen, not when it is passed over.
    }
}

}  // namespace

OptionNames used_option_keys(const ProblemEntry& problem, const Instance& instance) {
    const Shape& shape = shape_of(instance);
    OptionNames used = shape.used_options(instance);
    for (const circa_parameter* option : problem.options()) {
        if (differs_from_default(*option, instance.extras())) {
            used.insert(option_key(option->name));
        }
    }
    for (const auto& [name, values] : instance.extras().columns) {
        if (!shape.implies_column(problem, instance, name)) {
            used.insert(option_key(name));
        }
    }
    return used;
}

std::string option_key(std::string name) {
    std::ranges::replace(name, '_', '-');
    return name;
}

std::string shown_option(const std::string& key) {
    static const std::map<std::string, std::string> features{
        {"forbidden-pairs", "forbidden pairs (--max-distance, --costs)"},
        {"required", "required sites"},
        {CIRCA_SITE_ROWS, "rules"},
        {CIRCA_PAIR_ROWS, "rules on which site serves a client"},
        {"closing-cost", "closing costs"},
        {CIRCA_COLUMN_FIXED, "fixed sites"}};
    return features.contains(key) ? features.at(key) : spelled(key);
}

std::vector<std::string> honoured_options(const SolverEntry& solver) {
    std::vector<std::string> keys = keys_of_bits(solver.raw->options);
    if (CIRCA_HAS_FIELD(solver.raw, circa_solver, honours)) {
        std::ranges::transform(names_in(solver.raw->honours), std::back_inserter(keys), option_key);
    }
    return keys;
}

std::vector<std::string> accepting_solvers(const Instance& instance, Registry& registry) {
    std::vector<std::string> names;
    for (const SolverEntry& solver : registry.solvers()) {
        if (solver.problem == instance.problem_name() &&
            takes_by_default(solver, instance, registry)) {
            names.push_back(solver.name);
        }
    }
    return names;
}

void admit(const SolverEntry& solver, const Instance& instance, const ArgumentList& arguments,
           Registry& registry) {
    try {
        check_domain(solver, instance, arguments, registry);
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
