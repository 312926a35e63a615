#include "io/plans/plan.hpp"

#include "core/run/verify.hpp"
#include "core/text/strings.hpp"
#include "io/formats/stored_result.hpp"
#include "io/input/rule_input.hpp"
#include "io/input/shape_reading.hpp"
#include "io/plans/partial_plans.hpp"
#include "io/plans/plan_table.hpp"
#include "io/plans/stored_ids.hpp"
#include "io/plans/supplies.hpp"
#include "io/tables/ids.hpp"
#include "io/tables/json_file.hpp"
#include "io/tables/result_columns.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

PlanTerms terms_of(const Input& input) {
    const ShapeReading& shape = reading_for(input.instance);
    return {.ids = ids_of(input.instance),
            .site_ids = shape.site_ids(input.instance),
            .rows = input.source->rows.get(),
            .splits_demand = input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND),
            .center_ids = shape.center_ids(input.instance),
            .site_rows = input.source->site_rows.get(),
            .column = input.plan_options.text("column")};
}

/// A client beyond --max-distance, or away from its fixed site, makes the cost infinite. The user
/// still wants to know what such a plan costs today.
void price_forbidden_pairs(const Input& input, Verified& plan) {
    if (plan.objective < infinity || !input.source->cost_without_limits) {
        return;
    }
    FacilityInstance lenient = input.instance;
    lenient.service_costs = [&](Index client, Index first, std::span<double> out) {
        for (Index i = 0; i < size_of(out); ++i) {
            out[i] = input.source->cost_without_limits(client, first + i);
        }
    };
    Verified again = evaluate(input.problem, {input.problem.name, lenient, input.instance.extras()},
                              plan.solution());
    again.broken_rules = std::move(plan.broken_rules);
    again.broken_rule_count = plan.broken_rule_count;
    plan = std::move(again);
}

Plan priced(Solution solution, std::string description, const TextFile& file, const Input& input) {
    try {
        reading_for(input.instance).complete(input.problem, input.instance, solution);
        add_supplies(input, solution);
        Verified plan = evaluate(input.problem, input.instance, std::move(solution));
        price_forbidden_pairs(input, plan);
        return {std::move(description), std::make_shared<const Verified>(std::move(plan))};
    } catch (const InvalidSolution& invalid) {
        file.refuse(0, fmt::format("this plan does not fit the input: {}", invalid.what()));
    }
}

/// Of plans that differ only in what the user left open.
Plan best_of(std::vector<Plan> plans) {
    return std::ranges::min(plans, {}, [](const Plan& plan) {
        return std::pair(plan.priced->broken_rule_count, plan.priced->objective);
    });
}

Plan plan_of_open_sites(const std::vector<Index>& open, const std::string& description,
                        const TextFile& file, const Input& input,
                        const std::shared_ptr<Registry>& registry) {
    const Solution apart = at_best_sites(input, open);
    const Plan plan = priced(apart, description + "; each client at its best", file, input);
    const bool may_leave_out =
        (traits_of(input.problem, input.instance) & CIRCA_PROBLEM_LEAVES_OUT) != 0;
    // Alone, a client's best site is its cheapest. A capacity, a plant, or leaving it out can
    // change that.
    const bool is_best =
        input.problem.has(CIRCA_PROBLEM_COVERS) ||
        (plan.priced->broken_rules.empty() && !may_leave_out &&
         plan.priced->group_figure("copies").empty() && input.instance.extras().plants.empty());
    const std::optional<Solution> joint =
        is_best ? std::nullopt : solved_on_sites(input, apart.open, registry);
    return joint ? best_of({plan, priced(*joint, description + "; clients assigned by the solver",
                                         file, input)})
                 : plan;
}

/// A workbook of circa's has the clients on one sheet, where an open site without any cannot show.
std::vector<Index> idle_sites_in_workbook(InputRequest request, const PlanTerms& terms,
                                          Registry& registry) {
    std::vector<Index> idle;
    if (extension_of(request.options.text(plan_file)) != ".xlsx" || request.options.has("sheet")) {
        return idle;
    }
    request.options.add("sheet", "plan=Sites");
    try {
        InputFiles files(request, registry);
        const Table sites = files.as_table(plan_file, files.open(plan_file));
        const Index start = start_of_site_columns(sites.keys());
        const IdLookup ids(terms.site_ids);
        for (Index row = 0; start >= 0 && row < sites.row_count(); ++row) {
            const Index site = ids.find(sites.cell(row, start));
            if (site >= 0 && sites.cell(row, start + 1) == "1" &&
                sites.cell(row, start + 3) == "0") {
                idle.push_back(site);
            }
        }
    } catch (const Refusal&) {
        idle.clear();  // It has no such sheet.
    }
    return idle;
}

Plan plan_of_table(const Table& table, const PlanTerms& terms, const Input& input,
                   const std::shared_ptr<Registry>& registry, const std::vector<Index>& idle) {
    const TextFile& file = table.file();
    auto [form, solution, reading, warning] = read_plan_table(table, terms);
    if (form == PlanForm::sites) {
        solution.open = idle;
    }
    const std::string description = printable(file.name) + ": " + reading;
    std::vector<Plan> plans;
    if (form == PlanForm::open_sites) {
        plans = {plan_of_open_sites(solution.open, description, file, input, registry)};
    } else if (form == PlanForm::clusters && !terms.site_ids.empty()) {
        for (const Solution& each : with_best_sites(input, solution)) {
            plans.push_back(
                priced(each, description + "; each cluster at its best site", file, input));
        }
    } else {
        plans = {priced(solution, description, file, input)};
    }
    Plan plan = best_of(std::move(plans));
    if (!warning.empty()) {
        plan.warnings.push_back(printable(file.name) + ": " + warning);
    }
    return plan;
}

