#include "clustering/spread.hpp"

#include "geometry/domain.hpp"

namespace circa::engines {

void Spread::grow(Index count, double enough, const Context& context) {
    std::vector<double> row(nearest_.size());
    while (size_of(centers) < count && (centers.empty() || reach() > enough)) {
        stop_if_asked(context);
        metric_.row(next_, row.data());
        row[next_] = 0;
        for (Index point = 0; point < size_of(row); ++point) {
            owner[point] = row[point] < nearest_[point] ? size_of(centers) : owner[point];
            nearest_[point] = std::min(nearest_[point], row[point]);
        }
        centers.push_back(std::exchange(
            next_, static_cast<Index>(std::ranges::max_element(nearest_) - nearest_.begin())));
    }
}

}  // namespace circa::engines
