/// Solvers, rules and problems of the SDK that call the adapters of _adapters.py.
#include "adapters.hpp"

#include "views.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <circa/plugin.hpp>

namespace circa::python {
namespace {

template <class Value = std::string>
Value attribute(nb::handle adapter, const char* name) {
    return nb::cast<Value>(adapter.attr(name));
}

using Names = std::vector<std::string>;

std::vector<Parameter> parameters_of(nb::handle adapter) {
    std::vector<Parameter> parameters;
    for (const nb::handle given : adapter.attr("parameters")) {
        const auto [name, type, value, least, most, help] = nb::cast<
            std::tuple<std::string, int, std::optional<std::string>, double, double, std::string>>(
            given);
        parameters.push_back({name, static_cast<ParameterType>(type), value, least, most, help});
    }
    return parameters;
}

std::vector<ColumnRole> roles_of(nb::handle listed) {
    std::vector<ColumnRole> roles;
    for (const nb::handle given : listed) {
        const auto [name, help, of_sites, has_texts] =
            nb::cast<std::tuple<std::string, std::string, bool, bool>>(given);
        roles.push_back(
            {name, help, of_sites, has_texts ? ColumnKind::texts : ColumnKind::numbers});
    }
    return roles;
}

nb::dict values_of(const std::vector<Parameter>& parameters, const Arguments& arguments) {
    nb::dict values;
    for (const Parameter& parameter : parameters) {
        values[parameter.name.c_str()] =
            nb::make_tuple(arguments.integer(parameter.name), arguments.real(parameter.name),
                           arguments.text(parameter.name));
    }
    return values;
}

/// Hands on what a Report of _authoring.py has collected.
void pass_on(nb::handle collected, const SolutionReport& report) {
    for (const std::string& rule : attribute<Names>(collected, "broken_rules")) {
        report.broken_rule(rule);
    }
    for (const auto& [name, part] : attribute<nb::dict>(collected, "cost_parts")) {
        report.cost_part(nb::cast<std::string>(name).c_str(), nb::cast<double>(part));
    }
    for (const nb::handle given : collected.attr("measures")) {
        const auto [group, value, least, most, size] =
            nb::cast<std::tuple<std::string, double, double, double, double>>(given);
        report.measure({group, value, least, most, size});
    }
}

Solver solver_of(nb::handle adapter) {
    const std::vector<Parameter> parameters = parameters_of(adapter);
    return {.name = attribute(adapter, "name"),
            .problem = attribute(adapter, "problem"),
            .summary = attribute(adapter, "summary"),
            .source = attribute(adapter, "source"),
            .guarantee = attribute(adapter, "guarantee"),
            .requirements = attribute(adapter, "requirements"),
            .practical_size = attribute(adapter, "practical_size"),
            .parameters = parameters,
            .check =
                [=](const Instance& instance, const Arguments& /*arguments*/) {
                    const ScopedLoan lent;
                    call_adapter(adapter, "check",
                                 [&] { return nb::make_tuple(InstanceView{instance, lent.loan}); });
                },
            .solve =
                [=](const Instance& instance, Context& context) {
                    const ScopedLoan lent;
                    call_adapter(adapter, "solve", [&] {
                        return nb::make_tuple(InstanceView{instance, lent.loan},
                                              values_of(parameters, context.arguments()),
                                              ContextView{context, lent.loan});
                    });
                },
            .honours = attribute<Names>(adapter, "honours"),
            .yields_name = attribute<bool>(adapter, "yields_name")};
}

/// The instance, the option's value and the columns.
nb::tuple rule_arguments(const RuleInput& input, const ScopedLoan& lent) {
    nb::list columns;
    for (const RuleColumn& column : input.columns) {
        columns.append(nb::make_tuple(array_of(column.values),
                                      Names(column.labels.begin(), column.labels.end())));
    }
    return nb::make_tuple(InstanceView{input.instance, lent.loan, {}, input.distances}, input.value,
                          columns);
}

/// From the limits and the terms. A term over a site has the client -1.
Rows rows_from(nb::handle arrays, Index client_count) {
    Rows rows{vector_of<double>(arrays[0]), vector_of<double>(arrays[1])};
    const std::vector<Index> numbers = vector_of<Index>(arrays[2]);
    const std::vector<Index> clients = vector_of<Index>(arrays[3]);
    const std::vector<Index> sites = vector_of<Index>(arrays[4]);
    const std::vector<double> factors = vector_of<double>(arrays[5]);
    const auto of_client = std::make_shared<std::vector<std::vector<Term>>>(client_count);
    for (std::size_t i = 0; i < factors.size(); ++i) {
        (clients[i] < 0 ? rows.site_terms : of_client->at(clients[i]))
            .push_back({numbers[i], sites[i], factors[i]});
    }
    if (rows.site_terms.size() < factors.size()) {
        for (std::vector<Term>& terms : *of_client) {
            std::ranges::stable_sort(terms, {}, &Term::site);
        }
        rows.pair_terms = [of_client](Index client, Index first, Index count,
                                      std::vector<Term>& terms) {
            const std::vector<Term>& own = (*of_client)[client];
            terms.insert(terms.end(), std::ranges::lower_bound(own, first, {}, &Term::site),
                         std::ranges::lower_bound(own, first + count, {}, &Term::site));
        };
    }
    return rows;
}

RuleType rule_of(nb::handle adapter) {
    return {
        .name = attribute(adapter, "name"),
        .value = attribute(adapter, "value"),
        .help = attribute(adapter, "summary"),
        .traits = rule_trait::repeats |
                  (attribute<bool>(adapter, "limits_sites") ? rule_trait::limits_sites : 0),
        .examples = attribute<Names>(adapter, "examples"),
        .columns =
            [=](const std::string& value) {
                std::vector<ColumnRole> roles;
                call_adapter(
                    adapter, "columns", [&] { return nb::make_tuple(value); },
                    [&](nb::handle listed) { roles = roles_of(listed); });
                return roles;
            },
        .rows =
            [=](const RuleInput& input) {
                const ScopedLoan lent;
                Rows rows;
                call_adapter(
                    adapter, "rows", [&] { return rule_arguments(input, lent); },
                    [&](nb::handle arrays) { rows = rows_from(arrays, input.instance.size()); });
                return rows;
            },
        .check =
            [=](const RuleInput& input, const Solution& plan, const SolutionReport& report) {
                const ScopedLoan lent;
                call_adapter(
                    adapter, "judge",
                    [&] { return nb::make_tuple(rule_arguments(input, lent), plan_fields(plan)); },
                    [&](nb::handle collected) { pass_on(collected, report); });
            }};
}

ProblemType problem_of(nb::handle adapter) {
    return {.name = attribute(adapter, "name"),
            .summary = attribute(adapter, "summary"),
            .shape =
                attribute(adapter, "shape") == "sites" ? ProblemShape::sites : ProblemShape::points,
            .traits = attribute<std::uint32_t>(adapter, "traits"),
            .shape_options = attribute<Names>(adapter, "shape_options"),
            .options = parameters_of(adapter),
            .roles = roles_of(adapter.attr("roles")),
            .check =
                [=](const Instance& instance) {
                    const ScopedLoan lent;
                    call_adapter(adapter, "check",
                                 [&] { return nb::make_tuple(InstanceView{instance, lent.loan}); });
                },
            .evaluate =
                [=](const Instance& instance, const Solution& plan, const SolutionReport& report) {
                    const ScopedLoan lent;
                    double cost = 0;
                    call_adapter(
                        adapter, "evaluate",
                        [&] {
                            return nb::make_tuple(InstanceView{instance, lent.loan},
                                                  plan_fields(plan));
                        },
                        [&](nb::handle answer) {
                            cost = nb::cast<double>(answer[0]);
                            pass_on(answer[1], report);
                        });
                    return cost;
                }};
}

}  // namespace

const circa_plugin& plugin_of(const std::string& name, const nb::list& adapters) {
    Plugin plugin{.name = name};
    for (const nb::handle adapter : adapters) {
        adapter.inc_ref();
        if (const std::string kind = attribute(adapter, "kind"); kind == "solver") {
            plugin.solvers.push_back(solver_of(adapter));
        } else if (kind == "rule") {
            plugin.rules.push_back(rule_of(adapter));
        } else {
            plugin.problems.push_back(problem_of(adapter));
        }
    }
    return *(new detail::ExportedPlugin(std::move(plugin)))->abi();
}

}  // namespace circa::python
