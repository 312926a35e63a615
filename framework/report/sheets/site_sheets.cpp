#include "io/tables/table.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/shapes/site_accounts.hpp"
#include "report/sheets/result_sheets.hpp"

namespace circa::host {
namespace {

/// A sheet whose rows are made column by column, each beside its title.
class SiteColumns {
public:
    SiteColumns(const Input& input, bool for_workbook) {
        const OwnColumns own(input.source->site_rows.get(), for_workbook, true);
        sheet_.titles = own.titles();
        for (Index site = 0; site < input.instance.facility().facility_count(); ++site) {
            rows_.push_back(own.cells(site));
        }
    }

    void add(const std::string& title, const std::function<Cell(Index site)>& cell_of) {
        sheet_.add_title(title);
        for (Index site = 0; site < size_of(rows_); ++site) {
            rows_[site].push_back(cell_of(site));
        }
    }

    Sheet finish() && { return sheet_of("Sites", std::move(sheet_.titles), std::move(rows_)); }

private:
    Sheet sheet_;
    std::vector<CellRow> rows_;
};

void add_site_costs(const SiteAccounts& plan, SiteColumns& columns) {
    for (std::size_t part = 0; part < plan.part_names.size(); ++part) {
        columns.add("cost_" + plan.part_names[part],
                    [&](Index site) { return Cell(plan.sites[site].parts[part], Measure::money); });
    }
    if (!plan.part_names.empty()) {
        columns.add("cost",
                    [&](Index site) { return Cell(plan.sites[site].cost, Measure::money); });
    }
}

Sheet change_sheet(const Input& input, const Result& result) {
    const std::vector<std::string> titles{"change", "id", "label",          "demand",
                                          "from",   "to", "distance_today", "distance"};
    std::vector<CellRow> rows;
    if (!result.start || !result.solution) {
        return sheet_of("Changes", titles, rows);
    }
    const FacilityInstance& given = input.instance;
    const SiteAccounts today(input, start_of(result));
    const SiteAccounts plan(input, result.solution.get());
    for (Index site = 0; site < given.facility_count(); ++site) {
        if (today.sites[site].is_open() != plan.sites[site].is_open()) {
            rows.push_back({site_state(today.sites[site], plan.sites[site]),
                            given.facility_id(site), site_name(input, site),
                            Cell(today.sites[site].load + plan.sites[site].load, Measure::amount)});
        }
    }
    const Placement before = sites::reporting.placement(input, *start_of(result));
    const Placement after = placement_of(input, result);
    const auto id_of = [&](Index site) { return site != outlier ? given.facility_id(site) : ""; };
    for (Index client = 0; client < given.client_count(); ++client) {
        if (before.group[client] != after.group[client]) {
            rows.push_back({"moved", given.client_id(client), item_name(input, client),
                            Cell(given.demand[client], Measure::amount),
                            id_of(before.group[client]), id_of(after.group[client]),
                            Cell(before.distance[client], Measure::distance),
                            Cell(after.distance[client], Measure::distance)});
        }
    }
    return sheet_of("Changes", titles, std::move(rows));
}

Sheet rule_sheet(const Result& result) {
    std::vector<CellRow> rows;
    if (result.solution) {
        for (const RuleReading& rule : result.solution->rules) {
            const char* held = rule.binds() ? "binds" : "holds";
            rows.push_back({rule.rule, rule.setting, rule.group, Cell(rule.least, Measure::amount),
                            Cell(rule.most, Measure::amount), Cell(rule.value, Measure::amount),
                            rule.holds ? held : "broken"});
        }
        for (const std::string& broken : result.solution->broken_rules) {
            rows.push_back({broken, "", "", "", "", "", "broken"});
        }
    }
    return sheet_of("Rules", {"rule", "setting", "group", "least", "most", "reached", "state"},
                    std::move(rows));
}

Sheet supply_sheet(const Input& input, const Result& result) {
    const Plants& plants = input.instance.extras().plants;
    std::vector<CellRow> rows;
    for (const auto& [plant, site, amount] :
         result.solution ? std::span(result.solution->supplies) : std::span<const Supply>()) {
        rows.push_back({plants.id(plant), input.instance.facility().facility_id(site),
                        Cell(amount, Measure::amount),
                        Cell(amount * plants.unit_cost[plant], Measure::money),
                        Cell(amount * plants.inbound_cost(plant, site), Measure::money)});
    }
    return sheet_of("Supplies", {"plant", "facility", "amount", "cost_plant", "cost_inbound"},
                    std::move(rows));
}

Sheet plant_sheet(const Table& plants) {
    const OwnColumns own(&plants, true);
    std::vector<CellRow> rows;
    rows.reserve(plants.row_count());
    for (Index plant = 0; plant < plants.row_count(); ++plant) {
        rows.push_back(own.cells(plant));
    }
    return sheet_of("Plants", own.titles(), std::move(rows));
}

}  // namespace

Sheet site_sheet(const Input& input, const Result& result, bool for_workbook) {
    const SiteAccounts today(input, start_of(result));
    const SiteAccounts plan(input, result.solution.get());
    SiteColumns columns(input, for_workbook);
    // A reader knows this sheet by the first five.
    columns.add("site", [&](Index site) { return input.instance.facility().facility_id(site); });
    columns.add("open", [&](Index site) {
        return Cell(plan.sites[site].is_open() ? 1 : 0, Measure::amount);
    });
    columns.add("state", [&](Index site) {
        const char* alone = plan.sites[site].is_open() ? "open" : "unused";
        return result.start && result.solution ? site_state(today.sites[site], plan.sites[site])
                                               : alone;
    });
    columns.add("clients",
                [&](Index site) { return Cell(plan.sites[site].clients, Measure::amount); });
    columns.add("load", [&](Index site) { return Cell(plan.sites[site].load, Measure::amount); });
    if (input.problem.takes("capacity")) {
        columns.add("used", [&](Index site) {
            const Index rank = plan.sites[site].rank;
            return Cell(rank >= 0 ? share_of_capacity(input, *result.solution, rank) : NAN,
                        Measure::share);
        });
    }
    for (const GroupFigure& figure : result.solution ? std::span(result.solution->group_figures)
                                                     : std::span<const GroupFigure>()) {
        columns.add(figure.name, [&](Index site) {
            return Cell(plan.sites[site].is_open() ? figure.values[plan.sites[site].rank] : NAN,
                        Measure::amount);
        });
    }
    add_site_costs(plan, columns);
    if (result.start) {
        columns.add("load_today",
                    [&](Index site) { return Cell(today.sites[site].load, Measure::amount); });
    }
    if (!today.part_names.empty()) {
        columns.add("cost_today",
                    [&](Index site) { return Cell(today.sites[site].cost, Measure::money); });
    }
    return std::move(columns).finish();
}

std::vector<Sheet> sheets_of_sites(const Input& input, const Result& result) {
    std::vector<Sheet> sheets{site_sheet(input, result, true),
                              item_sheet("Clients", input, result, RowsFor::items),
                              change_sheet(input, result), rule_sheet(result)};
    if (input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
        sheets.push_back(item_sheet("Shares", input, result, RowsFor::shares));
    }
    if (input.source->plant_rows) {
        sheets.push_back(supply_sheet(input, result));
        sheets.push_back(plant_sheet(*input.source->plant_rows));
    }
    return sheets;
}

}  // namespace circa::host
