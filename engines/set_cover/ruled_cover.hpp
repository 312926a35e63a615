#pragma once

#include "linear/binary_program.hpp"
#include "linear/node_program.hpp"
#include "linear/side_rows.hpp"

namespace circa::engines {

/// Covering under side rows. Columns have terms in those, and so has each client that is missed. No
/// column dominates another here, so it needs a search of its own.
struct RuledCover {
    struct Client {
        std::vector<Index> columns{};  ///< In rising order.
        double cost = 0;               ///< Of missing it; infinity if it must be covered.
        std::vector<RowTerm> terms{};  ///< Of missing it; each above 0.
    };

    std::vector<Client> clients{};
    std::vector<double> costs{};                ///< By column.
    std::vector<std::vector<RowTerm>> terms{};  ///< By column.
    std::vector<double> limits{};
    std::vector<double> scales{};  ///< By side row: its numbers may be whole multiples of this.
    std::vector<Index> forced{};
    Index most = 0;
    Index times = 1;  ///< The chosen columns that it takes to cover a client.

    /// Without clients.
    RuledCover(const SideRows& rows, std::vector<double> column_costs,
               std::vector<Index> forced_columns, Index most_columns);

    /// Joins the clients that have the same columns.
    void merge_clients();

    /// Infinity if the columns are no solution.
    double cost_of(std::span<const Index> chosen) const;

    /// More than any solution costs.
    double ceiling() const;
    bool has_whole_costs() const;

    /// A solution without those of its columns that it can spare at no cost.
    std::vector<Index> without_spare_columns(std::vector<Index> chosen) const;
};

/// A relaxation whose choices are the columns. Nothing if it is too large for the simplex.
std::optional<BinaryProgram> program_of(const RuledCover& model);

}  // namespace circa::engines
