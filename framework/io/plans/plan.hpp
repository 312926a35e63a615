/// A plan is a solution that the user brings. It may break any rule of the instance.
#pragma once

#include "core/run/result.hpp"
#include "core/run/solver_call.hpp"
#include "io/input/input.hpp"
#include "io/input/request.hpp"

namespace circa::host {

/// Reads and prices a result file, a list of open sites, or a table of each row's site or cluster.
/// Throws a Refusal if it does not fit the input. `request` needs only the plan's file.
Plan read_plan(InputRequest request, const Input& input, const std::shared_ptr<Registry>& registry);

/// The same for the text of a result file. Its clients and sites are found by their ids.
Plan plan_of_result(const TextFile& file, const Input& input);

/// The same for a solution of an instance with the same rows.
Plan plan_of_solution(Solution solution, const Input& input);

/// The plan itself if it keeps every rule. Otherwise a solution near it that does, if the shape's
/// repair finds one.
std::optional<Solution> valid_start(const Plan& plan, const Input& input);

/// Sets the call's first solution to that. If only the user's rules are in the way, it sets the
/// draft, which the solver repairs.
void start_with(const Plan& plan, const Input& input, CallSettings& call);

/// Gives rules that wait for a baseline the plan's assignment, and prices the plan under them.
void take_as_baseline(Plan& plan, Input& input);

/// The result that `circa evaluate` reports.
Result result_of(const Plan& plan);

}  // namespace circa::host
