#pragma once

#include "ucflp/thesis/slot_rounding.hpp"

namespace circa::ucflp {

/// Open facilities, and the best way to serve all clients from them if demands may be split.
struct SplitPlan {
    std::vector<bool> open{};
    SplitAssignment shares{};
    std::vector<double> prices{};  ///< What a unit of each facility's capacity is worth.
    double cost = 0;
    bool accurate = true;  ///< False if the costs span too many digits for the flow to be optimal.
};

/// Plans for these open facilities, starting from the prices of a similar plan. Nothing if the
/// demand does not fit. Throws GiveUp.
std::optional<SplitPlan> plan_split(const Model& model, std::vector<bool> open,
                                    std::span<const double> prices, const Context& context);

}  // namespace circa::ucflp
