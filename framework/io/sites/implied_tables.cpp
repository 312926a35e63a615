#include "io/sites/implied_tables.hpp"

#include "core/text/strings.hpp"
#include "io/formats/edge_table.hpp"
#include "io/formats/osrm.hpp"
#include "io/sites/cost_tables.hpp"
#include "io/tables/axis_names.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

using Ids = std::vector<std::string>;

/// The ids on one side of the costs.
struct Side {
    Ids ids{};
    bool is_numbered = false;  ///< The file has no ids here, so these count the rows or columns.
    bool has_amounts = false;  ///< Its rows are a table too, with a column such as the demand.
};

struct Sides {
    Side clients{};
    Side sites{};
    bool is_named = false;    ///< The file or the user says which side is which.
    bool is_one_set = false;  ///< Its header says that both are the same places: from and to.
    std::string doubt{};      ///< Why it cannot stand alone; empty if it can.
};

Side numbered_side(Index count) {
    return {row_numbers(1, count), true};
}

Side side_in_column(const Table& table, Index column, Index first_row = 0) {
    const IdCells cells = IdCells::of_column(table, column, first_row);
    return {Ids(cells.distinct.begin(), cells.distinct.end())};
}

/// The column that the user chose for a side, or else the first whose name says so.
std::optional<Index> column_for(const CostSide::Words& side, const Table& table,
                                const RoleChoices& use) {
    if (const auto chosen = use.find(side.cost_role); chosen != use.end()) {
        return chosen->second.empty() ? std::nullopt
                                      : std::optional(table.column_called(chosen->second));
    }
    for (Index column = 0; column < table.width(); ++column) {
        // "Depot 1" is one site of a matrix, and "depot name" a column of them.
        const std::string& name = table.name(column);
        const std::vector<std::string> words = column_words(name);
        if (side.is_in(name) &&
            (words.size() == 1 || is_code_name(words.back()) || !table.is_numeric(column))) {
            return column;
        }
    }
    return std::nullopt;
}

/// Past a saved data frame's index.
Index first_own_column(const Table& table) {
    return table.width() > 3 && table.has_header() && table.name(0).empty() && table.counts_rows(0)
               ? 1
               : 0;
}

bool holds_whole_numbers(const Table& table, Index column) {
    return std::ranges::all_of(
        IdCells::of_column(table, column).distinct,
        [](std::string_view cell) { return parse_integer(cell).has_value(); });
}

std::optional<Sides> sides_of_pairs(const Table& table, const RoleChoices& use) {
    const auto client = column_for(CostSide::clients, table, use);
    const auto site = column_for(CostSide::sites, table, use);
    if (client && site && client != site) {
        return Sides{side_in_column(table, *client), side_in_column(table, *site), true};
    }
    if (const auto ends = usual_ends(table.names())) {
        return Sides{.clients = side_in_column(table, (*ends)[0]),
                     .sites = side_in_column(table, (*ends)[1]),
                     .is_one_set = true};
    }
    const Index first = first_own_column(table);
    if (table.width() < first + 3 || !first_repeat(table, first)) {
        return std::nullopt;
    }
    const bool has_texts = !table.is_numeric(first) || !table.is_numeric(first + 1);
    const bool has_numbered_pairs = table.width() == first + 3 &&
                                    holds_whole_numbers(table, first) &&
                                    holds_whole_numbers(table, first + 1);
    if (!has_texts && !has_numbered_pairs) {
        return std::nullopt;
    }
    const bool turned = site == first || client == first + 1;
    Sides sides{side_in_column(table, first + (turned ? 1 : 0)),
                side_in_column(table, first + (turned ? 0 : 1)), client || site};
    if (!has_texts && !sides.is_named && !use.contains("cost")) {
        sides.doubt =
            "it could be a list of pairs, or a matrix of three sites; for pairs add --use client=1 "
            "--use facility=2, and for a matrix give the other tables";
    }
    return sides;
}

/// Transport tables carry such rows and columns beside their costs.
bool is_amount_name(std::string_view name) {
    static const std::set<std::string> names{
        "demand",   "demands",       "weight",     "population", "capacity",
        "supply",   "opening_cost",  "fixed_cost", "setup_cost", "required",
        "min_load", "unserved_cost", "total"};
    return names.contains(column_key(name));
}

