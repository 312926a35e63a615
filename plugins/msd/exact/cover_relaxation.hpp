#pragma once

#include "msd/exact/clique_bound.hpp"
#include "msd/search_data.hpp"

namespace circa::msd {

/// The cover program on a few hundred points at a time. Between solves, the points that it does
/// not need make room for those that its solution covers least.
class CoverRelaxation {
public:
    explicit CoverRelaxation(const SearchData& data) : data_(data) {}

    /// Solves it once more. `some_cost` is the cost of a solution; `report` hears each bound.
    void refine(double some_cost, const std::function<void(double)>& report);

    /// Whether another solve would have other points.
    bool can_refine() const { return points_.empty() || size_of(points_) < data_.instance.size(); }

private:
    void exchange_points();
    std::vector<Index> least_covered(Index count) const;

    const SearchData& data_;
    std::vector<Index> points_;
    CliqueBound last_;
};

}  // namespace circa::msd
