#pragma once

#include "linear/linear_program.hpp"
#include "msr/exact/branch.hpp"
#include "msr/search_data.hpp"
#include "msr/uncovered.hpp"

#include <set>
#include <unordered_map>

namespace circa::msr {

/// What a node hands to its children, so that they start where it ended.
struct WarmStart {
    std::vector<Index> witnesses{};
    Balls balls{};
    Duals center{};                    ///< The multipliers that gave the best bound.
    std::vector<bool> basic_limits{};  ///< The rows before the witnesses'.
    std::vector<bool> basic_witnesses{};
    std::vector<bool> basic_balls{};
    std::vector<Index> left_out{};  ///< Witnesses whose outlier column is basic.

    std::size_t bytes() const { return 200 + 16 * (witnesses.size() + balls.size()); }
};

/// The cover program of Charikar and Panigrahy (Behsaz 2012, section 2.1.2), on some of its rows
/// and columns:
///
///     minimise    sum of cost(b) x(b)
///     subject to  x(balls that hold w) + out(w) >= 1   for each witness w
///                 x(all) <= k,  out(all) <= outliers,  and the branches.
///
/// One more column equals the right-hand side and costs more than the best cover. It keeps the
/// program feasible without changing an optimum that is of interest.
///
/// Once the host has asked for a stop, new rows and columns may be left out or incomplete.
class Master {
public:
    Master(const SearchData& data, std::vector<Branch> branches, const WarmStart& start,
           double best_cost);

    void add_witnesses(std::span<const Index> points);

    /// Adds those that are new.
    void add_balls(const Balls& balls);
    bool has(const Ball& ball) const { return ball_set_.contains(ball); }

    /// Charges the program's multipliers `pull` times their distance from `center` (du Merle,
    /// Villeneuve, Desrosiers and Hansen 1999): a row may then fall short by up to `pull`. Without
    /// that they jump between far corners of a wide optimal face. 0 gives the plain program.
    void anchor(const Duals& center, double pull);

    bool solve() { return program_.solve(); }

    // These describe the last solve, and are valid until the next change.
    double value() const { return program_.objective() * unit_; }
    bool uses_fallback() const { return program_.values()[0] > 1e-6; }
    Duals duals() const;
    WeightedBalls support() const;
    double reduced_cost(const Ball& ball, const Duals& duals) const;

    /// Drops idle columns, and slack rows on which `center` is 0, from it too.
    void prune(Duals& center);
    WarmStart warm_start(Duals center) const;

    const std::vector<Branch>& branches() const { return branches_; }
    const std::vector<Index>& witnesses() const { return witnesses_.points(); }
    const std::unordered_set<Index>& witness_set() const { return witness_set_; }
    Index column_count() const { return size_of(columns_); }
    double work() const { return program_.work(); }

private:
    enum class Kind : std::uint8_t { fallback, ball, outlier, shortfall, excess };

    struct Column {
        Kind kind = Kind::ball;
        Ball ball;  ///< For the last three kinds, its centre is the witness.
    };

    /// A row that had to come back stays longer, so that rows cannot come and go for ever.
    struct RowHistory {
        Index entries = 0;
        Index idle_rounds = 0;
    };

    static constexpr Index ball_row = 0;
    static constexpr Index outlier_row = 1;
    static constexpr Index first_branch_row = 2;
    Index first_witness_row() const { return first_branch_row + size_of(branches_); }

    void add_limit_rows(double fallback_cost);
    void add_witness_columns(std::span<const Index> points, Index first_row);
    void restore_basis(const WarmStart& start);
    void prune_columns();
    void prune_rows(Duals& center);
    void remove_columns(const std::vector<Index>& doomed);

    const SearchData& data_;
    std::vector<Branch> branches_;
    double unit_;  ///< The cost that the program sees as 1, since its tolerances are absolute.
    engines::LinearProgram program_;
    Targets witnesses_;
    std::unordered_set<Index> witness_set_;
    std::unordered_map<Index, RowHistory> histories_;
    std::vector<Column> columns_;
    std::set<Ball> ball_set_;
};

}  // namespace circa::msr
