/// From files and options to an instance on sites.
#include "core/text/strings.hpp"
#include "io/formats/osrm.hpp"
#include "io/formats/readers.hpp"
#include "io/input/one_system.hpp"
#include "io/input/request.hpp"
#include "io/input/shape_reading.hpp"
#include "io/roads/network.hpp"
#include "io/roads/road_options.hpp"
#include "io/sites/facility_readers.hpp"
#include "io/sites/implied_tables.hpp"
#include "io/sites/pricing.hpp"
#include "io/sites/repair.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <numeric>

namespace circa::host::sites {
namespace {

/// All that an instance on sites borrows.
struct Storage {
    explicit Storage(FacilityData&& given)
        : data(std::move(given)),
          client_ids(std::move(data.client_ids)),
          facility_ids(std::move(data.facility_ids)),
          plant_ids(std::move(data.plants.ids)) {}

    FacilityData data;
    IdList client_ids;
    IdList facility_ids;
    IdList plant_ids;
    std::vector<std::int64_t> pair_starts;
    std::vector<Index> pair_sites;
};

/// The limits alone. The number of open sites is cut to the number of sites later.
FacilityInstance instance_of(const OptionValues& given) {
    constexpr std::int64_t most = std::numeric_limits<Index>::max();
    if (given.has("k") && given.has("max-open")) {
        throw Refusal("-k and --max-open mean the same; give one");
    }
    const double overload = given.real("overload").value_or(1);
    if (overload < 1 || overload > limits::magnitude) {
        throw Refusal(fmt::format(
            "--overload is a finite factor of at least 1, where 1.1 allows 10% more, but is {}",
            overload));
    }
    const double reach = given.amount("max-distance", infinity).value_or(infinity);
    const std::int64_t open = given.count(given.has("k") ? "k" : "max-open", 1).value_or(most);
    return {.has_forbidden_pairs = reach < infinity,
            .max_open = static_cast<Index>(std::min(open, most)),
            .overload = overload,
            // The tolerance of loads, so that roads of 1.1 and 2.2 are within 3.3.
            .max_distance = largest_load(reach)};
}

SiteDefaults defaults_of(const ProblemEntry& problem, const OptionValues& given) {
    const bool unlimited = !problem.takes("capacity") || given.real("capacity") == infinity;
    return {unlimited ? infinity : given.amount("capacity", limits::magnitude),
            given.amount("opening-cost", limits::magnitude)};
}

CostSource open_costs(InputFiles& files) {
    if (files.has("network") && files.has("costs")) {
        throw Refusal("--network and --costs both give the distances; give one");
    }
    if (const RoadOptions options(files); files.has("network")) {
        return [options](RoleTable& clients, RoleTable& sites, RoleTable* plants,
                         FacilityData& data, ReadNotes& notes) {
            return read_network(clients, sites, plants, options, data, notes);
        };
    }
    if (!files.has("costs")) {
        return {};
    }
    Source source = files.open("costs");
    if (auto* array = std::get_if<CostArray>(&source)) {
        return std::move(*array);
    }
    if (auto* space = std::get_if<Space>(&source); space != nullptr &&
                                                   !files.request().options.has("costs") &&
                                                   std::holds_alternative<PointSet>(space->data)) {
        return std::get<PointSet>(std::move(space->data));
    }
    if (auto* file = std::get_if<TextFile>(&source); file != nullptr && looks_like_osrm(*file)) {
        return std::move(*file);
    }
    return files.as_table("costs", std::move(source));
}

void refuse_table_options(const InputFiles& files, bool also_dialect) {
    for (const std::string name :
         {"facilities", "costs", "network", "plants", "columns", "use", "delimiter", "decimal"}) {
        const bool is_given = name == "use" ? !files.reading().use.empty() : files.has(name);
        if ((also_dialect || name == "facilities" || name == "costs" || name == "network" ||
             name == "plants") &&
            is_given) {
            throw Refusal(spelled(name) + " is for tables, and cannot go with " +
                          (files.reading().format.empty()
                               ? "this file"
                               : "--format " + printable(files.reading().format)));
        }
    }
}

PlantTables open_plants(InputFiles& files, const Table& sites) {
    PlantTables tables{files.as_table("plants", files.open("plants"))};
    bring_into_system_of(sites, files, "plants", tables.plants);
    if (files.has("inbound-costs")) {
        Source source = files.open("inbound-costs");
        if (auto* array = std::get_if<CostArray>(&source)) {
            tables.inbound = std::move(*array);
        } else {
            tables.inbound = files.as_table("inbound-costs", std::move(source));
        }
    }
    return tables;
}

FacilityData read_tables(std::optional<Table> clients, const InputRequest& request,
                         InputFiles& files) {
    std::optional<Table> sites;
    if (files.has("facilities")) {
        sites = files.as_table("facilities", files.open("facilities"));
    }
    if (clients && sites) {
        bring_into_one_system(files, *clients, *sites);
    }
    SiteTables tables = complete_tables(std::move(clients), std::move(sites), open_costs(files),
                                        files.reading().use);
    tables.has_max_distance = files.has("max-distance");
    if (files.has("plants")) {
        tables.plants = open_plants(files, tables.sites ? *tables.sites : tables.clients);
    }
    return read_facility_tables(std::move(tables), request.problem, files.reading(),
                                defaults_of(request.problem, request.options));
}

FacilityData read_data(const InputRequest& request, InputFiles& files) {
    const ReadOptions& reading = files.reading();
    const SiteDefaults defaults = defaults_of(request.problem, request.options);
    [[maybe_unused]] const RoadOptions checked(files);
    for (const std::string option : {"inbound-rate", "inbound-costs"}) {
        if (files.has(option) && !files.has("plants") && !request.problem.has_option(option)) {
            throw Refusal(spelled(option) + " needs --plants");
        }
    }
    if (!files.has(main_file) && files.has("costs")) {
        return read_tables(std::nullopt, request, files);
    }
    Source source = files.open(main_file);
    if (auto* file = std::get_if<TextFile>(&source);
        file != nullptr && std::ranges::count(benchmark_formats(), reading.format) > 0) {
        refuse_table_options(files, true);
        return read_facility_benchmark(*file, reading.format, defaults);
    }
    // Beside a table of sites, a file's extension has never made it anything but a table.
    if (!is_table(source, reading) && !(files.has("facilities") && reading.format.empty())) {
        refuse_table_options(files, false);
        return every_point_a_site(space_of(std::move(source), reading), request.problem, defaults);
    }
    return read_tables(files.as_table(main_file, std::move(source)), request, files);
}

/// The ABI has only finite capacities. Twice the total demand limits nothing, in whatever order a
/// load is summed.
void limit_capacities(FacilityData& data) {
    data.source.capacity = data.capacity;
    const double ample = 2 * std::accumulate(data.demand.begin(), data.demand.end(), 0.0);
    std::ranges::replace(data.capacity, infinity, ample > 0 ? ample : 1);
}

/// None unless the input lists its pairs, and leaves out most.
Pairs sparse_pairs(Storage& storage) {
    const auto* costs = std::get_if<UnitCosts>(&storage.data.costs);
    if (costs == nullptr) {
        return {};
    }
    storage.pair_starts = {0};
    for (const std::vector<PairCost>& pairs : costs->of_client) {
        storage.pair_starts.push_back(storage.pair_starts.back() + std::ssize(pairs));
    }
    if (2 * storage.pair_starts.back() >
        std::ssize(costs->of_client) * std::ssize(storage.data.capacity)) {
        return {};
    }
    for (const std::vector<PairCost>& pairs : costs->of_client) {
        std::ranges::transform(pairs, std::back_inserter(storage.pair_sites), &PairCost::site);
    }
    return {storage.pair_starts, storage.pair_sites.data()};
}

std::vector<Option> options(const ProblemEntry* problem) {
    std::vector<Option> all{
        {"facilities", "FILE", "The table of sites. Without it, every client is a candidate"},
        {"costs", "FILE",
         "Costs per unit of demand: a row for each allowed pair, a matrix, or OSRM's table. FILE "
         "and --facilities are then optional"},

        {"k", "N", "Open at most this many sites, required ones included"},
        {"max-open", "N", "The same"},
        {"opening-cost", "F", "The cost of opening any site, overriding the file"},
        {"max-distance", "D", "Serve no client from farther than this"},
        {"rate", "R", "Service costs R times weight times distance (default 1)"},
        {"unweighted", "", "Every client has the weight 1, and not its demand"}};
    for (const Option& option : road_options()) {
        // A problem of an earlier release may have an option of that name.
        if (problem == nullptr || !problem->has_option(option.name)) {
            all.push_back(option);
        }
    }
    for (const Option& further :
         {Option{"capacity", "C",
                 "The capacity of every site, overriding the file; inf for no limit"},
          Option{"overload", "B", "Loads may reach this many times capacity"}}) {
        if (problem == nullptr || problem->takes(further.name)) {
            all.push_back(further);
        }
    }
    if (problem == nullptr || problem->takes(CIRCA_PLANTS)) {
        all.insert(
            all.end(),
            {{"plants", "FILE", "The table of plants, which must supply each site's load"},
             {"inbound-rate", "R",
              "A unit from a plant to a site costs R times the distance (default 1)"},
             {"inbound-costs", "FILE",
              "Those distances: a row for each allowed pair of a plant and a site, or a matrix"}});
    }
    if (problem == nullptr || takes_exact_count(*problem)) {
        all.push_back({"open", "N", "Open exactly this many sites: -k N --min-open N"});
    }
    return all;
}

Input read(const InputRequest& request, InputFiles& files, InstanceExtras extras,
           Registry& registry) {
    FacilityInstance instance = instance_of(request.options);
    const auto storage = std::make_shared<Storage>(read_data(request, files));
    FacilityData& data = storage->data;
    limit_capacities(data);
    instance.demand = data.demand;
    instance.capacity = data.capacity;
    instance.opening_cost = data.opening_cost;
    instance.required = data.required;
    instance.max_open = std::min(instance.max_open, instance.facility_count());
    instance.client_ids = storage->client_ids.data();
    instance.facility_ids = storage->facility_ids.data();
    std::string description =
        counted(instance.client_count(), "client") + ", " +
        (data.source.sites_are_clients ? "each a possible site"
                                       : counted(instance.facility_count(), "site"));
    const std::string kind = set_service_costs(instance, data, request, registry);
    for (const circa_role* role : request.problem.roles()) {
        if (ColumnRole::from_abi(*role).kind == ColumnKind::unit_costs && role->of_sites != 0 &&
            data.columns.contains(role->name)) {
            add_unit_costs(instance, data, data.columns[role->name]);
        }
    }
    if (!data.plants.capacity.empty()) {
        extras.plants =
            priced_plants(data, storage->plant_ids, instance, request.options, registry);
        description += ", " + counted(extras.plants.size(), "plant");
    }
    for (const std::string& part : {data.detail, kind}) {
        description += part.empty() ? "" : ", " + part;
    }
    const auto limits_sites = [](const RuleUse& use) {
        return use.rule.has(CIRCA_RULE_LIMITS_SITES);
    };
    if (request.options.has("k") || request.options.has("max-open") ||
        std::ranges::any_of(files.reading().rules, limits_sites)) {
        extras.options[CIRCA_OPTION_K_GIVEN] = {1, "true"};
    }
    data.columns.lend_to(extras);
    extras.pairs = sparse_pairs(*storage);
    return {.instance = {request.problem.name, std::move(instance), std::move(extras)},
            .storage = storage,
            .description = description,
            .notes = data.notes,
            .source = {storage, &data.source},
            .given_max_distance = request.options.real("max-distance")};
}

std::vector<std::string> site_ids(const Instance& instance) {
    std::vector<std::string> ids(instance.facility().facility_count());
    for (Index site = 0; site < size_of(ids); ++site) {
        ids[site] = instance.facility().facility_id(site);
    }
    return ids;
}

}  // namespace

const ShapeReading reading{.title = "Problems on clients and sites",
                           .input = "clients and sites",
                           .takes_benchmarks = true,
                           .records_key = "facilities",
                           .foreign_key = "clusters",
                           .foreign_hint = "; its CSV from -o FILE.csv is one",
                           .options = options,
                           .read = read,
                           .site_ids = site_ids,
                           .center_ids = [](const Instance&) { return std::vector<std::string>(); },
                           .complete = complete,
                           .repairs = repairs};

}  // namespace circa::host::sites