/// Any JSON but GeoJSON, so that a damaged result is called one.
bool is_result(const TextFile& file) {
    const auto has = [&](const char* word) { return file.text.find(word) != std::string::npos; };
    return looks_like_json(file) && (has("\"format_version\"") || !has("\"FeatureCollection\""));
}

}  // namespace

Plan plan_of_solution(Solution solution, const Input& input) {
    return priced(std::move(solution), "", {}, input);
}

Plan plan_of_result(const TextFile& file, const Input& input) {
    StoredResult stored = read_result(file);
    if (!stored.solution) {
        file.refuse(0, "it holds no solution");
    }
    const ShapeReading& shape = reading_for(input.instance);
    if (stored.fields.contains(shape.foreign_key)) {
        file.refuse(0, fmt::format("a result of {} is no plan for {}{}", in_quotes(stored.problem),
                                   input.problem.name, shape.foreign_hint));
    }
    const std::string warning = match_by_ids(stored, file, input);
    Solution solution = std::move(*stored.solution);
    if (const std::vector<std::string> ids = shape.center_ids(input.instance); !ids.empty()) {
        // A result of other sites, or of none, has centres that mean nothing here.
        for (std::size_t label = 0; label < solution.centers.size(); ++label) {
            Index& site = solution.centers[label];
            const bool is_same =
                site >= 0 && site < size_of(ids) &&
                stored.fields["clusters"][label].value("center_id", Json()) == ids[site];
            site = is_same ? site : -1;
        }
    }
    Plan plan = priced(std::move(solution), printable(file.name), file, input);
    if (!warning.empty()) {
        plan.warnings.push_back(plan.description + ": " + warning);
    }
    // Without ids, rows in another order show only in the price.
    if (stored.client_ids.empty() && stored.objective &&
        brief(*stored.objective) != brief(plan.priced->objective)) {
        plan.description +=
            fmt::format(", matched row by row, not by id; on its own input it cost {}",
                        brief(*stored.objective));
    }
    return plan;
}

Plan read_plan(InputRequest request, const Input& input,
               const std::shared_ptr<Registry>& registry) {
    request.problem = input.problem;
    for (const std::string& sheet : input.plan_options.texts("sheet")) {
        request.options.add("sheet", sheet);
    }
    InputFiles files(request, *registry);
    Source source = files.open(plan_file);
    const auto* file = std::get_if<TextFile>(&source);
    if (file != nullptr && is_result(*file)) {
        return plan_of_result(*file, input);
    }
    const PlanTerms terms = terms_of(input);
    std::optional<Table> table = file != nullptr ? bare_site_list(*file, terms) : std::nullopt;
    if (!table) {
        table = files.as_table(plan_file, std::move(source));
    }
    Plan plan = plan_of_table(*table, terms, input, registry,
                              idle_sites_in_workbook(request, terms, *registry));
    ReadNotes notes;
    files.finish(notes);
    std::erase_if(notes.warnings, [&](const std::string& warning) {
        return std::ranges::count(input.notes.warnings, warning) > 0;
    });
    std::ranges::move(notes.warnings, std::back_inserter(plan.warnings));
    return plan;
}

std::optional<Solution> valid_start(const Plan& plan, const Input& input) {
    if (plan.priced->broken_rules.empty()) {
        Solution start = plan.priced->solution();
        const std::set<Index> needless(plan.priced->needless_sites.begin(),
                                       plan.priced->needless_sites.end());
        std::erase_if(start.open, [&](Index site) { return needless.contains(site); });
        return start;
    }
    for (Solution& repaired :
         reading_for(input.instance).repairs(input.problem, input.instance, *plan.priced)) {
        add_supplies(input, repaired);
        if (evaluate(input.problem, input.instance, repaired).broken_rules.empty()) {
            return std::move(repaired);
        }
    }
    return std::nullopt;
}

void start_with(const Plan& plan, const Input& input, CallSettings& call) {
    call.first = valid_start(plan, input);
    if (!call.first && !input.problem.applied_rules.empty()) {
        Input plain = input;
        plain.problem.applied_rules.clear();
        plain.instance = under_rules(input.instance, {});
        call.draft = valid_start(plan_of_solution(plan.priced->solution(), plain), plain);
    }
}

void take_as_baseline(Plan& plan, Input& input) {
    if (!input.waiting_rules.empty()) {
        input = with_baseline(input, plan.priced->assignment);
        plan.priced = plan_of_solution(plan.priced->solution(), input).priced;
    }
}

Result result_of(const Plan& plan) {
    Result result;
    result.solution = plan.priced;
    result.objective = std::isnan(plan.priced->objective) ? infinity : plan.priced->objective;
    result.status = plan.priced->overloaded ? Status::overloaded : Status::feasible;
    result.plan = plan;
    return result;
}

}  // namespace circa::host
