#pragma once

#include "capacitated/model.hpp"

namespace circa::engines::capacitated {

/// The part of a client that one facility serves.
struct Portion {
    Client client{};
    Site facility{};
    double fraction = 0;
};

/// Each client's fractions add up to 1.
using SplitAssignment = std::vector<Portion>;

/// Open facilities, and the best way to serve all clients from them if demands may be split.
struct RoutedPlan {
    std::vector<bool> open{};
    SplitAssignment shares{};
    std::vector<double> prices{};  ///< What a unit of each facility's capacity is worth.
    double cost = 0;
    bool accurate = true;  ///< False if the costs span too many digits for the flow to be optimal.
    bool is_local_optimum = false;  ///< It was shown that no move of the search gains.
};

/// Plans for these open facilities, starting from the prices of a similar plan. Nothing if the
/// demand does not fit. Throws GiveUp.
std::optional<RoutedPlan> plan_split(const Model& model, std::vector<bool> open,
                                     std::span<const double> prices, const Context& context);

}  // namespace circa::engines::capacitated
