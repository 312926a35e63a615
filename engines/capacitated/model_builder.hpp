#pragma once

#include "capacitated/model.hpp"
#include "capacitated/task.hpp"

namespace circa::engines::capacitated {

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
std::optional<Model> build_model(const Task& task, const Context& context,
                                 const ArcChoice& choice = {});

/// The size at which each client's cheapest arcs reach a few of a plan's open sites. A smaller
/// model can neither replace a site nor give a close bound.
std::int64_t arcs_needed(const Task& task, Index open_sites);

}  // namespace circa::engines::capacitated
