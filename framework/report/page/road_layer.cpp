#include "report/page/road_layer.hpp"

#include <cmath>
#include <unordered_set>

namespace circa::host {
namespace {

constexpr std::size_t most_road_segments = 70'000;  // About 700 kB.
constexpr double finest_road_grid =
    20'000;  // Steps across the box. Twice as many must fit 16 bits.
constexpr double coarsest_for_minor = 2000;

using RoadEnds = std::vector<std::array<Spot, 2>>;

/// Ends in one cell of the grid become one point, so the roads stay joined. Null if too many
/// remain.
Json on_grid(const RoadEnds& roads, Spot origin, double step, std::size_t room) {
    Json moves = Json::array();
    std::unordered_set<std::uint64_t> drawn;
    std::array<std::int64_t, 2> pen{};
    for (const auto& ends : roads) {
        std::array<std::array<std::int64_t, 2>, 2> cells{};
        std::ranges::transform(ends, cells.begin(), [&](const Spot& end) {
            return std::array<std::int64_t, 2>{std::llround((end.x - origin.x) / step),
                                               std::llround((end.y - origin.y) / step)};
        });
        const auto [first, last] = std::minmax(cells[0], cells[1]);
        const auto key =
            static_cast<std::uint64_t>(((first[0] * 0x10000 + first[1]) * 0x10000 + last[0])) *
                0x10000 +
            last[1];
        if (first == last || !drawn.insert(key).second) {
            continue;
        }
        if (drawn.size() > room) {
            return {};
        }
        for (const auto& cell : cells) {
            moves.push_back(cell[0] - pen[0]);
            moves.push_back(cell[1] - pen[1]);
            pen = cell;
        }
    }
    return moves;
}

}  // namespace

Json road_layer(const StreetMap& streets,
                const std::function<Spot(std::span<const double>)>& position, Spot low, Spot high) {
    const double extent = std::max(high.x - low.x, high.y - low.y);
    const Spot origin{low.x - extent / 2, low.y - extent / 2};
    const auto is_near = [&](const Spot& spot) {
        return spot.x >= origin.x && spot.y >= origin.y && spot.x <= high.x + extent / 2 &&
               spot.y <= high.y + extent / 2;
    };
    RoadEnds main;
    RoadEnds minor;
    for (const Road& road : extent > 0 ? std::span(streets.graph.roads) : std::span<const Road>()) {
        const std::array ends{position(streets.vertices.view()[road.from]),
                              position(streets.vertices.view()[road.to])};
        if (std::ranges::all_of(ends, is_near)) {
            ((road.traits & CIRCA_ROAD_MAIN) != 0 ? main : minor).push_back(ends);
        }
    }
    constexpr double coarser = 2;
    for (int round = 0; !main.empty() || !minor.empty(); ++round) {
        const double steps = finest_road_grid / std::pow(coarser, round);
        if (steps < coarsest_for_minor && !main.empty()) {
            minor.clear();
        }
        const double step = extent / steps;
        Json large = on_grid(main, origin, step, most_road_segments);
        Json small = on_grid(minor, origin, step, most_road_segments - large.size() / 4);
        if (!large.is_null() && !small.is_null()) {
            return {{"origin", {origin.x, origin.y}},
                    {"step", step},
                    {"main", std::move(large)},
                    {"minor", std::move(small)}};
        }
    }
    return {};
}

}  // namespace circa::host
