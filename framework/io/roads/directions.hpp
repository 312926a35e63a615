/// The columns of a table of roads that say which way each may be used; docs/reference/input.md
/// lists them.
#pragma once

#include "io/tables/roles.hpp"

namespace circa::host {

enum class DirectionUse : std::uint8_t {
    ignored,   ///< Every road goes both ways.
    followed,  ///< A road goes as its columns say, and without any only forward.
    forward    ///< As the first releases read --directed.
};

class Directions {
public:
    /// Gives those columns their roles, or warns that they are not used. `length` is the column of
    /// the lengths, if there is one.
    Directions(RoleTable& roads, DirectionUse use, std::optional<Index> length);

    /// Whether a length below 0 closes a road, as in pgRouting.
    bool has_signed_lengths() const { return has_signed_lengths_; }

    /// The row's length each way, where `length` is that in its column.
    std::pair<double, double> lengths(Index row, double length) const;

    enum class Way : std::uint8_t { both, forward, backward, neither };

private:
    bool read_marks(RoleTable& roads, Index column);
    void read_reverse_costs(RoleTable& roads, Index column, std::optional<Index> length);

    std::vector<Way> ways_;
    std::vector<double> backward_;  ///< If a column has the lengths of the way back.
    bool has_signed_lengths_ = false;
};

}  // namespace circa::host
