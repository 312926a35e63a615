#pragma once

#include "msr/exact/first_order/zero_one_program.hpp"
#include "msr/exact/master.hpp"

namespace circa::msr {

/// An approximate solution of the program that `Master` solves exactly, on rows and columns of its
/// own.
class Estimate {
public:
    Estimate(const SearchData& data, const std::vector<Index>& witnesses, const Duals& duals,
             const WeightedBalls& support);

    /// Moves towards the optimum, by some hundred steps for each restart. Returns its work, in
    /// roughly nanoseconds.
    double improve(const std::vector<Branch>& branches, int restarts, double best_cost);

    /// Drops the rows and columns that were idle lately, and adds these.
    void exchange(const std::vector<Index>& witnesses, const Balls& balls);

    /// Puts the ball into the cover for good: the program is then about the other points and balls.
    void take(const Ball& ball);

    /// Near the optimum on these rows and columns, but on either side of it.
    double value() const { return value_; }
    Duals duals() const;
    WeightedBalls support() const;
    std::vector<Index> witnesses() const;
    Balls balls() const;

    std::size_t bytes() const {
        return sizeof(Witness) * witnesses_.size() + sizeof(Column) * columns_.size();
    }

private:
    struct Witness {
        Index point = 0;
        Index idle_rounds = 0;
        double price = 0;
        double left_out = 0;
    };

    struct Column {
        Ball ball;
        double weight = 0;
        double reduced_cost = 0;
    };

    ZeroOneProgram program(const std::vector<Branch>& branches) const;
    void add_singletons();
    void put_in_order();

    const SearchData* data_;
    std::vector<Witness> witnesses_;  ///< In the tree's order.
    std::vector<Column> columns_;
    std::vector<double> limit_prices_;  ///< Of the balls, the outliers and the branches.
    Index taken_ = 0;
    double value_ = 0;
};

}  // namespace circa::msr
