#pragma once

#include <circa/basics.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

class ClpSimplex;

namespace circa::engines {

/// A minimisation over columns that are at least 0, which grows and shrinks between warm-started
/// solves. It hides Clp. One object serves one thread at a time.
class LinearProgram {
public:
    /// A batch of rows or columns.
    struct Vectors {
        std::vector<int> starts{0};
        std::vector<int> indices{};
        std::vector<double> values{};

        void add(Index index, double value = 1) {
            indices.push_back(index);
            values.push_back(value);
        }
        void finish_vector() { starts.push_back(size_of(indices)); }
    };

    /// Whether each row's slack and each column is basic.
    struct Basis {
        std::vector<bool> rows;
        std::vector<bool> columns;
    };

    /// Costs are capped at this size, so callers scale theirs, and prove their bounds themselves.
    static constexpr double largest_cost = 1e12;

    /// A solve gives up when `should_stop` returns true.
    explicit LinearProgram(std::function<bool()> should_stop);

    /// A copy with the same basis, for another thread.
    LinearProgram(const LinearProgram& other, std::function<bool()> should_stop);
    ~LinearProgram();

    void add_rows(const Vectors& rows, std::span<const double> lower,
                  std::span<const double> upper);
    void add_columns(const Vectors& columns, std::span<const double> costs);
    void remove_rows(std::span<const Index> rows);
    void remove_columns(std::span<const Index> columns);
    void set_column(Index column, double cost, double upper);
    void set_bounds(Index column, double lower, double upper);

    /// Whether it reached an optimum.
    bool solve();

    /// As solve(), but faster if most columns are fixed at 0. Only the values, the duals and the
    /// basis then speak of it.
    void resolve();

    double objective() const;
    std::span<const double> values() const;
    std::span<const double> duals() const;
    std::span<const double> reduced_costs() const;

    Basis basis() const;
    void set_basis(const Basis& basis);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_; }

private:
    bool solve_without_fixed_columns();

    std::unique_ptr<ClpSimplex> model_;
    bool rows_changed_ = true;
    double work_ = 0;
};

}  // namespace circa::engines
