#pragma once

#include <circa/basics.hpp>

namespace circa::host {

inline constexpr std::array palette{"#2f6db5", "#e07b1a", "#2e9960", "#c93d4b",
                                    "#8458b3", "#1aa3b5", "#b59a14", "#d45fa6",
                                    "#8a5a3c", "#6f9a1f", "#3d4a8c", "#f0846b"};

/// The colour of the cluster or open site of that rank; grey for none.
inline const char* colour_of(Index rank) {
    return rank < 0 ? "#8c939b" : palette.at(rank % palette.size());
}

}  // namespace circa::host
