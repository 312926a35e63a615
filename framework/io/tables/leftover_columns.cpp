#include "io/tables/leftover_columns.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

/// The tests on content look no further; they only decide on a warning or on a plain case.
constexpr Index telling_rows = 1000;

template <class Test>
bool any_of_first_cells(const Table& table, Index column, const Test& test) {
    for (Index row = 0; row < std::min(table.row_count(), telling_rows); ++row) {
        if (test(table.cell(row, column))) {
            return true;
        }
    }
    return false;
}

bool is_whole_column(const Table& table, Index column) {
    return !any_of_first_cells(table, column,
                               [](std::string_view cell) { return !parse_integer(cell); });
}

/// Whole numbers of one length with leading zeros, or of five digits, are postcodes. Those that
/// never repeat are ids, if they come first.
bool looks_like_codes(const Table& table, Index column) {
    constexpr std::size_t postcode_digits = 5;
    const auto any = [&](const auto& test) { return any_of_first_cells(table, column, test); };
    std::set<std::string_view> seen;
    const bool distinct = !any([&](std::string_view cell) { return !seen.insert(cell).second; });
    return is_whole_column(table, column) &&
           (any([](std::string_view cell) { return cell.size() > 1 && cell[0] == '0'; }) ||
            !any([](std::string_view cell) { return cell.size() != postcode_digits; }) ||
            (distinct && (column == 0 || table.key(column).ends_with("id"))));
}

/// A column that counts the rows is no coordinate, if two others remain. In a few rows it could do
/// so by chance, which is only worth a question if it comes first.
void drop_row_numbers(RoleTable& roles, std::vector<Index>& columns) {
    constexpr Index convincing_rows = 6;
    const Table& table = roles.table();
    const auto counter = std::ranges::find_if(columns, [&](Index column) {
        return (column == 0 || table.row_count() >= convincing_rows) && table.counts_rows(column);
    });
    if (columns.size() < 3 || table.row_count() < 3 || counter == columns.end()) {
        return;
    }
    if (table.row_count() < convincing_rows) {
        table.file().refuse(
            0,
            "column 1 could be a row number or a coordinate; name the coordinates with --columns");
    }
    roles.warn(fmt::format(
        "column {} counts the rows, so it is not used as a coordinate; --columns overrides that",
        *counter + 1));
    columns.erase(counter);
}

void warn_of_doubtful_coordinates(RoleTable& roles, std::span<const Index> columns) {
    const Table& table = roles.table();
    if (columns.size() == 1 && table.width() > 1) {
        roles.warn(
            fmt::format("{} is the only one left, and is taken as a place on a line; "
                        "--columns names the coordinates",
                        roles.titles(columns)));
        return;
    }
    // Among whole numbers, one more column of them shows nothing, unless its name does.
    const bool fractions =
        std::ranges::any_of(columns, [&](Index column) { return !is_whole_column(table, column); });
    std::vector<Index> codes;
    std::ranges::copy_if(columns, std::back_inserter(codes), [&](Index column) {
        return (fractions || table.key(column).ends_with("id")) && looks_like_codes(table, column);
    });
    if (!codes.empty() && columns.size() > 2) {
        roles.warn(
            fmt::format("{} may hold ids or postcodes, but counts as a coordinate; "
                        "--columns names the coordinates",
                        roles.titles(codes)));
    }
}

}  // namespace

std::vector<Index> leftover_coordinates(RoleTable& roles) {
    const Table& table = roles.table();
    std::vector<Index> prices;
    std::vector<Index> columns = roles.free_columns([&](Index column) {
        if (table.names_rows(column) || is_code_name(table.name(column)) ||
            is_label_name(table.name(column)) || !table.is_numeric(column)) {
            return false;
        }
        if (!NumberText(table.cell(0, column)).currency().empty()) {
            prices.push_back(column);
            return false;
        }
        return true;
    });
    if (columns.empty()) {
        table.file().refuse(0,
                            "no column holds coordinates; name them with --columns, give the "
                            "distances with --costs or --network, or give another --format");
    }
    if (!prices.empty()) {
        roles.warn(
            fmt::format("{} holds money, and is not used as a coordinate; --columns "
                        "overrides that",
                        roles.titles(prices)));
    }
    drop_row_numbers(roles, columns);
    warn_of_doubtful_coordinates(roles, columns);
    return columns;
}

}  // namespace circa::host
