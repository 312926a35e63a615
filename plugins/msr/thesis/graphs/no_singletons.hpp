/// In an unweighted graph, the rule against singletons is a least radius of 1: balls that
/// intersect merge at no cost (Behsaz 2012, Lemma 2.3.1), and then each holds two vertices.
#pragma once

#include "msr/ball.hpp"

#include <circa/arguments.hpp>

#include <functional>

namespace circa::msr {

/// Throws a Refusal if the instance forbids singletons where balls do not merge at no cost.
void check_singleton_rule(const ClusteringInstance& instance, const Arguments& arguments);

/// An ordinary instance with the same optimum. If singletons are forbidden, every distance is one
/// shorter and every cluster one dearer; otherwise it is the instance itself.
ClusteringInstance without_singleton_rule(ClusteringInstance instance);

/// Turns a cover of that ordinary instance into clusters of the graph that cost no more.
/// Returns nothing once `give_up` returns true.
std::optional<Solution> partition_without_singletons(const Metric& graph, const Balls& shortened,
                                                     const std::function<bool()>& give_up);

}  // namespace circa::msr
