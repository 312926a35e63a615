/// The ids of a table's rows, and finding a row by its id in another file.
#pragma once

#include "io/tables/roles.hpp"

#include <unordered_map>

namespace circa::host {

/// The free columns that may name the rows, the likeliest first: by their names, then a first
/// column of text.
std::vector<Index> id_candidates(const RoleTable& roles);

/// The first two rows that have the same cell in the column, if there are any.
std::optional<std::pair<Index, Index>> first_repeat(const Table& table, Index column);

/// Refuses a column in which an id repeats. `role` is what --use calls these ids.
void require_unique(const Table& table, Index column, std::string_view role);

std::vector<std::string> column_texts(const Table& table, Index column);

/// The ids of rows that have none.
std::vector<std::string> row_numbers(Index first, Index count);

/// What all spellings of an id have in common. Long numbers stay text, so they lose no digit.
std::string loose_form(std::string_view id);

/// Finds a row by its id. Other programs turn 01001 into 1001, 1 into 1.0, and change the letter
/// case or the form of accents; such a spelling finds its row too, if it fits only one.
class IdLookup {
public:
    /// The ids must not repeat.
    explicit IdLookup(std::vector<std::string> ids);

    /// The row, or -1.
    Index find(std::string_view id) const;

private:
    std::unordered_map<std::string, Index> exact_;
    std::unordered_map<std::string, Index> loose_;  ///< -1 where several rows fit.
};

}  // namespace circa::host
