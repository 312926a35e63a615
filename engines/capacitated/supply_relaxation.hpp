#pragma once

#include "capacitated/opening.hpp"

namespace circa::engines::capacitated {

/// What a unit of supply is worth, in the user's units. Either list may be empty, for all 0.
struct SupplyPrices {
    std::vector<double> sites{};   ///< In the order of the model's ModelSupply::sites.
    std::vector<double> plants{};  ///< Only if they were found with all plants decided.
};

/// The plants' part of the relaxation. Each site pays a price for each unit of its load, and the
/// plants sell at those prices.
///
/// While plants are undecided, the multipliers are the sites' prices. Each plant is then a
/// fractional knapsack over the sites, and one more knapsack opens enough of them. Once all are
/// decided, the multipliers are prices on the plants' capacities, and a site pays what its cheapest
/// plant asks. That gives the same bound with far fewer multipliers. One object serves one thread.
class SupplyRelaxation {
public:
    explicit SupplyRelaxation(const Model& model)
        : model_(model), load_prices_(model.facility_count()) {}

    /// Returns false if the plants cannot make enough.
    bool restrict_to(const Domain& domain, const Residual& residual);

    /// What the plants must make in any case.
    double demand() const { return demand_; }

    /// The multipliers are at least 0. Each is the price of about one site's or plant's free load.
    std::vector<double> multipliers_of(const SupplyPrices& prices);
    SupplyPrices prices_of(std::span<const double> multipliers) const;

    /// The clients whose load one multiplier prices, which is how much farther than theirs it must
    /// move.
    double clients_per_multiplier() const { return clients_per_multiplier_; }

    /// The part of the bound that the free clients do not change. It may lose `loss` in the choice
    /// of plants.
    double evaluate(std::span<const double> multipliers, double loss);

    // For the last evaluation.

    double value() const { return value_; }
    bool is_open(Index plant) const {
        return is_decided_ ? choices_[plant] == Choice::open : opening_.is_open(plant);
    }

    /// For each unit of the model's demand.
    double load_price(Index facility) const { return load_prices_[facility]; }

    /// `loads` are those of the free clients, by facility.
    void measure(std::span<const double> loads, std::span<double> subgradient) const;

    /// Decides the plants whose other choice would raise the bound by `room` or more.
    void decide(std::span<Choice> plants, double room);

    double work() const { return work_ + knapsack_.work + opening_.work() + trial_.work(); }

private:
    using Link = SupplyNetwork::Link;

    std::span<const Link> links_of(Index place) const;
    Link cheapest_source(Index place, std::span<const double> plant_prices) const;
    void pack_plants(std::span<const double> site_prices);
    std::vector<double> unit_prices(std::span<const double> multipliers) const;

    const Model& model_;
    std::vector<Choice> choices_;
    bool is_decided_ = true;
    std::vector<double> settled_;  ///< By site: the load that it has for sure.
    std::vector<double> most_;     ///< And the most that it can have.
    double demand_ = 0;
    double usual_load_ = 1;
    double clients_per_multiplier_ = 1;

    std::vector<double> load_prices_;
    std::vector<Index> sources_;  ///< With the plants decided, each site's; or -1.
    std::vector<std::vector<Item>> items_;
    std::vector<Packing> packings_;
    Offers offers_;
    Knapsack knapsack_;
    Opening opening_;
    Opening trial_;
    double loss_ = 0;
    double plants_total_ = 0;
    double value_ = 0;
    double work_ = 0;
};

}  // namespace circa::engines::capacitated
