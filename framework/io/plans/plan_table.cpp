#include "io/plans/plan_table.hpp"

#include "core/text/strings.hpp"
#include "io/plans/plan_columns.hpp"
#include "io/plans/plan_rows.hpp"
#include "io/tables/ids.hpp"

#include <fmt/format.h>
#include <circa/clustering_instance.hpp>

namespace circa::host {
namespace {

void refuse_repeats(const Table& table, const PlanRows& rows, const PlanTerms& terms) {
    std::vector<Index> first_rows(terms.ids.size(), -1);
    for (Index row = 0; row < table.row_count(); ++row) {
        if (const Index first = std::exchange(first_rows[rows.items[row]], row); first >= 0) {
            table.refuse(
                row, fmt::format("{} is already on {} {}", in_quotes(terms.ids[rows.items[row]]),
                                 table.file().unit, table.line(first)));
        }
    }
}

Index site_in(const Table& table, Index row, Index column, const IdLookup& sites) {
    const Index site = sites.find(table.cell(row, column));
    if (site < 0) {
        table.refuse_cell(row, column,
                          in_quotes(table.cell(row, column)) + " is not among the sites");
    }
    return site;
}

void read_sites(const Table& table, Index column, const PlanRows& rows,
                std::span<const double> shares, const PlanTerms& terms, Solution& solution) {
    const IdLookup lookup(terms.site_ids);
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::string_view cell = table.cell(row, column);
        if (looks_missing(cell) && lookup.find(cell) < 0) {
            continue;
        }
        const Index site = site_in(table, row, column, lookup);
        if (shares.empty()) {
            solution.assignment[rows.items[row]] = site;
        } else if (shares[row] > 0) {
            solution.shares.push_back({rows.items[row], site, shares[row]});
        }
    }
}

/// A cluster keeps the centre that its rows name, unless they disagree.
void read_clusters(const Table& table, const PlanColumns& columns, const PlanRows& rows,
                   const PlanTerms& terms, Solution& solution) {
    const std::vector<std::string>& sites =
        terms.site_ids.empty() ? terms.center_ids : terms.site_ids;
    const IdLookup lookup(sites.empty() ? terms.ids : sites);
    std::map<std::string_view, Index> labels;
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::string_view cell = table.cell(row, columns.group);
        if (cell.empty() || parse_real(cell) == -1.0) {
            continue;
        }
        const auto [entry, is_new] = labels.emplace(cell, size_of(labels));
        const Index center = columns.center ? lookup.find(table.cell(row, *columns.center)) : -1;
        if (is_new) {
            solution.centers.push_back(center);
        } else if (solution.centers[entry->second] != center) {
            solution.centers[entry->second] = -1;
        }
        solution.assignment[rows.items[row]] = entry->second;
    }
}

PlanTable read_open_sites(const Table& table, const PlanColumns& columns, const PlanTerms& terms) {
    const IdLookup lookup(terms.site_ids);
    Solution solution;
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::optional<bool> is_open =
            columns.mark ? parse_mark(table.cell(row, *columns.mark)) : true;
        if (!is_open) {
            table.refuse_cell(row, *columns.mark, "this must be 1 or 0, yes or no, open or closed");
        }
        if (*is_open) {
            solution.open.push_back(site_in(table, row, columns.group, lookup));
        }
    }
    if (solution.open.empty()) {
        table.file().refuse(0, "it marks no site as open");
    }
    return {PlanForm::open_sites, std::move(solution),
            "open sites = " + table.unique_title(columns.group) +
                (columns.mark ? ", where marked in " + table.unique_title(*columns.mark) : ""),
            columns.warning};
}

}  // namespace

std::optional<Table> bare_site_list(const TextFile& file, const PlanTerms& terms) {
    std::vector<std::string> ids = split(file.text, '\n');
    std::erase(ids, "");
    const IdLookup lookup(terms.site_ids);
    const auto is_site = [&](const std::string& id) { return lookup.find(id) >= 0; };
    for (const char delimiter : {'\t', ';', ',', ' '}) {
        if (ids.size() == 1 && !is_site(ids[0])) {
            ids = split(ids[0], delimiter);
        }
    }
    const bool has_title =
        ids.size() > 1 && !is_site(ids[0]) && (is_site_name(ids[0]) || is_id_name(ids[0]));
    const std::span listed = std::span(ids).subspan(has_title ? 1 : 0);
    if (listed.empty() || !std::ranges::all_of(listed, is_site) || !terms.column.empty() ||
        (has_title && ids[0].find_first_of(",;\t") != std::string::npos)) {
        return std::nullopt;
    }
    Grid grid(TextFile{file.name, "", file.unit});
    for (const std::string& id : listed) {
        grid.add_row({&id, 1}, &id - ids.data() + 1);
    }
    return Table(std::move(grid), {has_title ? ids[0] : "site"});
}

PlanTable read_plan_table(const Table& table, const PlanTerms& terms) {
    const PlanColumns columns = plan_columns(table, terms);
    if (columns.form == PlanForm::open_sites) {
        return read_open_sites(table, columns, terms);
    }
    std::vector<Index> others;
    for (Index column = 0; column < columns.own_width; ++column) {
        if (column != columns.group && column != columns.center && column != columns.share) {
            others.push_back(column);
        }
    }
    const std::vector<double> shares =
        columns.share ? table.numbers({&*columns.share, 1}, "a share", Sign::not_negative)
                      : std::vector<double>();
    const PlanRows rows = match_rows(table, others, terms, shares);
    if (shares.empty()) {
        refuse_repeats(table, rows, terms);
    }
    Solution solution{std::vector<Index>(terms.ids.size(), outlier)};
    if (columns.form == PlanForm::clusters) {
        read_clusters(table, columns, rows, terms, solution);
    } else {
        read_sites(table, columns.group, rows, shares, terms, solution);
    }
    return {columns.form, std::move(solution),
            fmt::format("{}; {} = {}",
                        rows.id_column ? "id = " + table.unique_title(*rows.id_column)
                                       : "rows in the input's order",
                        columns.form == PlanForm::clusters ? "cluster" : "facility",
                        table.unique_title(columns.group)),
            columns.warning};
}

}  // namespace circa::host
