#include "io/sites/plant_tables.hpp"

#include "core/text/strings.hpp"
#include "io/input/site_places.hpp"
#include "io/sites/cost_tables.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

const std::vector<std::string> plant_roles{"plant-id",        "plant-capacity",
                                           "plant-unit_cost", "plant-opening_cost",
                                           "plant-required",  "plant-node"};

const AmountRole plant_capacity{
    "plant-capacity", "a capacity", {"capacity", "capacities"}, infinity, true};
const AmountRole plant_unit_cost{"plant-unit_cost",
                                 "a unit cost",
                                 {"unit_cost", "unit_costs", "cost_per_unit", "production_cost"},
                                 0};
const AmountRole plant_opening_cost{
    "plant-opening_cost",
    "an opening cost",
    {"opening_cost", "opening_costs", "fixed_cost", "fixed_costs", "setup_cost"},
    0};

/// In a table of inbound costs the sites receive, as clients do elsewhere.
CostRoles inbound_roles(const RoleChoices& use, const RoleTable& sites) {
    const bool is_one_table = !sites.column_of("site-id") && sites.column_of("id");
    return {.use = use,
            .distance_on_request = true,
            .receivers = {"site",
                          is_one_table ? "id" : "site-id",
                          "inbound-facility",
                          {"facility", "site", "depot", "warehouse", "destination"}},
            .senders = {"plant",
                        "plant-id",
                        "inbound-plant",
                        {"plant", "factory", "supplier", "source", "origin"}},
            .cost_role = "inbound-cost"};
}

}  // namespace

std::vector<std::string> PlantTables::roles() const {
    std::vector<std::string> all = plant_roles;
    if (inbound) {
        all.insert(all.end(), {"inbound-plant", "inbound-facility", "inbound-cost"});
    }
    return all;
}

PlantReader::PlantReader(PlantTables tables, const ReadOptions& options)
    : options_(options),
      plants_(std::make_shared<const Table>(std::move(tables.plants)), options.use, plant_roles),
      inbound_(std::move(tables.inbound)) {
    for (const AmountRole* role : {&plant_capacity, &plant_unit_cost, &plant_opening_cost}) {
        find_amount(plants_, *role);
    }
    find_required(plants_, "plant-required");
}

std::vector<double> PlantReader::given_distances(RoleTable& sites, ReadNotes& notes) {
    const Index plant_count = plants_.table().row_count();
    const Index site_count = sites.table().row_count();
    if (auto* array = std::get_if<CostArray>(&*inbound_)) {
        if (std::cmp_not_equal(array->rows, plant_count) ||
            std::cmp_not_equal(array->columns, site_count)) {
            throw Refusal(
                fmt::format("inbound_costs needs a row for each of the {} plants and a column for "
                            "each of the {} sites, but has {} and {}",
                            plant_count, site_count, array->rows, array->columns));
        }
        return std::move(array->values);
    }
    const UnitCosts costs = read_cost_table(sites, plants_, std::get<Table>(std::move(*inbound_)),
                                            inbound_roles(options_.use, sites), notes);
    std::vector<double> distances(static_cast<std::size_t>(plant_count) * site_count, infinity);
    for (Index site = 0; site < site_count; ++site) {
        for (const PairCost& pair : costs.of_client[site]) {
            distances[static_cast<std::size_t>(pair.site) * site_count + site] = pair.cost;
        }
    }
    return distances;
}

void PlantReader::read(RoleTable& sites, FacilityData& data, ReadNotes& notes) {
    if (std::int64_t{plants_.table().row_count()} * sites.table().row_count() >
        limits::plant_pairs) {
        plants_.table().file().refuse(
            0, fmt::format(
                   "with the sites, it has more than the limit of {} pairs of a plant and a site",
                   limits::plant_pairs));
    }
    PlantData& plants = data.plants;
    const bool is_measured =
        !inbound_ && !std::holds_alternative<std::shared_ptr<Network>>(data.costs);
    if (is_measured) {
        plants.places = read_plant_places(plants_, sites, options_, true, data);
    } else if (data.source.plant_places.size() == 0) {
        read_plant_places(plants_, sites, options_, false, data);
    }
    if (inbound_) {
        plants.inbound = given_distances(sites, notes);
    }
    plants.ids = read_ids(plants_, "plant-id");
    plants.capacity = read_amounts(plants_, plant_capacity);
    plants.unit_cost = read_amounts(plants_, plant_unit_cost);
    plants.opening_cost = read_amounts(plants_, plant_opening_cost);
    plants.required = read_required(plants_, "plant-required", "plants");
    plants_.report(notes);
    data.source.plant_rows = plants_.rows();
}

}  // namespace circa::host
