#pragma once

#include <circa/basics.hpp>

#include <numeric>
#include <vector>

namespace circa::engines {

/// Groups of the numbers from 0, which start alone.
class DisjointSets {
public:
    explicit DisjointSets(Index count) : parent_(count) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    /// The member that stands for its group.
    Index leader_of(Index item) {
        while (parent_[item] != item) {
            item = parent_[item] = parent_[parent_[item]];
        }
        return item;
    }

    /// Of each item.
    std::vector<Index> leaders() {
        for (Index item = 0; item < size_of(parent_); ++item) {
            parent_[item] = leader_of(item);
        }
        return parent_;
    }

    /// The leader of `kept` leads both groups.
    void join(Index kept, Index other) { parent_[leader_of(other)] = leader_of(kept); }

private:
    std::vector<Index> parent_;
};

}  // namespace circa::engines