/// The column of a matrix that names its rows. Sets `doubt` if the first may or may not.
std::optional<Index> label_column(const Table& table, const RoleChoices& use, std::string& doubt) {
    for (const CostSide::Words* side : {&CostSide::clients, &CostSide::sites}) {
        if (use.contains(side->cost_role)) {
            return column_for(*side, table, use);
        }
    }
    for (Index column = 1; column < table.width() && table.is_numeric(0); ++column) {
        const std::string_view first = table.cell(0, column);
        if (!table.is_numeric(column) && !looks_missing(first) && !looks_infinite(first) &&
            !first_repeat(table, column) && !is_code_name(table.name(0))) {
            return column;
        }
    }
    const std::string_view corner = matrix_title(table, 0);
    if (!table.has_header() || !table.is_numeric(0) || corner.empty() || is_code_name(corner) ||
        table.width() < 2 || table.counts_rows(0) || table.cell(0, 0) == matrix_title(table, 1) ||
        column_for(CostSide::clients, table, use) == 0 ||
        column_for(CostSide::sites, table, use) == 0) {
        return 0;
    }
    if (!first_repeat(table, 0) && holds_whole_numbers(table, 0)) {
        doubt = fmt::format(
            "the column {} could hold the clients' ids, or the costs of a site; add {} if they are "
            "ids, or --use client= if they are costs",
            in_quotes(corner), use_option("client", table, 0));
    }
    return std::nullopt;
}

Sides sides_of_matrix(const Table& table, const RoleChoices& use) {
    if (!table.has_header() && table.is_numeric(0) && looks_numeric(table.cell(0, 0))) {
        return {numbered_side(table.row_count()), numbered_side(table.width())};
    }
    Sides sides;
    const std::optional<Index> labels = label_column(table, use, sides.doubt);
    sides.clients = labels ? side_in_column(table, *labels, first_matrix_row(table))
                           : numbered_side(table.row_count());
    const std::vector<AxisPair> axes = axis_pairs(table);
    for (Index column = first_own_column(table); column < table.width(); ++column) {
        const std::string title(matrix_title(table, column));
        const bool is_chosen = std::ranges::count(use, title, &RoleChoices::value_type::second) > 0;
        const std::string_view first = table.cell(table.row_count() - 1, column);
        const bool is_text =
            !table.is_numeric(column) && !looks_missing(first) && !looks_infinite(first);
        if (column <= labels) {
            if (column < labels && !is_text && !is_amount_name(title) && !is_code_name(title) &&
                !is_axis(axes, column)) {
                sides.doubt = fmt::format(
                    "the column {} stands before the ids; move the ids to the first column",
                    in_quotes(title));
            }
        } else if (is_chosen || is_text || is_amount_name(title) || is_axis(axes, column)) {
            sides.clients.has_amounts = table.has_header();
        } else if (!title.empty()) {
            sides.sites.ids.push_back(title);
        }
    }
    if (const auto row = std::ranges::find_if(sides.clients.ids, is_amount_name);
        row != sides.clients.ids.end()) {
        sides.doubt = fmt::format(
            "its row {} holds no costs; move it to a table of the clients or of the sites",
            in_quotes(*row));
    }
    if (sides.sites.ids.empty()) {
        sides.doubt = "it has no column of costs; a table of places is given without --costs";
    }
    const bool turned = labels && column_for(CostSide::sites, table, use) == labels;
    sides.is_named = turned || (labels && column_for(CostSide::clients, table, use) == labels);
    if (turned) {
        std::swap(sides.clients, sides.sites);
    }
    return sides;
}

Sides sides_of(const CostSource& costs, const RoleChoices& use) {
    if (const auto* table = std::get_if<Table>(&costs)) {
        std::optional<Sides> pairs = sides_of_pairs(*table, use);
        return pairs ? std::move(*pairs) : sides_of_matrix(*table, use);
    }
    const RouteTable routes = std::move(read_osrm(std::get<TextFile>(costs)).front());
    return {numbered_side(routes.rows), numbered_side(routes.columns)};
}

