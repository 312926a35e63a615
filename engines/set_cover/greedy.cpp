#include "set_cover/greedy.hpp"

#include <queue>

namespace circa::engines {

std::vector<Index> greedy_cover(const CoverModel& model) {
    std::vector<double> weights = model.miss;
    double missed = 0;
    Index needed = 0;
    for (const double weight : weights) {
        missed += weight < infinity ? weight : 0;
        needed += weight < infinity ? 0 : 1;
    }
    const double heaviest = std::max(missed, 1.0);
    const auto worth = [&](Index column) {
        double sum = 0;
        std::ranges::for_each(model.columns[column],
                              [&](Index row) { sum += std::min(weights[row], heaviest); });
        return sum > 0 ? sum / model.cost[column] : 0;
    };
    std::priority_queue<std::pair<double, Index>>
        queue;  // Worths only fall, so old ones are limits.
    for (Index column = 0; column < model.column_count(); ++column) {
        queue.emplace(worth(column), column);
    }
    std::vector<Index> chosen;
    while (!queue.empty() && (needed > 0 || missed > model.miss_budget)) {
        const auto [limit, column] = queue.top();
        queue.pop();
        if (const double now = worth(column); now < limit) {
            queue.emplace(now, column);
            continue;
        }
        chosen.push_back(column);
        for (const Index row : model.columns[column]) {
            missed -= weights[row] < infinity ? weights[row] : 0;
            needed -= weights[row] < infinity ? 0 : 1;
            weights[row] = 0;
        }
    }
    return chosen;
}

}  // namespace circa::engines
