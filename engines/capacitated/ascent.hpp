#pragma once

#include "capacitated/relaxation.hpp"
#include "linear/volume.hpp"

namespace circa::engines::capacitated {

/// Raises a relaxation's bound by the volume algorithm. It is valid until the domain changes.
class Ascent {
public:
    /// `step_size` is the first step's share of the way to the target. `patience` is how many
    /// failures make the steps smaller.
    Ascent(Relaxation& relaxation, Prices start, double step_size, int patience);
    Ascent(const Ascent&) = delete;
    Ascent& operator=(const Ascent&) = delete;

    /// Takes up to that many steps, and stops once the bound reaches `limit`, which it aims at.
    void ascend(int steps, double limit, const Context& context);

    double bound() const { return volume_.bound(); }
    Prices prices() const;
    double step_size() const { return volume_.step_size(); }

    /// Set if the relaxation once served every client exactly once, and whole.
    const std::optional<Assignment>& solution() const { return solution_; }

    // The averaged solution. An arc is named by its position in the residual, and the plants follow
    // the facilities.
    double facility_share(Index facility) const {
        return volume_.share(facility < sites_ ? facility : plant_item(facility - sites_));
    }
    double further_copies(Index facility) const { return volume_.share(sites_ + facility); }
    double arc_share(Index arc) const;
    double clients_per_site() const;

private:
    Index plant_item(Index plant) const { return 2 * sites_ + size_of(residual_.arcs) + plant; }

    /// The place among the volume's prices of the first cut, side row and supply price.
    std::size_t first_limit() const { return residual_.clients.size() + 1; }
    std::size_t first_row() const { return first_limit() + start_.limits.size(); }
    std::size_t first_supply() const { return first_row() + start_.rows.size(); }
    Multipliers parts_of(std::span<const double> prices) const;

    Volume first_volume(double step_size, int patience);
    double evaluate(std::span<const double> prices, std::span<double> subgradient,
                    std::vector<Index>& chosen);
    Index list_sites(std::vector<Index>& chosen) const;
    void measure_limits(Index openings, double opening_price, std::span<double> subgradient) const;
    void measure_cuts(std::span<double> subgradient) const;
    void measure_supply(std::span<double> subgradient) const;
    void note_solution(std::span<const double> prices, std::span<const double> subgradient);

    std::span<const RowTerm> usual_terms(std::size_t position) const;
    std::vector<double> true_prices(std::span<const double> prices) const;

    void lower_the_level();
    double aim(double limit) const;

    Relaxation& relaxation_;
    const Residual& residual_;
    Index sites_;  ///< The volume's items are these, their further copies, the arcs and the plants.
    Prices start_;
    std::optional<Assignment> solution_;
    double last_limit_ = infinity;
    int steps_to_levelling_ = 0;

    // By position among the residual's clients. Then come the opening price, the cuts, the
    // cardinality constraints, the side rows and the supply.
    std::vector<double> caps_;
    Volume volume_;
};

}  // namespace circa::engines::capacitated
