#include "report/result_json.hpp"

#include "tables/json_file.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

Json clusters_json(const Instance& instance, const Verified& solution) {
    Json clusters = Json::array();
    for (const Cluster& cluster : solution.clusters) {
        if (instance.problem() == Problem::msr) {
            clusters.push_back({{"size", cluster.size},
                                {"center", cluster.center},
                                {"center_id", instance.clustering().id(cluster.center)},
                                {"radius", cluster.extent}});
        } else {
            clusters.push_back({{"size", cluster.size}, {"diameter", cluster.extent}});
        }
    }
    return clusters;
}

void add_facility_fields(const Input& input, const Result& result, Json& json) {
    const FacilityInstance& instance = input.instance;
    const Verified* solution = result.solution.get();
    json["opening_cost"] = solution != nullptr ? Json(solution->opening_cost) : Json();
    json["service_cost"] = solution != nullptr ? Json(solution->service_cost) : Json();
    json["overload_surcharge"] = solution != nullptr ? Json(solution->overload_surcharge) : Json();
    json["facilities"] = solution != nullptr ? Json::array() : Json();
    for (const OpenFacility& open : open_facilities(result)) {
        json["facilities"].push_back({{"index", open.index},
                                      {"id", instance.facility_id(open.index)},
                                      {"load", open.load},
                                      {"capacity", finite_or_null(input.capacity(open.index))},
                                      {"clients", open.clients}});
    }
}

Json options_json(const FacilityInstance& instance) {
    return {{"max_open", instance.max_open},
            {"max_distance", finite_or_null(instance.max_distance)},
            {"overload", instance.overload}};
}

Json options_json(const ClusteringInstance& instance) {
    return {{"k", instance.k},
            {"power", instance.power},
            {"opening_cost", instance.opening_cost},
            {"outliers", instance.outliers},
            {"no_singletons", instance.no_singletons}};
}

std::optional<double> stored_number(const Json& json, const char* key) {
    return json.contains(key) && !json[key].is_null() ? std::optional(json[key].get<double>())
                                                      : std::nullopt;
}

/// The library's own conversion would cut 1.5 to 1, and wrap a large number around.
Index stored_index(const Json& json, const TextFile& file) {
    const double value = json.get<double>();
    if (value != std::floor(value) || std::abs(value) > INT32_MAX) {
        file.refuse(0, fmt::format("expected an index or a count, but found {}", value));
    }
    return static_cast<Index>(value);
}

StoredResult stored_result(const Json& json, const TextFile& file) {
    if (const Index version = stored_index(json.at("format_version"), file);
        version < 1 || version > result_format_version) {
        file.refuse(0, fmt::format("it has format version {}, but this circa knows only up to {}",
                                   version, result_format_version));
    }
    StoredResult stored{json.at("problem"),
                        json.at("status"),
                        stored_number(json, "objective"),
                        stored_number(json, "lower_bound"),
                        {},
                        {}};
    if (json.contains("assignment") && !json["assignment"].is_null()) {
        stored.assignment.emplace();
        for (const Json& label : json["assignment"]) {
            stored.assignment->push_back(stored_index(label, file));
        }
    }
    for (const Json& cluster : json.value("clusters", Json())) {
        const bool ball = stored.problem == CIRCA_PROBLEM_MSR;
        stored.clusters.push_back({stored_index(cluster.at("size"), file),
                                   ball ? stored_index(cluster.at("center"), file) : -1,
                                   cluster.at(ball ? "radius" : "diameter")});
    }
    for (const Json& open : json.value("facilities", Json())) {
        stored.facilities.push_back({stored_index(open.at("index"), file), open.at("load"),
                                     stored_index(open.at("clients"), file)});
    }
    stored.capacity_factor = stored_number(json.value("guarantee", Json()), "capacity").value_or(1);
    stored.overload_surcharge = stored_number(json, "overload_surcharge");
    return stored;
}

}  // namespace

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

std::string result_json(const Input& input, const Result& result) {
    const Instance& instance = input.instance;
    Json json{{"format_version", result_format_version},
              {"problem", circa::name_of(instance.problem())},
              {"options", instance.is_clustering() ? options_json(instance.clustering())
                                                   : options_json(instance.facility())},
              {"solver", result.solver},
              {"seed", result.seed},
              {"seconds", std::round(result.seconds * 1e6) / 1e6},
              {"status", name_of(result.status)},
              {"reason", result.status == Status::infeasible ? Json(result.reason) : Json()},
              {"stopped", name_of(result.stopped)},
              {"objective", finite_or_null(result.objective)},
              {"lower_bound", finite_or_null(result.lower_bound)},
              {"gap", or_null(result.gap())},
              {"guarantee", guarantee_json(result.guarantee)}};
    if (instance.is_clustering()) {
        json["clusters"] = result.solution ? clusters_json(instance, *result.solution) : Json();
    } else {
        add_facility_fields(input, result, json);
    }
    json["assignment"] = result.solution ? Json(result.solution->assignment) : Json();
    return json_text(json);
}

StoredResult read_result(const TextFile& file) {
    try {
        return stored_result(parse_json(file, "a circa result"), file);
    } catch (const Json::exception& error) {
        file.refuse(0, "this is not a circa result: " + cause_of(error));
    }
}

}  // namespace circa::host
