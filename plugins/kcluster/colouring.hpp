#pragma once

#include <circa/context.hpp>

#include <boost/dynamic_bitset.hpp>

namespace circa::kcluster {

/// Each vertex's neighbours.
using Conflicts = std::vector<boost::dynamic_bitset<>>;

/// A colouring in which neighbours differ, or nothing if that many colours are too few. It keeps
/// near to `hint`, which has a colour or -1 for each vertex. Throws GiveUp.
std::optional<std::vector<Index>> colouring_of(const Conflicts& graph, Index colours,
                                               std::vector<Index> hint, const Context& context);

}  // namespace circa::kcluster
