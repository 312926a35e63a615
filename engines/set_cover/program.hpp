#pragma once

#include "linear/node_program.hpp"
#include "set_cover/relaxation.hpp"

namespace circa::engines {

/// The linear program of a CoverModel, kept in step with its relaxation, which proves its bounds.
class CoverProgram final : public NodeProgram {
public:
    /// It borrows the model. No solution of interest costs more than `ceiling`.
    CoverProgram(const CoverModel& model, double ceiling);
    CoverProgram(const CoverProgram& other, const ShouldStop& should_stop);

    std::unique_ptr<NodeProgram> clone(const ShouldStop& should_stop) const override {
        return std::make_unique<CoverProgram>(*this, should_stop);
    }

    const Restriction& restriction() const override { return relaxation_.restriction; }
    void restrict_to(const Restriction& wanted) override;

    double solve() override;
    std::span<const double> values() const override {
        return program_.values().first(model_.column_count());
    }
    double reduced_cost(Index column) const override { return relaxation_.reduced_cost(column); }
    const std::vector<double>& prices() const { return prices_; }

    IndexSets branching_sets(Index most) const override;

    LinearProgram& simplex() override { return program_; }

private:
    void push_group(const std::vector<Index>& columns);

    /// After the rows of the model come the budget and the groups.
    Index first_group_row() const { return model_.row_count() + 1; }

    const CoverModel& model_;
    std::shared_ptr<const IndexSets> rows_;
    CoverRelaxation relaxation_;
    LinearProgram program_;
    double unit_;  ///< Of cost, so that the simplex sees numbers near 1.
    /// A dear column that covers everything, so that there is always a solution.
    Index artificial_ = 0;
    std::vector<double> prices_;
};

}  // namespace circa::engines
