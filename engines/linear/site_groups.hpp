#pragma once

#include "linear/node_program.hpp"

namespace circa::engines {

/// Cuts the sites into groups of neighbours, whose shares in a fractional solution add up to at
/// most `most_open`. The borders follow the places where the shares are whole, since the prices are
/// most nearly right there. Returns the site that leads each site's group.
///
/// `paid` lists the sites that each client pays, the one with the largest share first. `near` is
/// empty, or lists further sites that join groups while there is room.
std::vector<Index> group_sites(const IndexSets& paid, const IndexSets& near,
                               std::span<const double> shares, double most_open, Random& random);

/// Adds the site to such a list.
inline void list_site(Index site, std::span<const double> shares, std::vector<Index>& list) {
    list.push_back(site);
    if (shares[site] > shares[list.front()]) {
        std::swap(list.front(), list.back());
    }
}

}  // namespace circa::engines
