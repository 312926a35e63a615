#pragma once

#include <span>
#include <string>
#include <vector>

namespace circa::host {

/// One solver's runs. A value is infinite if the run never got there.
struct SolverProfile {
    std::string name{};
    std::vector<double> time_ratios{};  ///< To the best cost, over the fastest solver's time.
    std::vector<double> excesses{};     ///< Above the best cost, as a share of it.
};

/// Two performance profiles (Dolan and Moré 2002), of the time and of the cost, as one SVG.
std::string profile_chart(std::span<const SolverProfile> profiles);

}  // namespace circa::host
