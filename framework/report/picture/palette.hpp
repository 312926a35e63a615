#pragma once

#include <circa/basics.hpp>

namespace circa::host {

/// Okabe and Ito's colours and then some of Paul Tol's, which colour-blind readers can tell apart.
inline constexpr std::array palette{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                    "#56b4e9", "#d55e00", "#332288", "#999933",
                                    "#882255", "#44aa99", "#aa4499", "#661100"};

/// The colour of the cluster or open site of that rank; grey for none.
inline const char* colour_of(Index rank) {
    return rank < 0 ? "#8c939b" : palette.at(rank % palette.size());
}

}  // namespace circa::host
