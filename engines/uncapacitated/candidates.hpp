#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// Puts the sites in the order in which a model that cannot hold all should take them: the best
/// sites, the `needed` ones, and then in turn a favourite, a site near one of the best, and any
/// site. Only those that are `allowed` come after the needed.
struct Candidates {
    Candidates(const Task& task, std::span<const Index> needed, std::span<const Index> favourites,
               std::vector<Index> allowed, Random& random);

    std::vector<Index> order;
    Index essential = 0;  ///< The number of the best and the needed.
};

}  // namespace circa::engines::uncapacitated
