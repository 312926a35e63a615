#include "io/roads/snapping.hpp"

#include "io/roads/routes.hpp"
#include "io/roads/segment_index.hpp"

#include <circa/ext/readers.h>
#include <tbb/parallel_for.h>
#include <circa/metric_source.hpp>

#include <map>
#include <numeric>
#include <ranges>
#include <set>

namespace circa::host {
namespace {

/// A two-way street is often drawn once each way. A place must join both.
void merge_twins(RoadGraph& graph) {
    for (Road& road : graph.roads) {
        if (road.from > road.to) {
            road = {road.to, road.from, road.backward, road.forward, road.traits};
        }
    }
    std::ranges::sort(graph.roads, {},
                      [](const Road& road) { return std::pair(road.from, road.to); });
    std::size_t kept = 0;
    for (const Road& road : graph.roads) {
        if (Road* last = kept > 0 ? &graph.roads[kept - 1] : nullptr;
            last != nullptr && last->from == road.from && last->to == road.to) {
            *last = {road.from, road.to, std::min(last->forward, road.forward),
                     std::min(last->backward, road.backward), last->traits | road.traits};
        } else {
            graph.roads[kept++] = road;
        }
    }
    graph.roads.resize(kept);
}

/// The vertices in the order in which a depth-first search leaves them.
std::vector<Index> finishing_order(const Routes& routes) {
    std::vector<Index> order;
    std::vector<bool> is_seen(routes.size());
    std::vector<std::pair<Index, std::size_t>> stack;
    for (Index root = 0; root < routes.size(); ++root) {
        if (!is_seen[root]) {
            is_seen[root] = true;
            stack.emplace_back(root, 0);
        }
        while (!stack.empty()) {
            auto& [vertex, next] = stack.back();
            if (next == routes.arcs(vertex).size()) {
                order.push_back(vertex);
                stack.pop_back();
            } else if (const Index end = routes.arcs(vertex)[next++].end; !is_seen[end]) {
                is_seen[end] = true;
                stack.emplace_back(end, 0);
            }
        }
    }
    return order;
}

/// For each road its strongly connected component, by Kosaraju's algorithm; -1 for a road between
/// two, and for a ferry.
std::vector<Index> pieces_of(const RoadGraph& graph, bool both_ways) {
    const Routes backward(graph.reversed(), both_ways);
    std::vector<Index> roots(graph.vertex_count, -1);
    std::vector<Index> stack;
    for (const std::vector<Index> order = finishing_order(Routes(graph, both_ways));
         const Index root : order | std::views::reverse) {
        if (roots[root] < 0) {
            stack.push_back(roots[root] = root);
        }
        while (!stack.empty()) {
            const Index vertex = stack.back();
            stack.pop_back();
            for (const Routes::Arc& arc : backward.arcs(vertex)) {
                if (roots[arc.end] < 0) {
                    roots[arc.end] = root;
                    stack.push_back(arc.end);
                }
            }
        }
    }
    std::vector<Index> pieces;
    for (const Road& road : graph.roads) {
        const bool is_open = std::min(road.forward, road.backward) < infinity &&
                             (road.traits & CIRCA_ROAD_FERRY) == 0;
        pieces.push_back(is_open && roots[road.from] == roots[road.to] ? roots[road.from] : -1);
    }
    return pieces;
}

/// The largest piece has the most roads, and of equals the longest.
struct PieceSizes {
    std::map<Index, std::pair<Index, double>> sizes{};

    PieceSizes(const RoadGraph& graph, std::span<const Index> pieces) {
        for (std::size_t road = 0; road < pieces.size(); ++road) {
            if (pieces[road] >= 0) {
                auto& [count, length] = sizes[pieces[road]];
                ++count;
                length += std::min(graph.roads[road].forward, graph.roads[road].backward);
            }
        }
    }

