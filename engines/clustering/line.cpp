#include "clustering/line.hpp"

#include <algorithm>

namespace circa::engines {

std::vector<Gap> gaps_between(std::vector<double>& places) {
    std::ranges::sort(places);
    std::vector<Gap> gaps;
    for (std::size_t i = 1; i < places.size(); ++i) {
        if (places[i] > places[i - 1]) {
            gaps.push_back({places[i - 1], places[i]});
        }
    }
    return gaps;
}

Line line_of(std::vector<double> places, std::size_t most_gaps) {
    Line line{std::move(places)};
    std::vector<double> sorted = line.places;
    const std::vector<Gap> gaps = gaps_between(sorted);
    line.length = sorted.back();
    line.gaps.resize(std::min(gaps.size(), most_gaps));
    std::ranges::partial_sort_copy(gaps, line.gaps, std::greater(), &Gap::width, &Gap::width);
    return line;
}

}  // namespace circa::engines
