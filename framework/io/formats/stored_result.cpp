#include "io/formats/stored_result.hpp"

#include "io/tables/json_file.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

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

/// A problem of an earlier release may have a figure of that name.
Json list_at(const Json& json, const char* key) {
    return json.contains(key) && json[key].is_array() ? json[key] : Json::array();
}

StoredResult stored_result(Json json, const TextFile& file) {
    if (const Index version = stored_index(json.at("format_version"), file);
        version < 1 || version > result_format_version) {
        file.refuse(0, fmt::format("it has format version {}, but this circa knows only up to {}",
                                   version, result_format_version));
    }
    StoredResult stored{json.at("problem"), json.at("status"), stored_number(json, "objective"),
                        stored_number(json, "lower_bound")};
    if (json.contains("assignment") && !json["assignment"].is_null()) {
        Solution& solution = stored.solution.emplace();
        for (const Json& label : json["assignment"]) {
            solution.assignment.push_back(stored_index(label, file));
        }
        for (const Json& cluster : json.value("clusters", Json())) {
            const Json center = cluster.value("center", Json());
            solution.centers.push_back(center.is_null() ? -1 : stored_index(center, file));
        }
        for (const Json& open : json.value("facilities", Json())) {
            solution.open.push_back(stored_index(open.at("index"), file));
            if (open.contains("id")) {
                stored.site_ids[solution.open.back()] = open["id"];
            }
        }
        for (const Json& share : json.value("shares", Json())) {
            solution.shares.push_back({stored_index(share.at("client"), file),
                                       stored_index(share.at("facility"), file),
                                       share.at("share").get<double>()});
        }
        for (const Json& supply : list_at(json, "supplies")) {
            solution.supplies.push_back({stored_index(supply.at("plant"), file),
                                         stored_index(supply.at("facility"), file),
                                         supply.at("amount").get<double>()});
        }
        for (const Json& plant : list_at(json, "plants")) {
            stored.plant_ids[stored_index(plant.at("index"), file)] = plant.at("id");
        }
    }
    stored.capacity_factor = stored_number(json.value("guarantee", Json()), "capacity").value_or(1);
    if (json.contains("client_ids") && !json["client_ids"].is_null()) {
        stored.client_ids = json["client_ids"].get<std::vector<std::string>>();
    }
    json.erase("client_ids");
    json.erase("assignment");
    json.erase("shares");
    stored.fields = std::move(json);
    return stored;
}

}  // namespace

StoredResult read_result(const TextFile& file) {
    try {
        return stored_result(parse_json(file, "a circa result"), file);
    } catch (const Json::exception& error) {
        file.refuse(0, "this is not a circa result: " + cause_of(error));
    }
}

}  // namespace circa::host
