/// A matrix of costs with ids across its top.
#include "core/text/strings.hpp"
#include "io/sites/cost_tables.hpp"

#include <fmt/format.h>

#include <numeric>
#include <set>

namespace circa::host {
namespace {

/// One way to read the matrix.
struct WideReading {
    CostSide* down = nullptr;
    CostSide* across = nullptr;
    std::optional<Index> id_column{};  ///< Without one, the rows are in their table's order.
    IdCells down_cells{};
    IdMatch down_match{};
    IdCells across_cells{};
    IdMatch across_match{};

    Index first_column() const { return id_column ? *id_column + 1 : 0; }
};

bool match_header(const Table& table, WideReading& reading) {
    std::vector<std::string_view> header;
    for (Index column = reading.first_column(); column < table.width(); ++column) {
        header.push_back(matrix_title(table, column));
    }
    while (!header.empty() && header.back().empty()) {
        header.pop_back();
    }
    reading.across_cells = IdCells::of(header);
    std::optional<IdMatch> match = reading.across->match(reading.across_cells, false);
    if (!match) {
        return false;
    }
    // The matrix may repeat a column of its rows' own table, such as the demand.
    const std::vector<std::string>& own_names = reading.down->table().names();
    const std::set<std::string_view> own(own_names.begin(), own_names.end());
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (match->rows[i] == -1 && !header[i].empty() && own.contains(header[i])) {
            match->rows[i] = -2;
            --match->unknown;
        }
    }
    reading.across_match = std::move(*match);
    return true;
}

std::optional<WideReading> wide_reading(CostSide& down, CostSide& across, const RoleTable& costs) {
    const Table& table = costs.table();
    const std::optional<Index> chosen = costs.column_of(down.words().cost_role);
    if (costs.column_of(across.words().cost_role)) {
        return std::nullopt;
    }
    constexpr Index last_id_column = 2;  // An index and a name may come first.
    std::optional<WideReading> best;
    for (Index column = chosen.value_or(0);
         column <= chosen.value_or(last_id_column) && column < table.width(); ++column) {
        WideReading reading{&down, &across, column};
        const bool has_corner = table.has_header() ||
                                (!looks_numeric(table.cell(0, column)) &&
                                 !down.match(IdCells::of(std::array{table.cell(0, column)}), true));
        if (!has_corner || !match_header(table, reading)) {
            continue;
        }
        reading.down_cells = IdCells::of_column(table, column, first_matrix_row(table));
        reading.down_cells.title = matrix_title(table, column);
        auto match = down.match(reading.down_cells, chosen.has_value());
        const bool is_cost =
            across.match(IdCells::of(std::array{matrix_title(table, column)}), true).has_value();
        if (match && !is_cost && (!best || match->unknown < best->down_match.unknown)) {
            reading.down_match = std::move(*match);
            best = std::move(reading);
        }
    }
    WideReading bare{&down, &across};
    if (!best && table.has_header() && table.row_count() == down.count() &&
        match_header(table, bare) && bare.across_match.rows[0] >= 0) {
        bare.down_match.rows.resize(down.count());
        std::iota(bare.down_match.rows.begin(), bare.down_match.rows.end(), 0);
        return bare;
    }
    return best;
}

UnitCosts read_cells(const Table& table, const WideReading& reading, bool clients_down) {
    std::vector<Index> columns;
    for (Index i = 0; i < size_of(reading.across_match.rows); ++i) {
        if (reading.across_match.rows[i] >= 0) {
            columns.push_back(reading.first_column() + i);
        }
    }
    CellNumbers numbers = table.cell_numbers(columns);
    const CostSide& clients = clients_down ? *reading.down : *reading.across;
    UnitCosts read{.of_client = std::vector<std::vector<PairCost>>(clients.count())};
    for (Index i = 0; i < size_of(reading.down_match.rows); ++i) {
        const Index down = reading.down_match.rows[i];
        for (const Index column : down >= 0 ? std::span(columns) : std::span<Index>()) {
            const Index across = reading.across_match.rows[column - reading.first_column()];
            const double cost =
                table.number_or_infinity(numbers, first_matrix_row(table) + i, column, "a cost");
            if (cost < infinity) {
                read.of_client[clients_down ? down : across].push_back(
                    {clients_down ? across : down, cost, cost});
            }
        }
    }
    for (std::vector<PairCost>& pairs : read.of_client) {
        std::ranges::sort(pairs, {}, &PairCost::site);
    }
    return read;
}

void adopt_ids(RoleTable& costs, CostSide& side, const IdCells& cells, const IdMatch& match,
               const std::function<std::string(Index)>& place) {
    side.adopt(match);
    std::vector<bool> seen(side.count());
    for (Index cell = 0; cell < size_of(match.rows); ++cell) {
        if (const Index row = match.rows[cell]; row >= 0) {
            if (seen[row]) {
                throw Refusal(fmt::format("{}, {}: the {} {} is in this matrix twice",
                                          printable(costs.table().file().name), place(cell),
                                          side.words().noun, side.id(row)));
            }
            seen[row] = true;
        }
    }
    check_coverage(costs, side, cells, match, place);
}

void adopt_reading(RoleTable& costs, const WideReading& reading) {
    const Table& table = costs.table();
    if (reading.id_column) {
        adopt_ids(costs, *reading.down, reading.down_cells, reading.down_match, [&](Index i) {
            return fmt::format("{} {}", table.file().unit, table.line(first_matrix_row(table) + i));
        });
        costs.assign(reading.down->words().cost_role, *reading.id_column);
    }
    adopt_ids(costs, *reading.across, reading.across_cells, reading.across_match,
              [&](Index i) { return fmt::format("column {}", reading.first_column() + i + 1); });
    for (Index i = 0; i < size_of(reading.across_match.rows); ++i) {
        if (reading.across_match.rows[i] >= 0) {
            costs.assign(fmt::format("cost by {}", reading.across->words().noun),
                         reading.first_column() + i);
        }
    }
}

/// Lower is better.
auto doubt_of(const WideReading& reading) {
    return std::tuple(!reading.id_column, !reading.down_match.named,
                      reading.down_match.unknown + reading.across_match.unknown > 0);
}

}  // namespace

Index first_matrix_row(const Table& table) {
    return table.has_header() ? 0 : 1;
}

std::string_view matrix_title(const Table& table, Index column) {
    return table.has_header() ? table.name(column) : table.cell(0, column);
}

std::optional<UnitCosts> read_wide_costs(CostSide& clients, CostSide& sites, RoleTable& costs,
                                         const CostRoles& roles) {
    if (costs.column_of(roles.cost_role) || costs.column_of("distance")) {
        return std::nullopt;
    }
    const Table& table = costs.table();
    const std::optional<WideReading> upright = wide_reading(clients, sites, costs);
    const std::optional<WideReading> turned = wide_reading(sites, clients, costs);
    if (!upright && !turned) {
        return std::nullopt;
    }
    const bool clients_down = upright && (!turned || doubt_of(*upright) <= doubt_of(*turned));
    const WideReading& reading = clients_down ? *upright : *turned;
    adopt_reading(costs, reading);
    UnitCosts read = read_cells(table, reading, clients_down);
    if (upright && turned && doubt_of(*upright) == doubt_of(*turned) &&
        read_cells(table, *turned, false).of_client != read.of_client) {
        costs.warn(
            fmt::format("its ids fit in two ways, and its rows are taken as the {}s; if they are "
                        "the {}s, add {}",
                        clients.words().noun, sites.words().noun,
                        use_option(sites.words().cost_role, table, turned->id_column.value_or(0))));
    }
    return read;
}

}  // namespace circa::host
