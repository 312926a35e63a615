#include "io/sites/cost_side.hpp"

#include "core/text/strings.hpp"
#include "io/tables/axis_names.hpp"

#include <circa/random.hpp>

#include <fmt/format.h>

namespace circa::host {
namespace {

std::vector<bool> named_records(const IdMatch& match, Index count) {
    std::vector<bool> named(count);
    for (const Index row : match.rows) {
        if (row >= 0) {
            named[row] = true;
        }
    }
    return named;
}

}  // namespace

IdCells IdCells::of(std::span<const std::string_view> cells) {
    IdCells ids;
    std::unordered_map<std::string_view, Index> codes;
    ids.codes.reserve(cells.size());
    for (const std::string_view cell : cells) {
        const auto [place, is_new] = codes.try_emplace(cell, size_of(ids.distinct));
        if (is_new) {
            ids.distinct.push_back(cell);
        }
        ids.codes.push_back(place->second);
    }
    return ids;
}

IdCells IdCells::of_column(const Table& table, Index column, Index first_row) {
    std::vector<std::string_view> cells;
    for (Index row = first_row; row < table.row_count(); ++row) {
        cells.push_back(table.cell(row, column));
    }
    IdCells ids = of(cells);
    ids.title = table.name(column);
    return ids;
}

CostSide::CostSide(RoleTable& records, const Words& words) : records_(records), words_(words) {
    const Table& table = records.table();
    std::vector<Index> columns;
    if (const std::optional<Index> chosen = records.column_of(words.id_role)) {
        require_unique(table, *chosen, words.id_role);
        columns = {*chosen};
    } else if (!records.is_chosen(words.id_role)) {
        columns = id_candidates(records);
        const std::vector<AxisPair> axes = axis_pairs(table);
        const std::vector<Index> others = records.free_columns([&](Index column) {
            return std::ranges::count(columns, column) == 0 && !is_axis(axes, column);
        });
        // A table with hundreds of columns is a matrix, whose ids are not far to the right.
        constexpr std::size_t most_others = 40;
        std::copy_n(others.begin(), std::min(others.size(), most_others),
                    std::back_inserter(columns));
    }
    bool has_own_ids = records.column_of(words.id_role).has_value();
    for (const Index column : columns) {
        if (!first_repeat(table, column)) {
            keys_.push_back({column, IdLookup(column_texts(table, column))});
            has_own_ids =
                has_own_ids || table.names_rows(column) || (column == 0 && !table.is_numeric(0));
        }
    }
    if (!has_own_ids) {
        keys_.push_back({std::nullopt, IdLookup(row_numbers(1, count()))});
        keys_.push_back({std::nullopt, IdLookup(row_numbers(0, count()))});
    }
}

bool CostSide::bears_name(const Key& key, const std::string& title) const {
    return key.column && !title.empty() && !is_generic_id_name(title) &&
           column_words(title) == column_words(records_.table().name(*key.column));
}

bool CostSide::Words::is_in(const std::string& title) const {
    return std::ranges::any_of(host::column_words(title), [&](const std::string& word) {
        return std::ranges::any_of(column_words, [&](std::string_view own) {
            return word == own || word == std::string(own) + "s" || word == std::string(own) + "id";
        });
    });
}

bool CostSide::may_be_in(const Table& table, Index column) const {
    // Enough to meet the ids in a table that has a thousand times more than are needed.
    constexpr Index sample = 20'000;
    Random random(0);
    for (Index i = 0; i < std::min(sample, table.row_count()); ++i) {
        const Index row = table.row_count() <= sample ? i : random.below(table.row_count());
        if (std::ranges::any_of(keys_, [&](const Key& key) {
                return key.lookup.find(table.cell(row, column)) >= 0;
            })) {
            return true;
        }
    }
    return false;
}

std::optional<IdMatch> CostSide::match(const IdCells& cells, bool insist) const {
    std::vector<IdMatch> matches;
    for (const Key& key : keys_) {
        IdMatch match{.key = static_cast<Index>(&key - keys_.data()),
                      .named = bears_name(key, cells.title)};
        std::vector<Index> records(cells.distinct.size());
        std::ranges::transform(cells.distinct, records.begin(),
                               [&](std::string_view id) { return key.lookup.find(id); });
        const auto known = std::ranges::count_if(records, [](Index row) { return row >= 0; });
        const bool exact = known == std::ssize(records);
        // Row numbers that fit only in part are as likely counted from the other end of 0 and 1.
        if (known > 0 && (exact || (key.column && (insist || 2 * known >= count())))) {
            std::ranges::transform(cells.codes, std::back_inserter(match.rows),
                                   [&](Index code) { return records[code]; });
            match.unknown = static_cast<Index>(std::ranges::count(match.rows, -1));
            matches.push_back(std::move(match));
        }
    }
    std::ranges::stable_sort(
        matches, {}, [](const IdMatch& match) { return std::pair(!match.named, match.unknown); });
    if (matches.empty()) {
        return std::nullopt;
    }
    IdMatch& best = matches[0];
    const Table& table = records_.table();
    const std::optional<Index> column = keys_[best.key].column;
    const bool only_counts = column && table.key(*column) != "id" && table.counts_rows(*column);
    const bool trusted = best.named || (best.unknown == 0 && best.key == 0 && column &&
                                        is_code_name(table.name(*column)) && !only_counts);
    for (const IdMatch& other : matches) {
        if (!trusted && keys_[other.key].column && other.unknown == best.unknown &&
            other.rows != best.rows) {
            best.rival = other.key;
        }
    }
    best.named = best.named || words_.is_in(cells.title);
    return std::move(best);
}

void CostSide::adopt(const IdMatch& match) {
    std::vector<Index> columns;
    for (const std::optional<Index> key : {std::optional(match.key), match.rival}) {
        if (const std::optional<Index> column = key ? keys_[*key].column : std::nullopt) {
            columns.push_back(*column);
        }
    }
    records_.by_elimination(words_.id_role, columns);
}

std::string CostSide::id(Index row) const {
    const std::optional<Index> column = records_.column_of(words_.id_role);
    return in_quotes(column ? std::string(records_.table().cell(row, *column))
                            : std::to_string(row + 1));
}

void CostSide::refuse_unmatched(const Table& costs, std::optional<Index> column) const {
    const Table& table = records_.table();
    if (const std::vector<Index> likely = id_candidates(records_); !likely.empty()) {
        require_unique(table, likely[0], words_.id_role);
    }
    const std::string remedy = fmt::format("--use {}=COLUMN names its ids there", words_.id_role);
    if (column) {
        for (Index row = 0; row < costs.row_count(); ++row) {
            if (keys_.empty() || keys_[0].lookup.find(costs.cell(row, *column)) < 0) {
                costs.refuse(row, fmt::format("no {} in {} has the id {}; {}", words_.noun,
                                              printable(table.file().name),
                                              in_quotes(costs.cell(row, *column)), remedy));
            }
        }
    }
    const std::optional<Index> own = keys_.empty() ? std::nullopt : keys_[0].column;
    costs.file().refuse(
        0, fmt::format("no column, and no header, has the ids of the {}s in {}, such "
                       "as {}; {}, and --use {}=COLUMN here",
                       words_.noun, printable(table.file().name),
                       in_quotes(own ? table.cell(0, *own) : "1"), remedy, words_.cost_role));
}

void check_coverage(RoleTable& costs, const CostSide& side, const IdCells& cells,
                    const IdMatch& match, const std::function<std::string(Index)>& place) {
    const char* noun = side.words().noun;
    const std::vector<bool> named = named_records(match, side.count());
    const auto lacking = std::ranges::count(named, false);
    const std::string absent =
        lacking == 0
            ? ""
            : fmt::format(
                  "there is no cost for the {} {}{}", noun,
                  side.id(static_cast<Index>(std::ranges::find(named, false) - named.begin())),
                  lacking > 1 ? fmt::format(", nor for {} more", lacking - 1) : "");
    const bool for_clients = side.words().noun == std::string_view(CostSide::clients.noun);
    if (match.unknown > 0) {
        const auto cell =
            static_cast<Index>(std::ranges::find(match.rows, -1) - match.rows.begin());
        const std::string unknown = fmt::format("{}: no {} has the id {}", place(cell), noun,
                                                in_quotes(cells.distinct[cells.codes[cell]]));
        if (lacking > 0 && for_clients) {
            throw Refusal(fmt::format("{}, {}, and {}", printable(costs.table().file().name),
                                      unknown, absent));
        }
        costs.warn(fmt::format(
            "{}, so it is not used{}", unknown,
            match.unknown > 1 ? fmt::format("; nor are {} more like it", match.unknown - 1) : ""));
    }
    if (lacking > 0 && !for_clients) {
        costs.warn(absent);
    }
}

}  // namespace circa::host
