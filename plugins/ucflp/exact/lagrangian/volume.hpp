#pragma once

#include "ucflp/exact/lagrangian/relaxation.hpp"

namespace circa::ucflp {

/// Prices at which each client pays for its cheapest arc and its share of that facility.
Prices first_prices(const Model& model);

/// The volume algorithm (Barahona and Anbil 2000). It raises the relaxation's bound along an
/// average of its subgradients, and the same average of its solutions approaches a fractional
/// solution. It is valid until the relaxation's domain changes.
class Volume {
public:
    /// `step_factor` is the first step's share of the way to the target. `patience` is how many
    /// failures make the steps smaller.
    Volume(Relaxation& relaxation, Prices start, double step_factor, int patience);

    /// Takes up to that many steps, and stops once the bound reaches `limit`, which it aims at.
    void ascend(int steps, double limit, const Context& context);

    double bound() const { return bound_; }
    const Prices& prices() const { return best_; }
    double step_factor() const { return step_factor_; }

    /// Set if the relaxation once served every client exactly once.
    const std::optional<Assignment>& solution() const { return solution_; }

    // The averaged solution. An arc is named by its position in the residual.
    double arc_share(Index arc) const { return arc_sums_[arc] / weight_; }
    double facility_share(Index facility) const { return facility_sums_[facility] / weight_; }
    double clients_per_site() const;

private:
    void measure_subgradient();
    void blend(double share);
    double best_share() const;
    void adapt_scales();
    double aim(double limit) const;

    Relaxation& relaxation_;
    const Residual& residual_;
    Prices best_;
    Prices trial_;
    double bound_;
    double step_factor_;
    double last_limit_ = infinity;
    int patience_;
    int failures_ = 0;
    double largest_share_;

    // By position among the residual's clients; the last entry is for the opening price.
    std::vector<double> scales_;  ///< Prices of large clients must move further.
    std::vector<double> subgradient_;
    std::vector<double> direction_;

    std::vector<Index> owners_;  ///< Each arc's client, by position.
    std::vector<double> arc_sums_;
    std::vector<double> facility_sums_;
    double weight_ = 0;
    std::optional<Assignment> solution_;
};

}  // namespace circa::ucflp
