#pragma once

#include <circa/basics.hpp>

#include <cmath>
#include <functional>
#include <span>
#include <vector>

namespace circa::engines::capacitated {

enum class Choice : std::uint8_t { free, open, closed };

struct Facility {
    double capacity = 0;      ///< The largest allowed load, without further copies.
    double opening_cost = 0;  ///< Less its closing cost, so it may be below 0.
    bool required = false;
    double least_load = 0;     ///< If it is open.
    double copy_capacity = 0;  ///< What each further copy adds. It is 0 for a hard capacity.
    double copy_cost = 0;
    Index terms = 0;  ///< Its list in the model's TermLists.

    bool is_soft() const { return copy_capacity > 0; }
    bool holds(double load) const { return load <= capacity || is_soft(); }

    /// Whether so much demand can give it its least load.
    bool may_open(double demand) const { return least_load <= demand && holds(least_load); }

    /// The further copies for a load that it holds.
    double copies_for(double load) const {
        return load > capacity ? std::ceil((load - capacity) / copy_capacity) : 0;
    }
};

/// The cheapest facilities that may stand idle, as many as `open` lacks of `min_open`; or all of
/// them, if that is fewer.
inline std::vector<Index> idle_sites(std::span<const Facility> facilities,
                                     const std::vector<bool>& open, Index min_open) {
    const auto lacking = min_open > 0 ? min_open - std::ranges::count(open, true) : 0;
    std::vector<Index> idle;
    for (Index site = 0; site < size_of(facilities) && lacking > 0; ++site) {
        if (!open[site] && facilities[site].least_load <= 0) {
            idle.push_back(site);
        }
    }
    std::ranges::stable_sort(idle, {}, [&](Index site) { return facilities[site].opening_cost; });
    idle.resize(std::clamp<std::ptrdiff_t>(lacking, 0, std::ssize(idle)));
    return idle;
}

/// The facilities that are used or required, and the idle ones that make up `min_open`.
inline std::vector<bool> open_in(std::span<const Facility> facilities,
                                 std::span<const Index> assignment, Index min_open) {
    std::vector<bool> open(facilities.size());
    std::transform(facilities.begin(), facilities.end(), open.begin(),
                   std::mem_fn(&Facility::required));
    for (const Index site : assignment) {
        if (site < size_of(open)) {  // Or else it is a plant.
            open[site] = true;
        }
    }
    std::ranges::for_each(idle_sites(facilities, open, min_open),
                          [&](Index site) { open[site] = true; });
    return open;
}

}  // namespace circa::engines::capacitated
