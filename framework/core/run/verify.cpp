#include "core/run/verify.hpp"

#include "core/loader/abi_checks.hpp"
#include "core/rules/applied_rule.hpp"
#include "core/rules/row_check.hpp"
#include "core/shapes/shape.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <utility>

namespace circa::host {
namespace {

/// Runs a call from the problem on the Verified at `self`. None of them can report a failure, so a
/// lack of memory marks the solution as unpriced.
template <class Change>
void change_verified(void* self, const Change& change) noexcept {
    auto& verified = *static_cast<Verified*>(self);
    if (detail::guarded(nullptr, [&] { change(verified); }) != CIRCA_OK) {
        verified.objective = -infinity;
    }
}

circa_evaluation evaluation_into(Verified& target, double capacity_factor) {
    return {
        .struct_size = sizeof(circa_evaluation),
        .self = &target,
        .capacity_factor = capacity_factor,
        .broken_rule =
            [](void* self, const char* text) {
                change_verified(self, [&](Verified& verified) { verified.break_rule(text); });
            },
        .figure =
            [](void* self, const char* name, double value) {
                change_verified(self, [&](Verified& verified) { verified.figures[name] = value; });
            },
        .group_figure =
            [](void* self, const char* name, const double* values, std::int32_t whole) {
                change_verified(self, [&](Verified& verified) {
                    const std::size_t count = verified.clusters.size() + verified.facilities.size();
                    verified.group_figures.push_back({name, {values, values + count}, whole != 0});
                });
            },
        .explain_cost =
            [](void* self, const char* text) {
                change_verified(self,
                                [&](Verified& verified) { verified.cost_explanation = text; });
            },
        .remark =
            [](void* self, const char* text) {
                change_verified(self,
                                [&](Verified& verified) { verified.remarks.emplace_back(text); });
            },
        .overloaded =
            [](void* self, std::int32_t beyond_allowed) {
                static_cast<Verified*>(self)->overloaded = true;
                static_cast<Verified*>(self)->beyond_allowed_load |= beyond_allowed != 0;
            },
        .cost_part =
            [](void* self, const char* name, double total, const double* values) {
                change_verified(self, [&](Verified& verified) {
                    verified.costs.push_back(
                        {name,
                         total,
                         {values, values + (values != nullptr ? verified.facilities.size() : 0)}});
                });
            },
        .item_figure =
            [](void* self, const char* name, const double* values) {
                change_verified(self, [&](Verified& verified) {
                    verified.item_figures.push_back(
                        {name, {values, values + verified.assignment.size()}});
                });
            },
        .measure =
            [](void* self, const char* group, double value, double least, double most,
               double size) {
                change_verified(self, [&](Verified& verified) {
                    verified.rules.push_back(
                        {"", "", group, value, least, most, is_within(value, least, most, size)});
                });
            },
        .reassign =
            [](void* self, Index client, Index site) {
                change_verified(self, [&](Verified& verified) {
                    verified.reassigned.emplace_back(client, site);
                });
            },
        .loads =
            [](void* self, const double* values) {
                for (OpenFacility& site : static_cast<Verified*>(self)->facilities) {
                    site.load = *values++;
                }
            },
        .headline =
            [](void* self, const char* text) {
                change_verified(self, [&](Verified& verified) { verified.headline = text; });
            }};
}

/// Says whose the new readings are, and breaks a rule for each that does not hold.
void judge_readings(const std::string& rule, const std::string& setting, const std::string& text,
                    Verified& verified) {
    for (RuleReading& reading : verified.rules) {
        if (!reading.rule.empty()) {
            continue;
        }
        reading.rule = rule;
        reading.setting = setting;
        if (!reading.holds) {
            verified.break_rule(
                fmt::format("{}: {} has {}", text,
                            reading.group.empty() ? "the plan" : in_quotes(reading.group),
                            brief(reading.value)));
        }
    }
}

/// The user's rules check a plan themselves. Rows that a solver made up have no other check than
/// their sums.
void check_rules(const ProblemEntry& problem, const Instance& instance, const Solution& plan,
                 const circa_evaluation& evaluation, Verified& verified) {
    judge_readings(problem.name, "", problem.name, verified);
    for (const std::shared_ptr<const AppliedRule>& rule : problem.applied_rules) {
        rule->check(plan.to_abi(), evaluation);
        judge_readings(rule->use().rule.name, rule->use().value, rule->use().text(), verified);
    }
    if (problem.applied_rules.empty()) {
        if (const Index row = first_broken_row(instance.extras().rows, plan); row >= 0) {
            verified.break_rule(fmt::format("it breaks the row {}", row));
        }
    }
}

Verified evaluate_as_assigned(const ProblemEntry& problem, const Instance& instance,
                              Solution solution, double capacity_factor) {
    Verified verified = shape_of(problem).arrange(problem, instance, std::move(solution));
    const Solution arranged = verified.solution();
    const circa_solution raw_solution = arranged.to_abi();
    const circa_evaluation evaluation = evaluation_into(verified, capacity_factor);
    double cost = NAN;
    instance.with_abi([&](const circa_instance& raw) {
        call_plugin("the problem " + problem.name, [&](circa_message* why) {
            return problem.raw->evaluate(problem.raw->self, &raw, &raw_solution, &evaluation, &cost,
                                         why);
        });
    });
    if (!verified.reassigned.empty()) {
        return verified;
    }
    check_rules(problem, instance, arranged, evaluation, verified);
    if (verified.objective < 0) {
        throw std::bad_alloc();
    }
    if (!(cost >= 0) && verified.broken_rules.empty()) {
        verified.break_rule(fmt::format("its cost is {}", cost));
    }
    verified.objective = cost;
    return verified;
}

}  // namespace

Verified evaluate(const ProblemEntry& problem, const Instance& instance, Solution solution,
                  double capacity_factor) {
    if (!solution.shares.empty() && !problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
        throw InvalidSolution("it has shares, but " + problem.name + " does not split a demand");
    }
    Verified verified =
        evaluate_as_assigned(problem, instance, std::move(solution), capacity_factor);
    if (!verified.reassigned.empty() && verified.shares.empty()) {
        Solution moved = verified.solution();
        for (const auto& [client, site] : verified.reassigned) {
            moved.assignment.at(client) = site;
        }
        verified = evaluate_as_assigned(problem, instance, std::move(moved), capacity_factor);
    }
    if (!verified.reassigned.empty()) {
        throw Fault("the problem " + problem.name +
                    " failed: it reassigned clients twice, or a split demand");
    }
    return verified;
}

Verified verify(const ProblemEntry& problem, const Instance& instance, Solution solution,
                double capacity_factor) {
    Verified verified = evaluate(problem, instance, std::move(solution), capacity_factor);
    if (!verified.broken_rules.empty()) {
        throw InvalidSolution(verified.broken_rules.front());
    }
    if (!verified.needless_sites.empty()) {
        throw InvalidSolution(
            fmt::format("site {} is open, but serves nobody",
                        in_quotes(instance.facility().facility_id(verified.needless_sites[0]))));
    }
    return verified;
}

bool has_program(const ProblemEntry& problem) {
    return CIRCA_HAS_FIELD(problem.raw, circa_problem, formulate) &&
           problem.raw->formulate != nullptr;
}

Program program_of(const ProblemEntry& problem, const Instance& instance) {
    if (!has_program(problem)) {
        throw Refusal(problem.name + " has no program for a general solver");
    }
    Program program;
    const auto receive = [](void* receiver, const circa_program* made) {
        return detail::guarded(
            nullptr, [&] { *static_cast<Program*>(receiver) = Program::from_abi(*made); });
    };
    instance.with_abi([&](const circa_instance& raw) {
        call_plugin("the problem " + problem.name, [&](circa_message* why) {
            return problem.raw->formulate(problem.raw->self, &raw, &program, receive, why);
        });
    });
    if (std::ranges::any_of(program.columns, [&](Index column) {
            return column < 0 || column >= size_of(program.variables);
        })) {
        throw Fault("the problem " + problem.name +
                    " failed: a row of its program names no variable");
    }
    return program;
}

std::string ask_problem(const ProblemEntry& problem, const Instance& instance,
                        decltype(circa_problem::check) question) {
    return instance.with_abi([&](const circa_instance& raw) {
        try {
            return detail::checked(
                [&](circa_message* text) { return question(problem.raw->self, &raw, text); });
        } catch (const Fault& fault) {
            throw Fault(fmt::format("the problem {} failed: {}", problem.name, fault.what()));
        }
    });
}

}  // namespace circa::host
