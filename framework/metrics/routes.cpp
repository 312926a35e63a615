#include "metrics/routes.hpp"

#include <numeric>
#include <queue>

namespace circa::host {

Routes::Routes(const EdgeList& list, bool directed) : offsets_(list.vertex_count + 1) {
    const auto for_each_arc = [&](const auto& visit) {
        for (const Edge& edge : list.edges) {
            visit(edge.a, Arc{edge.b, edge.length});
            if (!directed) {
                visit(edge.b, Arc{edge.a, edge.length});
            }
        }
    };
    for_each_arc([&](Index start, const Arc& /*arc*/) { ++offsets_[start + 1]; });
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    arcs_.resize(offsets_.back());
    std::vector<std::int64_t> next = offsets_;
    for_each_arc([&](Index start, const Arc& arc) { arcs_[next[start]++] = arc; });
}

Routes::Search::Search(const Routes& routes, std::span<const Index> targets)
    : routes_(routes),
      is_target_(routes.offsets_.size() - 1),
      distances_(is_target_.size(), infinity) {
    for (const Index target : targets) {
        target_count_ += is_target_[target] ? 0 : 1;
        is_target_[target] = true;
    }
}

const std::vector<Index>& Routes::Search::run(Index source, double limit) {
    for (const Index vertex : touched_) {
        distances_[vertex] = infinity;
    }
    touched_ = {source};
    reached_.clear();
    using Entry = std::pair<double, Index>;
    const auto later = [](const Entry& a, const Entry& b) { return a.first > b.first; };
    std::priority_queue<Entry, std::vector<Entry>, decltype(later)> heap(later);
    heap.emplace(distances_[source] = 0, source);
    while (!heap.empty() && reached_.size() < target_count_) {
        const auto [length, vertex] = heap.top();
        heap.pop();
        if (length > distances_[vertex]) {
            continue;
        }
        if (is_target_[vertex]) {
            reached_.push_back(vertex);
        }
        for (std::int64_t i = routes_.offsets_[vertex]; i < routes_.offsets_[vertex + 1]; ++i) {
            const Arc& arc = routes_.arcs_[i];
            if (const double longer = length + arc.length;
                longer < distances_[arc.end] && longer <= limit) {
                if (distances_[arc.end] == infinity) {
                    touched_.push_back(arc.end);
                }
                heap.emplace(distances_[arc.end] = longer, arc.end);
            }
        }
    }
    return reached_;
}

}  // namespace circa::host
