#include "report/result_json.hpp"

#include "core/text/strings.hpp"
#include "io/formats/stored_result.hpp"
#include "io/input/shape_reading.hpp"
#include "report/history_json.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/text/change.hpp"

namespace circa::host {
namespace {

std::string field_name(std::string option) {
    std::ranges::replace(option, '-', '_');
    return option;
}

Json own_option_json(const circa_parameter& option, const InstanceExtras& extras) {
    const std::optional<double> value = extras.number(option.name);
    switch (option.type) {
        case CIRCA_PARAMETER_BOOLEAN: return extras.is_set(option.name);
        case CIRCA_PARAMETER_INTEGER: return or_null(parse_integer(extras.text(option.name)));
        case CIRCA_PARAMETER_TEXT: return value ? Json(extras.text(option.name)) : Json();
        default: return or_null(value);
    }
}

Json start_json(const Input& input, const Verified& start, const std::optional<Change>& change) {
    const auto ids = [&](const std::vector<Index>& sites) {
        Json list = Json::array();
        for (const Index site : sites) {
            list.push_back(input.instance.facility().facility_id(site));
        }
        return list;
    };
    return {{"objective", finite_or_null(start.objective)},
            {"broken_rules", start.broken_rules},
            {"saving", change ? finite_or_null(change->saving) : Json()},
            {"opened", change ? ids(change->opened) : Json()},
            {"closed", change ? ids(change->closed) : Json()},
            {"moved", change ? Json(change->moved) : Json()}};
}

}  // namespace

Json rules_json(const Verified& solution) {
    Json rules = Json::array();
    for (const RuleReading& reading : solution.rules) {
        rules.push_back({{"rule", reading.rule},
                         {"setting", reading.setting},
                         {"group", reading.group.empty() ? Json() : Json(reading.group)},
                         {"least", finite_or_null(reading.least)},
                         {"most", finite_or_null(reading.most)},
                         {"value", finite_or_null(reading.value)},
                         {"holds", reading.holds},
                         {"binds", reading.binds()}});
    }
    return rules;
}

/// A problem's own figure keeps a name that these fields took later.
void add_reported_fields(const Verified* solution, Json& result) {
    Json costs;
    Json columns;
    if (solution != nullptr) {
        for (const auto& [name, value] : solution->figures) {
            result.emplace(name, finite_or_null(value));
        }
        for (const CostPart& part : solution->costs) {
            costs[part.name] = finite_or_null(part.total);
        }
        for (const ItemFigure& figure : solution->item_figures) {
            columns[figure.name] = figure.values;
        }
    }
    result.emplace("costs", std::move(costs));
    result.emplace("rules", solution != nullptr ? rules_json(*solution) : Json());
    if (!columns.is_null()) {
        result.emplace("columns", std::move(columns));
    }
}

Json baseline_json(const Input& input) {
    Json ids = Json::array();
    for (const Index site : input.baseline) {
        ids.push_back(site != outlier ? Json(input.instance.facility().facility_id(site)) : Json());
    }
    return ids;
}

Json guarantee_json(const Guarantee& guarantee) {
    Json factors;
    if (guarantee.cost) {
        factors["cost"] = *guarantee.cost;
    }
    if (guarantee.capacity) {
        factors["capacity"] = *guarantee.capacity;
    }
    return factors;
}

void add_solution_fields(const Input& input, const Verified* solution, Json& result) {
    for (const std::string& name : names_in(input.problem.raw->figures)) {
        const bool known = solution != nullptr && solution->figures.contains(name);
        result.emplace(name, known ? finite_or_null(solution->figures.at(name)) : Json());
    }
    add_reported_fields(solution, result);
    reporting_for(input.instance).add_fields(input, solution, result);
    for (const circa_parameter* option : input.problem.options()) {
        result["options"][field_name(option->name)] =
            own_option_json(*option, input.instance.extras());
    }
    for (const std::shared_ptr<const AppliedRule>& rule : input.problem.applied_rules) {
        result["options"][field_name(rule->use().rule.name)].push_back(rule->use().value);
    }
}

Json result_fields(const Input& input, const Result& result) {
    Json json{{"format_version", result_format_version},
              {"problem", input.problem.name},
              {"options", nullptr},
              {"solver", result.plan ? Json() : Json(result.solver)},
              {"seed", result.seed},
              {"seconds", std::round(result.seconds * 1e6) / 1e6},
              {"status", status_name(result)},
              {"reason", result.status == Status::infeasible ? Json(result.reason) : Json()},
              {"stopped", name_of(result.stopped)},
              {"objective", finite_or_null(result.objective)},
              {"lower_bound", finite_or_null(result.lower_bound)},
              {"gap", or_null(result.gap())},
              {"guarantee", guarantee_json(result.guarantee)}};
    if (result.plan) {
        json["broken_rules"] = result.plan->priced->broken_rules;
    }
    if (result.start) {
        json["start"] = start_json(input, *result.start->priced, change_of(result));
    }
    add_solution_fields(input, result.solution.get(), json);
    if (!input.baseline.empty()) {
        json["baseline"] = baseline_json(input);
    }
    json["history"] = history_json(result.history);
    json["assignment"] = result.solution ? Json(result.solution->assignment) : Json();
    json["client_ids"] = view_of(input.instance).has_ids ? Json(ids_of(input.instance)) : Json();
    return json;
}

std::string result_json(const Input& input, const Result& result) {
    return json_text(result_fields(input, result));
}

}  // namespace circa::host
