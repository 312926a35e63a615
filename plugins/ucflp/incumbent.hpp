#pragma once

#include "search/cost_grid.hpp"
#include "search/incumbent.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// The best assignment of a model, which that model prices.
class Incumbent : public engines::Incumbent<Assignment> {
public:
    Incumbent(const Model& model, double to_beat, Listener listener = {})
        : engines::Incumbent<Assignment>(to_beat, std::move(listener)),
          model_(model),
          grid_(model.whole_costs) {}

    /// Keeps the assignment if it is feasible and cheaper. Returns its cost. If its plants cannot
    /// supply it, all others are tried.
    double offer(const Assignment& assignment) {
        const double total = model_.total_cost(assignment);
        engines::Incumbent<Assignment>::offer(assignment, total);
        if (total == infinity && std::ranges::count(model_.supply.plants, Choice::free) > 0) {
            const Assignment generous = model_.with_plants(assignment, [&](Index plant) {
                return model_.supply.plants[plant] != Choice::closed;
            });
            engines::Incumbent<Assignment>::offer(generous, model_.total_cost(generous));
        }
        return total;
    }

    const Model& model() const { return model_; }
    const engines::CostGrid& grid() const { return grid_; }

    /// A bound at or above this rules out an improvement.
    double limit() const { return grid_.cutoff(cost()); }

private:
    const Model& model_;
    engines::CostGrid grid_;
};

}  // namespace circa::ucflp
