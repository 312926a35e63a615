#include "report/shapes/plants.hpp"

#include "core/text/strings.hpp"
#include "io/text/json.hpp"
#include "report/shapes/feature_writer.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

std::vector<PlantUse> use_of_each(const Plants& plants, const Verified* solution) {
    std::vector<PlantUse> uses(plants.size());
    for (Index plant = 0; plant < plants.size(); ++plant) {
        uses[plant].index = plant;
    }
    for (const Supply& supply :
         solution != nullptr ? std::span(solution->supplies) : std::span<const Supply>()) {
        uses[supply.plant].amount += supply.amount;
        ++uses[supply.plant].sites;
    }
    return uses;
}

Json plant_record(const Plants& plants, const PlantUse& use) {
    return {{"index", use.index},
            {"id", plants.id(use.index)},
            {"amount", use.amount},
            {"capacity", finite_or_null(plants.capacity[use.index])},
            {"sites", use.sites}};
}

}  // namespace

std::vector<PlantUse> plants_in_use(const Plants& plants, const Verified& solution) {
    std::vector<PlantUse> uses = use_of_each(plants, &solution);
    std::erase_if(uses, [&](const PlantUse& use) {
        return use.sites == 0 && !plants.is_required(use.index);
    });
    return uses;
}

RecordList plant_table(const Plants& plants, const Verified& solution, Index most) {
    const std::vector<PlantUse> uses = plants_in_use(plants, solution);
    RecordList list{{{"plant", "sites", "amount", "capacity", "used"}},
                    "lrrrr",
                    {},
                    std::max(0, size_of(uses) - most)};
    for (const auto& [plant, amount, sites] : std::span(uses).first(uses.size() - list.left_out)) {
        const double capacity = plants.capacity[plant];
        list.ranks.push_back(plant);
        list.rows.push_back(
            {plants.id(plant), std::to_string(sites), grouped(amount), grouped(capacity),
             capacity > 0 && capacity < infinity ? fmt::format("{:.1f}%", 100 * amount / capacity)
                                                 : ""});
    }
    return list;
}

void add_plant_fields(const Plants& plants, const Verified* solution, Json& result) {
    for (const char* key : {"plants", "supplies"}) {
        result[key] = solution != nullptr ? Json::array() : Json();
    }
    if (solution == nullptr) {
        return;
    }
    for (const PlantUse& use : plants_in_use(plants, *solution)) {
        result["plants"].push_back(plant_record(plants, use));
    }
    for (const auto& [plant, site, amount] : solution->supplies) {
        result["supplies"].push_back({{"plant", plant}, {"facility", site}, {"amount", amount}});
    }
}

void add_plant_features(const Input& input, const Result& result, FeatureWriter& features) {
    const Plants& plants = input.instance.extras().plants;
    const Coordinates places = input.source->plant_places.view();
    if (places.size == 0) {
        return;
    }
    for (const PlantUse& use : use_of_each(plants, result.solution.get())) {
        Json properties{{"kind", "plant"}};
        properties.update(plant_record(plants, use));
        properties.erase("index");
        features.add_point(places[use.index], properties);
    }
    for (const auto& [plant, site, amount] :
         result.solution ? std::span(result.solution->supplies) : std::span<const Supply>()) {
        features.add_line(places[plant], input.source->places.view()[site],
                          {{"kind", "supply"},
                           {"plant", plants.id(plant)},
                           {"facility", input.instance.facility().facility_id(site)},
                           {"amount", amount}});
    }
}

}  // namespace circa::host
