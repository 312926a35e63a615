#pragma once

#include "linear/cheapest_choice.hpp"
#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// Rows come in blocks of this many, which one vector instruction handles.
inline constexpr Index lanes = 8;

/// One value for each row of a block.
struct alignas(lanes * sizeof(float)) Block {
    using Vector = float __attribute__((vector_size(lanes * sizeof(float))));
    Vector values;
};

inline Index blocks_for(Index rows) {
    return (rows + lanes - 1) / lanes;
}

/// The cost is not below 0.
float rounded_down(double cost);

/// A site, with its costs to the blocks in which it matters. Other costs are infinite.
struct Column {
    Index site = 0;
    double opening = 0;
    std::vector<Index> blocks{};
    std::vector<Block> costs{};

    /// Rows come in rising order.
    void add(Index row, float cost);

    double cost_to(Index row) const;

    /// Calls visit(row, cost) for each finite cost.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            for (Index lane = 0; lane < lanes; ++lane) {
                if (const float cost = costs[i].values[lane]; cost < infinity) {
                    visit(blocks[i] * lanes + lane, cost);
                }
            }
        }
    }
};

/// Which columns a search has taken or dropped, and how many it may take in all.
struct Decisions {
    std::vector<ColumnState> states{};
    Index least = 0;
    Index most = 0;
};

/// A part of a Task that fits in memory. Each row pays its least cost to an open column, but at
/// most its *cap*, so only near pairs are held. Costs are rounded down to single precision. A set
/// of sites thus costs no more here than in the task, and a bound on the model is a true one.
struct Model {
    std::vector<Column> columns{};
    std::vector<double> caps{};
    std::vector<Index> taken{};  ///< Sites that are open, and have no column.
    double offset = 0;           ///< Their cost, and what the rows pay that are no longer held.

    Index row_count() const { return size_of(caps); }
    Index column_count() const { return size_of(columns); }
    std::int64_t block_count() const;
    std::size_t bytes() const {
        return block_count() * sizeof(Block) + columns.size() * sizeof(Column);
    }

    /// The sites of a solution that opens these columns.
    std::vector<Index> sites_of(std::span<const Index> open) const;

    /// Those of these sites that have a column.
    std::vector<Index> columns_of(std::span<const Index> sites) const;
};

/// Has columns for the sites in their order, until it holds `most_blocks`, or the host says stop.
/// The first `essential` sites have one in any case.
Model build_model(const Task& task, std::vector<double> caps, std::span<const Index> sites,
                  Index essential, std::int64_t most_blocks);

/// Every column is free, and any number may be taken.
Decisions no_decisions(const Model& model);

/// What the task itself decides: its limits on the count, and its forced sites.
Decisions first_decisions(const Task& task, const Model& model);

/// The caps once the rows can use the columns that are taken.
std::vector<double> caps_after(const Model& model, const Decisions& decisions);

/// A model of the free columns, and of the rows to which one of them still matters.
struct Reduction {
    Model model;
    Decisions decisions;
    std::vector<Index> rows;     ///< Each one's number in the larger model.
    std::vector<Index> columns;  ///< Likewise.

    /// Those of a vector over the larger model's rows.
    std::vector<double> of_rows(std::span<const double> values) const;
};

/// A search may know more: no solution of interest has a row pay `ceilings[row]` or more, nor that
/// less `handicaps[column]` at that column. Both may be empty.
Reduction reduce(const Model& model, const Decisions& decisions,
                 std::span<const double> ceilings = {}, std::span<const double> handicaps = {});

}  // namespace circa::engines::uncapacitated
