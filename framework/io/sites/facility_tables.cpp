/// The tables of clients and of sites, with coordinates or with a file of costs.
#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/input/rule_input.hpp"
#include "io/input/site_places.hpp"
#include "io/sites/cost_tables.hpp"
#include "io/sites/facility_readers.hpp"
#include "io/sites/square_costs.hpp"

#include <fmt/format.h>
#include "io/tables/result_columns.hpp"

#include <ranges>

namespace circa::host {
namespace {

/// One --decimal serves all files, which may come from different programs.
void settle_decimal_marks(SiteTables& given) {
    std::vector tables{&given.clients, given.sites ? &*given.sites : nullptr,
                       std::get_if<Table>(&given.costs)};
    if (given.plants) {
        tables.push_back(&given.plants->plants);
        tables.push_back(given.plants->inbound ? std::get_if<Table>(&*given.plants->inbound)
                                               : nullptr);
    }
    std::erase(tables, nullptr);
    for (Table* table : tables.size() > 1 ? std::span(tables) : std::span<Table*>()) {
        table->doubt_given_mark(std::ranges::any_of(
            tables, [&](const Table* other) { return other->delimiter() != table->delimiter(); }));
    }
}

/// In cflp's own output a split client has several rows, and each would count with its whole
/// demand.
void refuse_split_rows(const Table& clients) {
    const Index share = share_column(clients.keys());
    for (Index row = 1; share > 0 && row < clients.row_count(); ++row) {
        const auto repeats = [&](Index column) {
            return clients.cell(row, column) == clients.cell(row - 1, column);
        };
        if (!clients.cell(row, share).empty() && parse_real(clients.cell(row, share)) != 1.0 &&
            std::ranges::all_of(std::views::iota(0, std::min(share, clients.own_width())),
                                repeats)) {
            clients.refuse(
                row,
                "this is a further share of the client above, so the file is a plan and no table "
                "of clients; give your own table, or a workbook from -o FILE.xlsx");
        }
    }
}

std::vector<std::string> ids_of_sites(const FacilityData& data) {
    return data.facility_ids.empty() ? row_numbers(1, size_of(data.capacity)) : data.facility_ids;
}

/// As sites, and then as clients.
PointSet twice(PointSet points) {
    const std::ptrdiff_t count = std::ssize(points.values);
    points.values.resize(2 * count);
    std::copy_n(points.values.begin(), count, points.values.begin() + count);
    return points;
}

/// Gives the columns of both tables their roles, and reads them. One table may be both.
class RecordReader {
public:
    RecordReader(RoleTable& clients, RoleTable& sites, const ProblemEntry& problem,
                 const SiteDefaults& defaults)
        : clients_(clients), sites_(sites), problem_(problem), defaults_(defaults) {
        opening_.preset = problem.raw->default_opening_cost;
    }

    /// Comes first, so that what is left over can be coordinates or ids.
    void find_roles(FacilityData& data) {
        find_amount(clients_, demand_);
        for (const auto& [role, given] : {std::pair(&room_, defaults_.capacity),
                                          std::pair(&opening_, defaults_.opening_cost)}) {
            if (given) {
                sites_.by_name(role->name, role->keys);
            } else {
                find_amount(sites_, *role);
            }
        }
        find_required(sites_);
        // Such a problem weighs its clients only if it is told to.
        if (!problem_.has(CIRCA_PROBLEM_UNWEIGHTED)) {
            find_further_role(problem_, clients_, "weight");
        }
        find_further_role(problem_, clients_, "fixed");
        read_own_roles(problem_, false, clients_, data.columns);
        read_own_roles(problem_, true, sites_, data.columns);
    }

