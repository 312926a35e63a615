#include "linear/cheapest_choice.hpp"

namespace circa::engines {

/// Puts the candidates that cost less than `limit` at the start of `listed_`, and counts them.
Index CheapestChoice::list_below(std::span<const double> costs, std::span<const Index> candidates,
                                 double limit) {
    listed_.resize(candidates.size());
    Index count = 0;
    for (const Index item : candidates) {
        listed_[count] = {costs[item], item};
        count += costs[item] < limit ? 1 : 0;
    }
    return count;
}

double CheapestChoice::choose(std::span<const double> costs, std::span<const Index> candidates,
                              Index least, Index most) {
    chosen_.clear();
    least = std::max(least, 0);
    most = std::min(most, size_of(candidates));
    if (least > most) {
        return infinity;
    }
    Index listed = list_below(costs, candidates, 0);
    const Index count = std::clamp(listed, least, most);
    if (listed < least) {
        listed = list_below(costs, candidates, infinity);
    }
    double first_out = count > least ? 0 : infinity;
    if (listed > count) {
        std::ranges::nth_element(listed_.begin(), listed_.begin() + count, listed_.begin() + listed,
                                 {}, &std::pair<double, Index>::first);
        first_out = std::min(first_out, listed_[count].first);
    } else if (count == least) {
        for (const Index item : candidates) {
            first_out = costs[item] >= 0 && listed < size_of(candidates)
                            ? std::min(first_out, costs[item])
                            : first_out;
        }
    }
    double total = 0;
    double last_in = -infinity;
    for (const auto& [cost, item] : std::span(listed_).first(count)) {
        chosen_.push_back(item);
        total += cost;
        last_in = std::max(last_in, cost);
    }
    entry_ = count < most ? std::max(last_in, 0.0) : last_in;
    exit_ = first_out;
    return total;
}

}  // namespace circa::engines
