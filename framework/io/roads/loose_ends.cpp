#include "io/roads/loose_ends.hpp"

#include <circa/metric_source.hpp>

namespace circa::host {

std::vector<LooseEnd> find_loose_ends(const StreetMap& map, std::span<const Index> lines,
                                      double reach) {
    const std::vector<Road>& roads = map.graph.roads;
    constexpr Index none = -1;
    constexpr Index several = -2;
    std::vector<Index> neighbours(map.graph.vertex_count, none);
    std::vector<Index> last_roads(neighbours.size());
    for (Index road = 0; road < size_of(roads); ++road) {
        for (const auto& [end, other] : {std::pair(roads[road].from, roads[road].to),
                                         std::pair(roads[road].to, roads[road].from)}) {
            if (end != other) {
                neighbours[end] =
                    neighbours[end] == none || neighbours[end] == other ? other : several;
                last_roads[end] = road;
            }
        }
    }
    std::vector<LooseEnd> ends;
    if (std::ranges::max(neighbours) < 0) {
        return ends;
    }
    const SegmentIndex index(map, MetricSource::first_points(size_of(roads)));
    for (Index vertex = 0; vertex < size_of(neighbours); ++vertex) {
        const auto is_another = [&](Index road) {
            const std::array touched{roads[road].from, roads[road].to};
            return lines[road] != lines[last_roads[vertex]] &&
                   std::ranges::count(touched, vertex) +
                           std::ranges::count(touched, neighbours[vertex]) ==
                       0;
        };
        if (const Foot foot = neighbours[vertex] >= 0
                                  ? index.nearest(map.vertices.view()[vertex], is_another)
                                  : Foot();
            foot.distance <= reach) {
            ends.push_back({vertex, last_roads[vertex], foot});
        }
    }
    return ends;
}

void join_loose_ends(StreetMap& map, std::span<const LooseEnd> ends) {
    std::vector<Foot> feet(ends.size());
    std::ranges::transform(ends, feet.begin(), &LooseEnd::target);
    const std::vector<Index> targets = cut_roads(map, feet);
    for (std::size_t i = 0; i < ends.size(); ++i) {
        map.graph.roads.push_back({ends[i].vertex, targets[i], 0, 0});
    }
}

}  // namespace circa::host