    void read_values(FacilityData& data) {
        data.client_ids = read_ids(clients_, "id");
        data.facility_ids = &clients_ == &sites_ && !sites_.column_of("site-id")
                                ? data.client_ids
                                : read_ids(sites_, "site-id");
        data.demand = read_amounts(clients_, demand_);
        warn_of_weight_without_demand();
        data.capacity = site_amounts(room_, defaults_.capacity);
        data.opening_cost = site_amounts(opening_, defaults_.opening_cost);
        data.required = read_required(sites_);
        if (const std::optional<Index> weight = clients_.column_of("weight")) {
            data.columns[CIRCA_COLUMN_WEIGHT] =
                clients_.table().numbers({&*weight, 1}, "a weight", Sign::not_negative);
        }
        if (const std::optional<Index> fixed = clients_.column_of("fixed")) {
            data.columns[CIRCA_COLUMN_FIXED] =
                read_site_rows(clients_.table(), *fixed, ids_of_sites(data));
        }
        for (const auto& [role, given] : {std::pair(&room_, defaults_.capacity),
                                          std::pair(&opening_, defaults_.opening_cost)}) {
            if (given) {
                sites_.release(role->name);
            }
        }
    }

private:
    /// In a table of shipments, the weight is what fills a site.
    void warn_of_weight_without_demand() {
        const std::optional<Index> weight = clients_.column_of("weight");
        if (weight && problem_.takes("capacity") && !clients_.is_chosen("weight") &&
            !clients_.column_of("demand") && !clients_.is_chosen("demand")) {
            clients_.warn(fmt::format(
                "{} only multiplies the cost, and each client takes 1 of a site's capacity; if it "
                "is the load, add {}",
                clients_.titles({&*weight, 1}), use_option("demand", clients_.table(), *weight)));
        }
    }

    std::vector<double> site_amounts(const AmountRole& role, std::optional<double> given) {
        // In a table of clients, unused numbers are no hint of a misnamed column for the sites.
        const bool quiet = &clients_ == &sites_ && !sites_.column_of(role.name) && role.preset;
        return given || quiet ? std::vector(sites_.table().row_count(),
                                            given ? *given : role.preset.value_or(0))
                              : read_amounts(sites_, role);
    }

