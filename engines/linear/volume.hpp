#pragma once

#include <circa/basics.hpp>

#include <functional>
#include <span>
#include <vector>

namespace circa::engines {

/// The volume algorithm (Barahona and Anbil 2000), for a relaxation that prices the rows "each
/// client is served". It raises the bound along an average of the subgradients, and the same
/// average of the relaxation's solutions approaches a fractional solution.
class Volume {
public:
    /// Returns the bound at these prices. Sets each row's subgradient, 1 less the times that it is
    /// served, and lists the items that the relaxation chose, each as often as it did.
    using Relaxation = std::function<double(
        std::span<const double> prices, std::span<double> subgradient, std::vector<Index>& chosen)>;

    struct Start {
        std::vector<double> prices;
        std::vector<double>
            scales{};            ///< How fast each price moves, relative to the others; or all 1.
        double step_size = 0.1;  ///< The first step's share of the way to the target.
        int patience = 20;       ///< That many failures in a row make the steps shorter.
    };

    /// A price stays from its floor, or else 0, to its entry of `caps`, which the caller may raise
    /// between calls.
    Volume(Relaxation relaxation, Index item_count, std::span<const double> caps, Start start,
           std::vector<double> floors = {});

    /// Takes up to that many steps. It aims at `limit`, and returns once the bound reaches it, or
    /// the steps have become too short to matter.
    void ascend(int steps, double limit, const std::function<bool()>& should_stop);

    /// One step, which aims at that rise of the bound. False if no price can move.
    bool step(double rise);

    /// Moves to these prices if their bound is higher, and says so.
    bool jump_to(std::span<const double> prices);

    /// Lengthens the steps by that factor.
    void lengthen_steps(double factor);

    /// After the relaxation has changed: prices the best point again, and keeps the direction.
    void restart(double least_step_size);

    bool has_stalled() const;
    double bound() const { return bound_; }
    double step_size() const { return step_size_; }
    const std::vector<double>& prices() const { return best_; }
    const std::vector<double>& scales() const { return scales_; }

    /// The item's value in the fractional solution.
    double share(Index item) const { return sums_[item] / weight_; }

private:
    bool take_step(double rise);
    double relax_at_trial();
    bool keep_trial_if_better(double value);
    void absorb_subgradient(bool improved);
    void blend(double share);

    Relaxation relaxation_;
    std::span<const double> caps_;
    std::vector<double> floors_;
    std::vector<double> best_;
    std::vector<double> trial_;
    std::vector<double> scales_;
    std::vector<double> subgradient_;
    std::vector<double> direction_;
    std::vector<Index> chosen_;
    std::vector<double>
        sums_;  ///< The shares times `weight_`, so that a step touches only the chosen.
    double weight_ = 0;
    double bound_ = 0;
    double step_size_;
    int patience_;
    int failures_ = 0;
};

}  // namespace circa::engines