    Index largest() const {
        return std::ranges::max_element(sizes, {}, [](const auto& piece) { return piece.second; })
            ->first;
    }
};

/// Where every client is a site too, a stray piece would always hold both. It must then lie far
/// from the largest.
std::set<Index> inhabited_pieces(const PlacesToJoin& places, std::span<const Index> nearest_pieces,
                                 const std::function<bool(Index place)>& is_remote) {
    const std::set<Index> of_sites(nearest_pieces.begin(),
                                   nearest_pieces.begin() + places.site_count);
    std::set<Index> inhabited;
    for (Index place = places.site_count; place < places.site_count + places.client_count;
         ++place) {
        const Index piece = nearest_pieces[place];
        if (of_sites.contains(piece) && !inhabited.contains(piece) &&
            (!places.sites_are_clients || is_remote(place))) {
            inhabited.insert(piece);
        }
    }
    return inhabited;
}

std::vector<double> moves_of(std::span<const Foot> feet) {
    std::vector<double> moves(feet.size());
    std::ranges::transform(feet, moves.begin(), &Foot::distance);
    return moves;
}

}  // namespace

double far_from_roads(const StreetMap& map) {
    constexpr double mean_segments = 3;
    constexpr double share_of_extent = 0.01;
    const std::vector<double> lengths = map.segment_lengths();
    StreetMap diagonal{{2, {{0, 1}}}, {{infinity, infinity, -infinity, -infinity}, 2}, map.degrees};
    for (std::size_t i = 0; i < map.vertices.values.size(); ++i) {
        std::vector<double>& corners = diagonal.vertices.values;
        corners[i % 2] = std::min(corners[i % 2], map.vertices.values[i]);
        corners[2 + i % 2] = std::max(corners[2 + i % 2], map.vertices.values[i]);
    }
    return std::max(
        mean_segments * std::accumulate(lengths.begin(), lengths.end(), 0.0) / size_of(lengths),
        share_of_extent * diagonal.segment_lengths()[0]);
}

Joined join_at_roads(StreetMap& map, const PlacesToJoin& places) {
    merge_twins(map.graph);
    std::vector<Index> pieces = pieces_of(map.graph, false);
    if (std::ranges::max(pieces) < 0) {  // No road has a way back.
        pieces = pieces_of(map.graph, true);
    }
    const PieceSizes sizes(map.graph, pieces);
    if (sizes.sizes.empty()) {
        throw Refusal("the network has no road that is open");
    }
    std::vector<Index> usable = MetricSource::first_points(size_of(pieces));
    std::erase_if(usable, [&](Index road) { return pieces[road] < 0; });
    const SegmentIndex index(map, usable);
    const Coordinates points = places.points.view();
    std::vector<Foot> feet(points.size);
    std::vector<Index> nearest_pieces(points.size);
    tbb::parallel_for(0, points.size, [&](Index place) {
        feet[place] = index.nearest(points[place]);
        nearest_pieces[place] = pieces[feet[place].road];
    });

    const Index largest = sizes.largest();
    const double far = places.sites_are_clients ? far_from_roads(map) : 0;
    std::set<Index> used = inhabited_pieces(places, nearest_pieces, [&](Index place) {
        return nearest_pieces[place] == largest || index.nearest(points[place], [&](Index road) {
                                                            return pieces[road] == largest;
                                                        }).distance > far;
    });
    used.insert(largest);
    tbb::parallel_for(0, points.size, [&](Index place) {
        if (!used.contains(nearest_pieces[place])) {
            feet[place] = index.nearest(points[place],
                                        [&](Index road) { return used.contains(pieces[road]); });
        }
    });
    double roads_used = 0;
    std::ranges::for_each(used, [&](Index piece) { roads_used += sizes.sizes.at(piece).first; });
    return {cut_roads(map, feet), moves_of(feet), size_of(sizes.sizes), size_of(used),
            roads_used / size_of(pieces)};
}

Joined join_at_vertices(const StreetMap& map, const PlacesToJoin& places) {
    StreetMap dots{{map.graph.vertex_count}, map.vertices, map.degrees};
    for (Index vertex = 0; vertex < map.graph.vertex_count; ++vertex) {
        dots.graph.roads.push_back({vertex, vertex});
    }
    const SegmentIndex index(dots, MetricSource::first_points(map.graph.vertex_count));
    std::vector<Foot> feet(places.points.size());
    tbb::parallel_for(0, size_of(feet), [&](Index place) {
        feet[place] = index.nearest(places.points.view()[place]);
    });
    const Index pieces = size_of(PieceSizes(map.graph, pieces_of(map.graph, false)).sizes);
    return {cut_roads(dots, feet), moves_of(feet), pieces, pieces};
}

}  // namespace circa::host
