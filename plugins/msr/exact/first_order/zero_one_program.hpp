#pragma once

#include <circa/basics.hpp>

#include <span>
#include <vector>

namespace circa::msr {

/// A linear program whose entries are 0 or 1, for a first-order method: the primal-dual hybrid
/// gradient with diagonal steps (Pock and Chambolle 2011), reflected and anchored as by Lu and Yang
/// (2024). A step costs one pass over the matrix, and thousands reach about three digits.
///
/// A column is kept as runs of consecutive rows, which are few if the rows are in spatial order.
class ZeroOneProgram {
public:
    struct Row {
        double limit = 0;
        bool at_least = false;  ///< Otherwise at most.
    };

    struct Point {
        std::vector<double> weights{};  ///< By column; at least 0.
        std::vector<double> prices{};   ///< By row; at least 0 for a lower limit, else at most 0.
    };

    explicit ZeroOneProgram(std::vector<Row> rows) : rows_(std::move(rows)) {}

    /// Gives the column in the making a 1. Its rows must rise, and it needs at least one.
    void add_entry(Index row);
    void finish_column(double cost);

    /// Takes that many steps from one anchor. `scale` is above 0, and roughly the optimum.
    void improve(Point& point, int steps, double scale) const;

    std::vector<double> reduced_costs(std::span<const double> prices) const;

    /// Each row's sum less its limit.
    std::vector<double> surpluses(std::span<const double> weights) const;

    /// A repeatable measure of a step's effort, in roughly nanoseconds.
    double work_per_step() const {
        return 2.0 * size_of(runs_) + 10.0 * size_of(costs_) + 10.0 * size_of(rows_);
    }

private:
    struct Run {
        Index begin;
        Index end;
    };

    std::span<const Run> runs_of(Index column) const {
        return {runs_.begin() + starts_[column], runs_.begin() + starts_[column + 1]};
    }

    // A run's sum is a difference of two running totals, and adding to it changes two differences.
    double sum_over(Index column, const std::vector<double>& totals) const;
    void add_over(Index column, double amount, std::vector<double>& differences) const;
    std::vector<double> row_sums(std::span<const double> weights) const;

    std::vector<Row> rows_;
    std::vector<Run> runs_;
    std::vector<Index> starts_{0};
    std::vector<double> costs_;
    std::vector<double> lengths_;  ///< Each column's number of entries.
};

}  // namespace circa::msr
