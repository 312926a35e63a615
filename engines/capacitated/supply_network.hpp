#pragma once

#include "capacitated/facility.hpp"

#include <circa/plants.hpp>
#include <circa/solution.hpp>

#include <memory>
#include <optional>

namespace circa::engines::capacitated {

/// The plants behind the sites. A unit from a site's cheapest plant counts as part of that site's
/// service costs, so a search that knows no plants is already right unless they are full or closed.
/// A link costs only what is above that.
class SupplyNetwork {
public:
    struct Plant {
        double capacity = 0;  ///< Finite.
        double opening_cost = 0;
        bool is_kept = false;  ///< It is required or free of charge, so there is nothing to decide.
    };

    struct Link {
        double cost = 0;
        Index plant = 0;
    };

    struct Load {
        Index site = 0;
        double amount = 0;
    };

    struct Supplies {
        std::vector<Supply> amounts{};
        std::vector<Index>
            plants{};     ///< Those that supply anything and are not kept, in rising order.
        double cost = 0;  ///< Of the links, and of opening those plants and the kept ones.
    };

    SupplyNetwork(const Plants& given, double total_demand);

    std::vector<Plant> plants;
    std::vector<std::vector<Link>> links;  ///< By site, the cheapest first.
    std::vector<double> least_costs;  ///< By site, for a unit; infinite if no plant reaches it.

    /// The cheapest supplies from the kept plants and `opened`, whatever it costs to open those.
    /// The plants may pass their capacities by the share `slack`, if they must. Nothing if there
    /// are none.
    std::optional<Supplies> supply(std::span<const Load> loads, std::span<const Index> opened,
                                   double slack) const;

    /// At least what any supplies of that much demand cost.
    double ceiling(double demand) const;

private:
    std::optional<std::vector<Supply>> from_cheapest(std::span<const Load> loads,
                                                     const std::vector<bool>& is_open) const;
    std::optional<std::vector<Supply>> by_flow(std::span<const Load> loads,
                                               const std::vector<bool>& is_open,
                                               double slack) const;
};

/// Wherever plants and facilities share a list, the plant p has the number `facility_count` + p.
/// This returns each such p.
inline std::vector<Index> plants_among(std::span<const Index> numbers, Index facility_count) {
    std::vector<Index> plants;
    for (const Index number : numbers) {
        if (number >= facility_count) {
            plants.push_back(number - facility_count);
        }
    }
    return plants;
}

/// A model's plants.
struct ModelSupply {
    std::shared_ptr<const SupplyNetwork> network{};  ///< Null if there are no plants.
    /// For each facility its site, which is -1 for the outside, and the load that it has beside the
    /// model's clients. Other sites with a load follow.
    std::vector<SupplyNetwork::Load> sites{};
    std::vector<Choice> plants{};
    double unit = 1;  ///< The user's demand for one unit of the model's.

    bool exists() const { return network != nullptr; }
};

}  // namespace circa::engines::capacitated
