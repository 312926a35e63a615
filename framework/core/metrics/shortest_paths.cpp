#include "core/metrics/shortest_paths.hpp"

#include <cmath>
#include <numeric>
#include <queue>

namespace circa::host {
namespace {

std::vector<Edge> simple_edges(std::vector<Edge> edges) {
    std::erase_if(edges, [](const Edge& edge) { return edge.a == edge.b; });
    for (Edge& edge : edges) {
        edge = {std::min(edge.a, edge.b), std::max(edge.a, edge.b), edge.length};
    }
    const auto ends = [](const Edge& edge) { return std::pair(edge.a, edge.b); };
    std::ranges::reverse(edges);  // So that the last of each pair is the one that stays.
    std::ranges::stable_sort(edges, {}, ends);
    edges.erase(std::ranges::unique(edges, {}, ends).begin(), edges.end());
    return edges;
}

}  // namespace

ShortestPaths::ShortestPaths(EdgeList list) : offsets_(list.vertex_count + 1) {
    const std::vector<Edge> edges = simple_edges(std::move(list.edges));
    const bool weighted = std::ranges::any_of(edges, [](const Edge& e) { return e.length != 1; });
    for (const Edge& edge : edges) {
        ++offsets_[edge.a + 1];
        ++offsets_[edge.b + 1];
    }
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    ends_.resize(2 * edges.size());
    if (weighted) {
        lengths_.resize(ends_.size());
    }
    std::vector<std::int64_t> next = offsets_;
    for (const Edge& edge : edges) {
        for (const auto& [from, to] : {std::pair(edge.a, edge.b), std::pair(edge.b, edge.a)}) {
            if (weighted) {
                lengths_[next[from]] = edge.length;
            }
            ends_[next[from]++] = to;
        }
    }
    if (weighted) {
        convert_to_fixed_point();
    }
}

void ShortestPaths::convert_to_fixed_point() {
    // The longest edge gets 96 bits, which leaves 31 for the number of edges on a path.
    std::frexp(std::ranges::max(lengths_), &unit_exponent_);
    unit_exponent_ -= 96;
    fixed_lengths_.reserve(lengths_.size());
    for (const double length : lengths_) {
        fixed_lengths_.push_back(
            static_cast<Fixed>(std::ceil(std::ldexp(length, -unit_exponent_))));
    }
}

Graph ShortestPaths::graph() const {
    return {offsets_.data(), ends_.data(), lengths_.empty() ? nullptr : lengths_.data(),
            size_of(offsets_) - 1};
}

std::vector<double> ShortestPaths::from(Index source) const {
    return lengths_.empty() ? breadth_first(source) : dijkstra(source);
}

std::vector<double> ShortestPaths::breadth_first(Index source) const {
    const Graph view = graph();
    std::vector<double> distance(view.size, infinity);
    std::vector<Index> queue{source};
    distance[source] = 0;
    for (std::size_t head = 0; head < queue.size(); ++head) {
        const Index vertex = queue[head];
        for (const Index next : view.neighbours(vertex)) {
            if (distance[next] == infinity) {
                distance[next] = distance[vertex] + 1;
                queue.push_back(next);
            }
        }
    }
    return distance;
}

std::vector<double> ShortestPaths::dijkstra(Index source) const {
    using Entry = std::pair<Fixed, Index>;
    std::vector<Fixed> best(offsets_.size() - 1, ~Fixed{0});
    std::vector<double> distance(best.size(), infinity);
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
    heap.emplace(best[source] = 0, source);
    while (!heap.empty()) {
        const auto [length, vertex] = heap.top();
        heap.pop();
        if (length > best[vertex]) {
            continue;
        }
        distance[vertex] = std::ldexp(static_cast<double>(length), unit_exponent_);
        for (std::int64_t edge = offsets_[vertex]; edge < offsets_[vertex + 1]; ++edge) {
            const Fixed longer = length + fixed_lengths_[edge];
            if (longer < best[ends_[edge]]) {
                heap.emplace(best[ends_[edge]] = longer, ends_[edge]);
            }
        }
    }
    return distance;
}

}  // namespace circa::host
