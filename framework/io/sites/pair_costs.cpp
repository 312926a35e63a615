/// A table of costs with a row for each pair.
#include "core/text/strings.hpp"
#include "io/sites/cost_tables.hpp"
#include "io/sites/pair_columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

namespace circa::host {
namespace {

std::vector<double> route_values(const Table& table, Index column, const char* what) {
    CellNumbers numbers = table.cell_numbers({&column, 1});
    std::vector<double> values(table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        values[row] = table.number_or_infinity(numbers, row, column, what);
    }
    return values;
}

/// After the ids have their columns. `by_name` says that a usual name has given the role already.
Index find_cost_column(RoleTable& costs, const std::string& role, bool by_name) {
    const Table& table = costs.table();
    std::vector<Index> others = costs.free_amounts();
    std::erase_if(others, [&](Index column) {
        return (by_name && table.key(column) == "distance") ||
               (table.width() > 3 && column == 0 && table.counts_rows(column));
    });
    if (others.empty() && table.width() == 3) {
        others = costs.free_columns([](Index) { return true; });
    }
    std::optional<Index> column = costs.column_of(role);
    if (by_name && column && !others.empty()) {
        costs.warn(
            fmt::format("the cost is {}, and {} {} not used; to change that, add for example {}",
                        costs.titles({&*column, 1}), costs.titles(others),
                        others.size() == 1 ? "is" : "are", use_option(role, table, others[0])));
    }
    if (!column && !costs.by_elimination(role, others) && !costs.column_of("distance")) {
        table.file().refuse(0, "no column holds the cost; name it with --use " + role + "=COLUMN");
    }
    return costs.column_of(role).value_or(costs.column_of("distance").value_or(0));
}

bool is_distance_name(const std::string& name) {
    static const std::set<std::string> words{
        "distance", "dist",    "length", "km",   "kilometres", "kilometers",
        "m",        "metres",  "meters", "mi",   "miles",      "time",
        "duration", "minutes", "min",    "mins", "hours",      "seconds"};
    return std::ranges::any_of(column_words(name),
                               [&](const std::string& word) { return words.contains(word); });
}

/// A limit in kilometres would otherwise be held against money.
void warn_of_limit_on_cost(RoleTable& costs) {
    const Table& table = costs.table();
    const std::optional<Index> cost = costs.column_of("cost");
    std::vector<Index> others = costs.free_amounts();
    std::erase_if(others, [&](Index column) { return table.counts_rows(column) && column == 0; });
    std::ranges::stable_partition(
        others, [&](Index column) { return is_distance_name(table.name(column)); });
    if (cost && !others.empty() && !is_distance_name(table.name(*cost))) {
        costs.warn(fmt::format("--max-distance limits the cost, not {}, unless you add {}",
                               costs.titles({others.data(), 1}),
                               use_option("distance", table, others[0])));
    }
}

/// A column called distance is shown in the outputs, but limits nothing unless the user chose it.
std::vector<double> pair_distances(RoleTable& costs, const std::vector<double>& cost_values,
                                   bool has_max_distance) {
    const Table& table = costs.table();
    if (const std::optional<Index> chosen = costs.column_of("distance")) {
        return route_values(table, *chosen, "a distance");
    }
    const auto named =
        costs.free_columns([&](Index column) { return table.key(column) == "distance"; });
    if (named.empty() && has_max_distance && !costs.is_chosen("distance")) {
        warn_of_limit_on_cost(costs);
    }
    if (named.empty() || costs.is_chosen("distance")) {
        return cost_values;
    }
    costs.warn(fmt::format("--max-distance limits the cost, not {}, unless you add {}",
                           costs.titles({named.data(), 1}),
                           use_option("distance", table, named[0])));
    try {
        return route_values(table, named[0], "a distance");
    } catch (const Refusal&) {
        return std::vector<double>(cost_values.size(), NAN);
    }
}

bool gives_same_costs(const PairColumns& one, const PairColumns& other,
                      const std::vector<double>& values) {
    return std::ranges::equal(pair_rows(one), pair_rows(other), [&](PairRow a, PairRow b) {
        return a.client == b.client && a.site == b.site && values[a.row] == values[b.row];
    });
}

/// Three columns that fit either way are client, facility and cost in that order, with a warning.
void settle_rivals(RoleTable& costs, std::span<const PairColumns> readings,
                   const std::vector<double>& values, const CostRoles& roles) {
    const Table& table = costs.table();
    const auto options = [&](const PairColumns& reading) {
        return use_option(roles.receivers.cost_role, table, reading.client->column) + " " +
               use_option(roles.senders.cost_role, table, reading.site->column);
    };
    for (const PairColumns& rival : readings.subspan(1)) {
        if (gives_same_costs(readings[0], rival, values)) {
            continue;
        }
        if (table.width() != 3 || !readings[0].knows_all_ids() || readings[0].client->column != 0 ||
            readings[0].site->column != 1) {
            table.file().refuse(
                0, fmt::format("its ids fit in two ways; say which, with {}, or with {}",
                               options(readings[0]), options(rival)));
        }
        costs.warn(
            fmt::format("its ids fit in two ways, and the first column is taken as the "
                        "{}s; for the other way, add {}",
                        roles.receivers.noun, options(rival)));
        return;
    }
}

/// A client whose rows all name unknown sites would make the instance infeasible for a slip.
void refuse_stranded_client(const Table& table, const PairColumns& columns, const CostSide& clients,
                            const CostSide& sites) {
    const std::vector<Index>& client = columns.client->match.rows;
    const std::vector<Index>& site = columns.site->match.rows;
    std::vector<bool> has_site(clients.count());
    for (Index row = 0; row < table.row_count(); ++row) {
        if (client[row] >= 0 && site[row] >= 0) {
            has_site[client[row]] = true;
        }
    }
    for (Index row = 0; row < table.row_count(); ++row) {
        if (client[row] >= 0 && !has_site[client[row]]) {
            table.refuse(row, fmt::format("no {} has the id {}, and the {} {} has no other",
                                          sites.words().noun,
                                          in_quotes(table.cell(row, columns.site->column)),
                                          clients.words().noun, clients.id(client[row])));
        }
    }
}

UnitCosts collect_pairs(const Table& table, const PairColumns& columns, Index clients,
                        const std::vector<double>& values, const std::vector<double>& distances) {
    UnitCosts read{.of_client = std::vector<std::vector<PairCost>>(clients)};
    const PairRow* last = nullptr;
    const std::vector<PairRow> rows = pair_rows(columns);
    for (const PairRow& pair : rows) {
        const bool repeat =
            last != nullptr && last->client == pair.client && last->site == pair.site;
        if (repeat && (values[last->row] != values[pair.row] ||
                       std::islessgreater(distances[last->row], distances[pair.row]))) {
            table.refuse(pair.row, fmt::format("this pair is already on {} {}, with another value",
                                               table.file().unit, table.line(last->row)));
        }
        if (!repeat && values[pair.row] < infinity) {
            read.of_client[pair.client].push_back(
                {pair.site, values[pair.row], distances[pair.row]});
        }
        last = &pair;
    }
    return read;
}

}  // namespace

std::optional<UnitCosts> read_pair_costs(CostSide& clients, CostSide& sites, RoleTable& costs,
                                         const CostRoles& roles, bool only_exact) {
    const Table& table = costs.table();
    std::vector<std::string> usual{"cost", "unit_cost", "cost_per_unit"};
    usual.insert(roles.cost_is_distance ? usual.begin() : usual.end(), "distance");
    const bool by_name =
        !costs.is_chosen(roles.cost_role) && costs.by_name(roles.cost_role, usual).has_value();
    if (!roles.distance_on_request) {
        costs.by_name("distance", {"distance"});
    }
    const std::vector<PairColumns> readings = find_pair_columns(clients, sites, costs, only_exact);
    if (readings.empty() || (only_exact && !readings[0].knows_all_ids())) {
        return std::nullopt;
    }
    const PairColumns& best = readings[0];
    for (const auto& [side, ids] :
         {std::pair(&clients, best.client), std::pair(&sites, best.site)}) {
        side->adopt(ids->match);
        costs.assign(side->words().cost_role, ids->column);
    }
    const std::vector<double> values =
        route_values(table, find_cost_column(costs, roles.cost_role, by_name), "a cost");
    settle_rivals(costs, readings, values, roles);
    const auto place = [&](Index row) {
        return fmt::format("{} {}", table.file().unit, table.line(row));
    };
    check_coverage(costs, clients, best.client->cells, best.client->match, place);
    refuse_stranded_client(table, best, clients, sites);
    check_coverage(costs, sites, best.site->cells, best.site->match, place);
    UnitCosts read = collect_pairs(
        table, best, clients.count(), values,
        roles.may_have_distance() ? pair_distances(costs, values, roles.has_max_distance) : values);
    read.reach_is_distance = costs.column_of("distance").has_value();
    return read;
}

}  // namespace circa::host
