#include "io/tables/ids.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <cstdlib>

namespace circa::host {
namespace {

std::string folded(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80U; })) {
        return lower_case(text);
    }
    utf8proc_uint8_t* mapped = nullptr;
    const auto length = utf8proc_map(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
        static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD));
    const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
    return length < 0 ? std::string(text) : std::string(mapped, mapped + length);
}

/// ArcGIS gives every new Shapefile a field Id, which is 0 until someone fills it in.
bool is_all_zero(const Table& table, Index column) {
    for (Index row = 0; row < table.row_count(); ++row) {
        if (parse_real(table.cell(row, column)) != 0.0) {
            return false;
        }
    }
    return table.row_count() > 1;
}

}  // namespace

std::string loose_form(std::string_view id) {
    const std::size_t mark = id.find_first_of(".,");
    if (id.find_first_not_of("0123456789.,") != std::string_view::npos ||
        mark != id.find_last_of(".,")) {
        return folded(id);
    }
    std::string_view whole = id.substr(0, mark);
    std::string_view fraction = id.substr(std::min(whole.size() + 1, id.size()));
    whole.remove_prefix(std::min(whole.find_first_not_of('0'), whole.size()));
    fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    return id.empty() ? "" : fmt::format("0{}.{}", whole, fraction);
}

std::vector<Index> id_candidates(const RoleTable& roles) {
    const Table& table = roles.table();
    const auto rank = [&](Index column) {
        const std::string& name = table.name(column);
        if (table.cell(0, column).empty() && table.cell(table.row_count() - 1, column).empty()) {
            return 4;
        }
        if (table.key(column) == "id") {
            return 0;
        }
        if (is_id_name(name)) {
            return 1;
        }
        const bool text_first = column == 0 && !is_label_name(name) && !table.is_numeric(column);
        if (table.names_rows(column) || text_first) {
            return 2;
        }
        return is_code_name(name) ? 3 : 4;
    };
    std::vector<Index> columns = roles.free_columns(
        [&](Index column) { return rank(column) < 4 && !is_all_zero(table, column); });
    std::ranges::stable_sort(columns, {}, rank);
    return columns;
}

std::optional<std::pair<Index, Index>> first_repeat(const Table& table, Index column) {
    std::unordered_map<std::string_view, Index> rows;
    for (Index row = 0; row < table.row_count(); ++row) {
        if (const auto [first, is_new] = rows.emplace(table.cell(row, column), row); !is_new) {
            return std::pair(first->second, row);
        }
    }
    return std::nullopt;
}

void require_unique(const Table& table, Index column, std::string_view role) {
    if (const auto rows = first_repeat(table, column)) {
        table.refuse(rows->second,
                     fmt::format("the id {0} is already on {1} {2}; take the ids from another "
                                 "column with --use {3}=COLUMN, or number the rows with --use {3}=",
                                 in_quotes(table.cell(rows->first, column)), table.file().unit,
                                 table.line(rows->first), role));
    }
}

std::vector<std::string> column_texts(const Table& table, Index column) {
    std::vector<std::string> texts;
    texts.reserve(table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        texts.emplace_back(table.cell(row, column));
    }
    return texts;
}

std::vector<std::string> row_numbers(Index first, Index count) {
    std::vector<std::string> ids(count);
    for (Index row = 0; row < count; ++row) {
        ids[row] = std::to_string(first + row);
    }
    return ids;
}

IdLookup::IdLookup(std::vector<std::string> ids) {
    for (Index row = 0; row < size_of(ids); ++row) {
        const auto [place, is_new] = loose_.emplace(loose_form(ids[row]), row);
        place->second = is_new ? row : -1;
        exact_.emplace(std::move(ids[row]), row);
    }
}

Index IdLookup::find(std::string_view id) const {
    if (const auto exact = exact_.find(std::string(id)); exact != exact_.end()) {
        return exact->second;
    }
    const auto loose = loose_.find(loose_form(id));
    return loose != loose_.end() ? loose->second : -1;
}

}  // namespace circa::host
