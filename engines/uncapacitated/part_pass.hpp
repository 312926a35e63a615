#pragma once

#include "uncapacitated/part_solver.hpp"
#include "uncapacitated/partition.hpp"

namespace circa::engines::uncapacitated {

/// The solves of all parts of one Partition, in *sweeps*. The parts' optima seldom open just as
/// many sites as the model allows. The next sweep then has another price on the count, until the
/// count has been both too high and too low.
class PartPass {
public:
    /// It borrows the core and its prices. `start` has the columns of the best plan.
    PartPass(const Reduction& core, std::span<const double> prices, Partition partition,
             std::span<const Index> start);

    Index part_count() const { return size_of(partition_.parts); }

    /// The part at the present sweep's price. Any thread may ask, and solve it.
    std::pair<Model, PartRequest> pose(Index part) const;
    void record(Index part, PartResult result);

    /// Once every part is recorded: starts the next sweep, if one is needed.
    bool start_next_sweep();

    /// How much higher the bound could be if every part were solved.
    double slack() const;

    /// The best so far, of any sweep.
    double bound() const;

    /// The columns of the core that the parts' solutions in the present sweep open.
    std::vector<Index> joined_solution() const;

    /// For each column of the core: what it must be in any solution below the cutoff.
    std::vector<ColumnState> states_below(double cutoff) const;

private:
    struct Sweep {
        double surcharge = 0;
        std::vector<PartResult> results{};
        double bound = 0;
        Index count = 0;
    };

    void start_sweep(double surcharge);
    Model priced(Index part) const;
    Index lack_in(const Sweep& sweep) const;
    const Sweep& best_sweep() const;

    const Reduction& core_;
    std::span<const double> prices_;
    Partition partition_;
    std::vector<std::vector<Index>> starts_;
    std::vector<Sweep> sweeps_;
};

}  // namespace circa::engines::uncapacitated
