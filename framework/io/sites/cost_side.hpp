/// Matches the ids in a file of costs to the clients or to the sites, by content.
#pragma once

#include "io/tables/ids.hpp"

namespace circa::host {

/// The cells of a column or a header that may be ids.
struct IdCells {
    std::vector<std::string_view> distinct{};
    std::vector<Index> codes{};  ///< For each cell, its place in `distinct`.
    std::string title{};         ///< The column's name, if it has one.

    static IdCells of(std::span<const std::string_view> cells);
    static IdCells of_column(const Table& table, Index column, Index first_row = 0);
};

/// What some cells mean if they are ids from one column of the clients or the sites.
struct IdMatch {
    Index key = 0;  ///< Which of the side's keys.
    /// For each cell the record that it names; -1 if that is unknown, and -2 if the cell is no id.
    std::vector<Index> rows{};
    Index unknown = 0;             ///< The number of cells that name none.
    bool named = false;            ///< The column's name says that it holds this side's ids.
    std::optional<Index> rival{};  ///< A key that fits as well, and gives other rows.
};

class CostSide {
public:
    struct Words {
        const char* noun;
        const char* id_role;    ///< In the side's own table.
        const char* cost_role;  ///< In the file of costs.
        std::array<std::string_view, 5> column_words;

        /// Whether a column of that name holds this side's ids.
        bool is_in(const std::string& title) const;
    };
    static constexpr Words clients{
        "client", "id", "client", {"client", "customer", "market", "incident", "kunde"}};
    static constexpr Words sites{
        "site", "site-id", "facility", {"facility", "site", "depot", "warehouse", "plant"}};

    CostSide(RoleTable& records, const Words& words);

    const Words& words() const { return words_; }
    const Table& table() const { return records_.table(); }
    Index count() const { return records_.table().row_count(); }

    /// A quick test on some rows, which spares reading a column of costs as ids.
    bool may_be_in(const Table& table, Index column) const;

    /// The key that knows the most cells. Nothing if the likeness is too slight to be meant, unless
    /// `insist` says that they are this side's ids.
    std::optional<IdMatch> match(const IdCells& cells, bool insist) const;

    /// Makes the key the id of the side's table. Refuses a match that has a rival.
    void adopt(const IdMatch& match);

    /// In quotes, after adopt().
    std::string id(Index row) const;

    /// For a file in which no column matches.
    [[noreturn]] void refuse_unmatched(const Table& costs, std::optional<Index> column) const;

private:
    /// A column without repeats, or the rows' numbers.
    struct Key {
        std::optional<Index> column;
        IdLookup lookup;
    };

    bool bears_name(const Key& key, const std::string& title) const;

    RoleTable& records_;
    Words words_;
    std::vector<Key> keys_;  ///< The likeliest first.
};

/// Warns of ids that the tables lack, and of sites that the costs lack. A client without a cost
/// beside an unknown id is refused, since the two are most often one. `place` names a cell.
void check_coverage(RoleTable& costs, const CostSide& side, const IdCells& cells,
                    const IdMatch& match, const std::function<std::string(Index)>& place);

}  // namespace circa::host