    RoleTable& clients_;
    RoleTable& sites_;
    const ProblemEntry& problem_;
    const SiteDefaults& defaults_;
    AmountRole demand_{"demand", "a demand", {"demand", "demands"}, 1};
    AmountRole room_{"capacity", "a capacity", {"capacity", "capacities"}, {}, true};
    AmountRole opening_{
        "opening_cost",
        "an opening cost",
        {"opening_cost", "opening_costs", "fixed_cost", "fixed_costs", "setup_cost"}};
};

/// Returns what messages call the costs.
std::string read_costs(RoleTable& clients, RoleTable& sites, CostSource&& source,
                       const CostRoles& roles, FacilityData& data, ReadNotes& notes) {
    keep_incidental_places(clients, sites, data.source);
    const Index client_count = clients.table().row_count();
    const Index site_count = sites.table().row_count();
    if (auto* array = std::get_if<CostArray>(&source)) {
        data.detail = "a matrix of costs";
        take_cost_array(client_count, site_count, std::move(*array), data);
        return "costs";
    }
    auto* table = std::get_if<Table>(&source);
    const TextFile& file = table != nullptr ? table->file() : std::get<TextFile>(source);
    std::string name = printable(file.name);
    data.detail = "costs from " + name;
    data.costs = table != nullptr
                     ? read_cost_table(clients, sites, std::move(*table), roles, notes)
                     : read_route_costs(client_count, site_count, file, roles.use, notes);
    return name;
}

}  // namespace

FacilityData read_facility_tables(SiteTables tables, const ProblemEntry& problem,
                                  const ReadOptions& options, const SiteDefaults& defaults) {
    auto client_roles = role_names(problem, false, {"id", "demand", "weight", "fixed"});
    auto site_roles =
        role_names(problem, true, {"site-id", "capacity", "opening_cost", "required"});
    client_roles = rule_roles(options.rules, false, client_roles);
    site_roles = rule_roles(options.rules, true, site_roles);
    const auto* network = std::get_if<NetworkReader>(&tables.costs);
    if (network != nullptr) {
        client_roles.emplace_back("node");
        site_roles.emplace_back("site-node");
    }
    std::vector<std::string> both = client_roles;
    both.insert(both.end(), site_roles.begin(), site_roles.end());
    std::vector<std::string> all = both;
    if (std::holds_alternative<Table>(tables.costs) ||
        std::holds_alternative<TextFile>(tables.costs)) {
        all.insert(all.end(), {"client", "facility", "cost", "distance"});
    } else if (network != nullptr) {
        all.insert(all.end(), network_roles.begin(), network_roles.end());
    }
    if (tables.plants) {
        std::ranges::copy(tables.plants->roles(), std::back_inserter(all));
    }
    check_role_choices(options.use, all);
    settle_decimal_marks(tables);
    refuse_split_rows(tables.clients);

    RoleTable clients(std::make_shared<const Table>(std::move(tables.clients)), options.use,
                      tables.sites ? client_roles : both);
    clients.ignore_result_columns();
    std::optional<RoleTable> own_sites;
    if (tables.sites) {
        own_sites.emplace(std::make_shared<const Table>(std::move(*tables.sites)), options.use,
                          site_roles);
        own_sites->ignore_result_columns();
    }
    RoleTable& sites = own_sites ? *own_sites : clients;
    FacilityData data{.source = {.rows = clients.rows(),
                                 .site_rows = sites.rows(),
                                 .sites_are_clients = !own_sites}};
    RecordReader records(clients, sites, problem, defaults);
    records.find_roles(data);
    claim_rule_numbers(options.rules, clients, sites);
    std::optional<PlantReader> plants;
    if (tables.plants) {
        plants.emplace(std::move(*tables.plants), options);
    }
    ReadNotes cost_notes{.warnings = std::move(tables.warnings)};
    std::string costs_name;
    if (std::holds_alternative<std::monostate>(tables.costs)) {
        read_site_places(clients, sites, options, data);
        if (!own_sites) {
            doubt_costs_as_places(clients, options);
        }
    } else if (auto* points = std::get_if<PointSet>(&tables.costs)) {
        if (own_sites || points->size() != clients.table().row_count()) {
            throw Refusal(
                "an array of coordinates needs a row for each client, and no table of sites");
        }
        data.costs = Places{{.data = twice(std::move(*points))}};
    } else if (network != nullptr) {
        data.costs =
            (*network)(clients, sites, plants ? plants->to_place() : nullptr, data, cost_notes);
    } else {
        const CostRoles roles{options.use, problem.has(CIRCA_PROBLEM_ROLES_ON_REQUEST),
                              problem.has(CIRCA_PROBLEM_UNWEIGHTED), tables.has_max_distance};
        costs_name = read_costs(clients, sites, std::move(tables.costs), roles, data, cost_notes);
    }
    records.read_values(data);
    if (plants) {
        plants->read(sites, data, cost_notes);
    }
    if (!options.rules.empty()) {
        data.source.rule_columns =
            read_rule_columns(problem, options.rules, clients, sites, ids_of_sites(data));
    }
    clients.report(data.notes);
    if (own_sites) {
        own_sites->report(data.notes);
    }
    std::ranges::move(cost_notes.columns, std::back_inserter(data.notes.columns));
    std::ranges::move(cost_notes.warnings, std::back_inserter(data.notes.warnings));
    complete_square_costs(data, costs_name);
    return data;
}

FacilityData every_point_a_site(Space space, const ProblemEntry& problem,
                                const SiteDefaults& defaults) {
    if (!defaults.capacity) {
        throw Refusal(problem.name +
                      " needs --capacity, as this input has none; or a table of sites, "
                      "--facilities FILE; or a --format that holds both clients and sites. Without "
                      "capacities, the problem is uflp");
    }
    SourceData source{.sites_are_clients = true};
    // TSPLIB's GEO has the distance 1 between two copies of a place.
    const bool once =
        !std::holds_alternative<PointSet>(space.data) || space.formula == Formula::geographical;
    Index count = 0;
    if (auto* points = std::get_if<PointSet>(&space.data)) {
        count = points->size();
        if (once) {
            keep_places(source, twice(*points), space.formula, "");
        } else {
            *points = twice(std::move(*points));
        }
    } else {
        const auto* matrix = std::get_if<DistanceMatrix>(&space.data);
        count = matrix != nullptr ? matrix->size : std::get<EdgeList>(space.data).vertex_count;
    }
    FacilityData data{.demand = std::vector(count, 1.0),
                      .capacity = std::vector(count, *defaults.capacity),
                      .opening_cost = std::vector(
                          count, defaults.opening_cost.value_or(problem.raw->default_opening_cost)),
                      .client_ids = space.ids,
                      .facility_ids = std::move(space.ids),
                      .detail = space.detail,
                      .notes = std::move(space.notes),
                      .source = std::move(source)};
    data.costs = Places{std::move(space), once};
    return data;
}

}  // namespace circa::host
