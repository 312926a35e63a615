#pragma once

#include "linear/binary_program.hpp"
#include "linear/node_program.hpp"

namespace circa::engines {

/// The linear relaxation of a BinaryProgram, whose columns are its choices. It holds only the rows
/// that have been needed, and gains cuts. Every bound is computed here from the simplex's prices,
/// so none rests on the simplex's tolerances.
class CutProgram final : public NodeProgram {
public:
    /// No solution of interest costs more than `ceiling`.
    CutProgram(BinaryProgram program, double ceiling, const ShouldStop& should_stop);
    CutProgram(const CutProgram& other, const ShouldStop& should_stop);

    std::unique_ptr<NodeProgram> clone(const ShouldStop& should_stop) const override {
        return std::make_unique<CutProgram>(*this, should_stop);
    }

    const Restriction& restriction() const override { return restriction_; }
    void restrict_to(const Restriction& wanted) override;

    double solve() override;
    std::span<const double> values() const override {
        return simplex_.values().first(program_.costs.size());
    }
    double reduced_cost(Index variable) const override { return reduced_[variable]; }

    bool has_cuts() const override { return true; }
    bool add_broken_rows() override;
    void add_cuts(Random& random) override;

    LinearProgram& simplex() override { return simplex_; }

    /// The program with its cuts, for the free choices alone. They keep their order.
    BinaryProgram rest() const;

    std::int64_t entry_count() const;

private:
    Index choice_count() const { return program_.choice_count; }
    ColumnState state(Index variable) const {
        return variable < choice_count() ? restriction_.states[variable] : ColumnState::free;
    }

    LinearProgram::Basis first_basis() const;
    void add_rows(std::vector<Inequality> rows);
    void shed_rows();

    /// The simplex's first rows are the two limits on the count.
    static constexpr Index limit_rows = 2;

    BinaryProgram program_;  ///< Its `rows` are those in the simplex.
    LinearProgram simplex_;
    double unit_;  ///< Of cost, so that the simplex sees numbers near 1.
    Restriction restriction_;
    std::vector<double> reduced_;
    std::vector<int> idle_;  ///< For each row, the rounds of cuts since it was tight.
};

}  // namespace circa::engines
