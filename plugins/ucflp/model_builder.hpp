#pragma once

#include "ucflp/model.hpp"

namespace circa::ucflp {

/// Which pairs of an instance become the arcs of a model.
struct ArcChoice {
    /// Of more pairs than this, each client keeps its cheapest.
    std::int64_t most_arcs = INT64_MAX;

    /// If given, each client also keeps its site in this plan and the nearest other open ones.
    std::span<const Index> plan{};

    /// If given, the model is a shortlist of only these sites, numbered by their place here. They
    /// are in rising order, and include the required ones and those of `plan`.
    std::span<const Index> sites{};
};

/// Returns nothing if the host asks for a stop.
///
/// Demands may be rescaled, and no capacity is above the total demand. That keeps exactly the same
/// assignments feasible, but a rule that compares one demand with a capacity, such as "at most
/// half", must read both from the instance.
std::optional<Model> build_model(const FacilityInstance& instance, const Context& context,
                                 const ArcChoice& choice = {});

}  // namespace circa::ucflp