/// Adds the sites to the clients, if both are the same places. Half a matrix lacks one on each
/// side. Clients and sites that are each numbered from 1 are not the same, though their ids are.
bool unite_if_same(Sides& sides) {
    Ids& clients = sides.clients.ids;
    if (sides.clients.is_numbered) {
        return sides.sites.is_numbered && clients.size() == sides.sites.ids.size();
    }
    const IdLookup lookup(clients);
    Ids others = sides.sites.ids;
    std::erase_if(others, [&](const std::string& id) { return lookup.find(id) >= 0; });
    const bool are_numbers = std::ranges::all_of(clients, looks_numeric);
    const bool are_alike =
        clients.size() == sides.sites.ids.size() && others.size() < clients.size();
    const std::size_t most_others =
        (sides.is_one_set || !are_numbers) && !sides.clients.has_amounts ? 1 : 0;
    if (!are_alike || others.size() > most_others || (are_numbers && sides.is_named)) {
        return false;
    }
    std::ranges::move(others, std::back_inserter(clients));
    return true;
}

/// Whether the table of clients or sites has some of the side's ids.
bool knows(const Table& table, const CostSide::Words& words, const Side& side,
           const RoleChoices& use) {
    if (side.is_numbered) {
        return size_of(side.ids) == table.row_count();
    }
    RoleTable records({std::shared_ptr<void>(), &table}, use, {words.id_role});
    const std::vector<std::string_view> ids(side.ids.begin(), side.ids.end());
    return CostSide(records, words).match(IdCells::of(ids), true).has_value();
}

const TextFile& file_of(const CostSource& costs) {
    const auto* table = std::get_if<Table>(&costs);
    return table != nullptr ? table->file() : std::get<TextFile>(costs);
}

Table table_of_side(const Side& side, const CostSource& costs) {
    if (side.has_amounts) {
        return std::get<Table>(costs);
    }
    Grid grid(TextFile{file_of(costs).name, "", "id"});
    for (const std::string& id : side.ids) {
        grid.add_row({&id, 1});
    }
    return {std::move(grid), {"id"}};
}

}  // namespace

SiteTables complete_tables(std::optional<Table> clients, std::optional<Table> sites,
                           CostSource costs, const RoleChoices& use) {
    const bool names_ids =
        std::holds_alternative<Table>(costs) || std::holds_alternative<TextFile>(costs);
    if (clients && (sites || !names_ids)) {
        return {std::move(*clients), std::move(sites), std::move(costs)};
    }
    if (!names_ids) {
        throw Refusal("an array of costs needs a table of the clients");
    }
    Sides sides = sides_of(costs, use);
    if (clients) {
        const bool first = knows(*clients, CostSide::clients, sides.clients, use);
        if (first != knows(*clients, CostSide::clients, sides.sites, use) && sides.doubt.empty()) {
            sites = table_of_side(first ? sides.sites : sides.clients, costs);
        }
        return {std::move(*clients), std::move(sites), std::move(costs)};
    }
    if (!sides.doubt.empty() || sides.clients.ids.empty() || sides.sites.ids.empty()) {
        file_of(costs).refuse(0,
                              sides.doubt.empty() ? "it names no client, or no site" : sides.doubt);
    }
    if (std::ranges::count(sides.clients.ids, "") + std::ranges::count(sides.sites.ids, "") > 0) {
        file_of(costs).refuse(0, "some of its rows have no id; fill those in, or delete the rows");
    }
    std::vector<std::string> warnings;
    if (sites) {
        if (!sides.is_named && !knows(*sites, CostSide::sites, sides.sites, use) &&
            knows(*sites, CostSide::sites, sides.clients, use)) {
            std::swap(sides.clients, sides.sites);
        }
    } else if (!unite_if_same(sides)) {
        sites = table_of_side(sides.sites, costs);
        if (!sides.is_named && sides.clients.ids.size() <= sides.sites.ids.size()) {
            warnings.push_back(fmt::format(
                "{}: it is read as {}, such as {}, and {}; if those are the sites, give their "
                "table with --facilities",
                printable(file_of(costs).name), counted(size_of(sides.clients.ids), "client"),
                in_quotes(sides.clients.ids[0]), counted(size_of(sides.sites.ids), "site")));
        }
    }
    Table own = table_of_side(sides.clients, costs);
    return {std::move(own), std::move(sites), std::move(costs), false, std::move(warnings)};
}

}  // namespace circa::host
