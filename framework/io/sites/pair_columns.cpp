#include "io/sites/pair_columns.hpp"

namespace circa::host {
namespace {

using IdColumns = std::vector<std::shared_ptr<const IdColumn>>;

/// The column that the user chose for the side, or else the first whose name says so.
std::optional<Index> claimed_column(const CostSide& side, const RoleTable& costs) {
    const std::vector<Index> named = costs.free_columns(
        [&](Index column) { return side.words().is_in(costs.table().name(column)); });
    const std::optional<Index> chosen = costs.column_of(side.words().cost_role);
    return chosen || named.empty() ? chosen : named[0];
}

IdColumns id_columns(const CostSide& side, const CostSide& other, const RoleTable& costs) {
    const Table& table = costs.table();
    const std::optional<Index> chosen = costs.column_of(side.words().cost_role);
    std::vector<Index> columns = costs.free_columns([&](Index column) {
        return !chosen && table.key(column) != other.words().cost_role &&
               side.may_be_in(table, column);
    });
    constexpr std::size_t most_tried = 8;  // More only match in a matrix of small whole numbers.
    columns.resize(std::min(columns.size(), most_tried));
    IdColumns found;
    for (const Index column : chosen ? std::vector{*chosen} : columns) {
        IdCells cells = IdCells::of_column(table, column);
        if (auto match = side.match(cells, chosen || side.words().is_in(cells.title))) {
            found.push_back(std::make_shared<const IdColumn>(
                IdColumn{column, std::move(cells), std::move(*match)}));
        }
    }
    return found;
}

std::int64_t different_pairs(const PairColumns& columns) {
    std::vector<PairRow> rows = pair_rows(columns);
    const auto repeats = std::ranges::unique(
        rows, {}, [](const PairRow& row) { return std::pair(row.client, row.site); });
    return std::ssize(rows) - std::ssize(repeats);
}

/// Keeps the readings with the largest score.
template <class Score>
void keep_best(std::vector<PairColumns>& readings, const Score& score) {
    if (readings.size() > 1) {
        const auto best = score(std::ranges::max(readings, {}, score));
        std::erase_if(readings, [&](const PairColumns& reading) { return score(reading) < best; });
    }
}

}  // namespace

std::vector<PairRow> pair_rows(const PairColumns& columns) {
    std::vector<PairRow> rows;
    for (Index row = 0; row < size_of(columns.client->match.rows); ++row) {
        const PairRow pair{columns.client->match.rows[row], columns.site->match.rows[row], row};
        if (pair.client >= 0 && pair.site >= 0) {
            rows.push_back(pair);
        }
    }
    std::ranges::sort(rows);
    return rows;
}

std::vector<PairColumns> find_pair_columns(const CostSide& clients, const CostSide& sites,
                                           const RoleTable& costs, bool quiet) {
    const IdColumns of_clients = id_columns(clients, sites, costs);
    const IdColumns of_sites = id_columns(sites, clients, costs);
    std::vector<PairColumns> readings;
    for (const auto& client : of_clients) {
        for (const auto& site : of_sites) {
            if (client->column != site->column) {
                readings.push_back({client, site});
            }
        }
    }
    if (readings.empty() && !quiet) {
        const CostSide& lacking = of_clients.empty() ? clients : sites;
        lacking.refuse_unmatched(costs.table(), claimed_column(lacking, costs));
    }
    if (readings.size() < 2) {
        return readings;
    }
    keep_best(readings, [](const PairColumns& reading) {
        return (reading.client->match.named ? 1 : 0) + (reading.site->match.named ? 1 : 0);
    });
    // A column of small whole costs can pass for ids, but then the pairs repeat.
    keep_best(readings, [&](const PairColumns& reading) {
        return reading.knows_all_ids() && 2 * different_pairs(reading) > costs.table().row_count();
    });
    std::vector<std::pair<std::int64_t, PairColumns>> counted;
    for (const PairColumns& reading : readings) {
        counted.emplace_back(different_pairs(reading), reading);
    }
    std::ranges::stable_sort(counted, std::greater(),
                             [](const auto& entry) { return entry.first; });
    // Where ids are unknown anyway, a wrong reading can know more pairs than the right one.
    const std::int64_t enough =
        counted[0].second.knows_all_ids() ? counted[0].first : (counted[0].first + 1) / 2;
    readings.clear();
    for (const auto& [count, reading] : counted) {
        if (count >= enough) {
            readings.push_back(reading);
        }
    }
    return readings;
}

}  // namespace circa::host
