#include "io/roads/drawn_lines.hpp"

#include "core/text/strings.hpp"
#include "io/tables/numbers.hpp"
#include "io/tables/shape_text.hpp"

#include <circa/ext/readers.h>

#include <cmath>
#include <numeric>
#include <set>

namespace circa::host {
namespace {

/// Heights that differ by less are one level with some noise.
constexpr double least_clearance = 0.5;

struct DrawnPoint {
    std::array<double, 2> place;
    double height;  ///< NaN if the line has none.
    int layer;
    bool is_end;
};

bool is_other_shape(std::string_view cell) {
    const std::string start = lower_case(cell.substr(0, std::min<std::size_t>(cell.find('('), 64)));
    return looks_missing(cell) ||
           std::ranges::any_of(
               std::array{"point", "polygon", "collection", "empty"},
               [&](const char* word) { return start.find(word) != std::string::npos; });
}

/// From the columns that an export of OpenStreetMap has.
class RowTags {
public:
    explicit RowTags(const Table& table)
        : table_(table),
          layer_(first({"layer"})),
          bridge_(first({"bridge"})),
          tunnel_(first({"tunnel"})),
          class_(first({"highway", "fclass"})) {}

    int layer(Index row) const {
        const double given = layer_ ? parse_real(table_.cell(row, *layer_)).value_or(0) : 0;
        constexpr double highest = 100;
        return given != 0 && std::abs(given) < highest
                   ? static_cast<int>(given)
                   : int{is_set(row, bridge_)} - int{is_set(row, tunnel_)};
    }

    std::uint32_t traits(Index row) const {
        static const std::set<std::string_view> main{"motorway", "trunk", "primary", "secondary",
                                                     "tertiary"};
        return class_ && main.contains(table_.cell(row, *class_)) ? CIRCA_ROAD_MAIN : 0;
    }

private:
    std::optional<Index> first(const std::set<std::string>& keys) const {
        for (Index column = 0; column < table_.width(); ++column) {
            if (keys.contains(table_.key(column))) {
                return column;
            }
        }
        return std::nullopt;
    }

    bool is_set(Index row, std::optional<Index> column) const {
        static const std::set<std::string> unset{"no", "n", "f", "false", "0"};
        return column && !looks_missing(table_.cell(row, *column)) &&
               !unset.contains(lower_case(table_.cell(row, *column)));
    }

    const Table& table_;
    std::optional<Index> layer_;
    std::optional<Index> bridge_;
    std::optional<Index> tunnel_;
    std::optional<Index> class_;
};

/// For points at one place, a number for the level of each. Heights decide if all have one.
/// Otherwise a line on a layer above or below the ground stays apart where it runs through, and
/// other roads do too: a single road that ends there is a ramp.
std::vector<int> levels_of(std::span<const DrawnPoint> points) {
    std::vector<int> levels(points.size());
    if (std::ranges::none_of(points,
                             [](const DrawnPoint& point) { return std::isnan(point.height); })) {
        std::vector<double> heights(points.size());
        std::ranges::transform(points, heights.begin(), &DrawnPoint::height);
        std::ranges::sort(heights);
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (std::size_t j = 1; j < heights.size() && heights[j] <= points[i].height; ++j) {
                levels[i] += int{heights[j] - heights[j - 1] > least_clearance};
            }
        }
        if (std::ranges::max(levels) > 0) {
            return levels;
        }
    }
    std::map<int, int> arms;
    std::ranges::for_each(
        points, [&](const DrawnPoint& point) { arms[point.layer] += point.is_end ? 1 : 2; });
    const bool passes_over = std::ranges::any_of(
        points, [](const DrawnPoint& point) { return point.layer != 0 && !point.is_end; });
    if (passes_over &&
        std::ranges::all_of(arms, [](const auto& layer) { return layer.second > 1; })) {
        std::ranges::transform(points, levels.begin(), &DrawnPoint::layer);
    }
    return levels;
}

/// Returns the vertex of each point.
std::vector<Index> make_vertices(const std::vector<DrawnPoint>& points, bool minds_levels,
                                 DrawnLines& drawn) {
    constexpr std::size_t most_compared = 64;  // More lines at one place are no crossing.
    std::vector<Index> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index i) { return points[i].place; });
    std::vector<Index> vertices(points.size());
    std::vector<DrawnPoint> here;
    for (std::size_t first = 0; first < order.size(); first += here.size()) {
        here.clear();
        for (std::size_t i = first;
             i < order.size() && points[order[i]].place == points[order[first]].place; ++i) {
            here.push_back(points[order[i]]);
        }
        const std::vector<int> levels =
            minds_levels && here.size() > 1 && here.size() < most_compared
                ? levels_of(here)
                : std::vector<int>(here.size());
        std::map<int, Index> by_level;
        for (std::size_t i = 0; i < here.size(); ++i) {
            const auto [entry, is_new] =
                by_level.try_emplace(levels[i], drawn.map.graph.vertex_count);
            if (is_new) {
                ++drawn.map.graph.vertex_count;
                drawn.map.vertices.values.insert(drawn.map.vertices.values.end(),
                                                 here[0].place.begin(), here[0].place.end());
            }
            vertices[order[first + i]] = entry->second;
        }
        drawn.crossings += Index{by_level.size() > 1};
    }
    return vertices;
}

}  // namespace

std::optional<Index> column_of_lines(const Table& table) {
    for (Index row = 0; row < table.row_count(); ++row) {
        for (Index column = 0; column < table.width(); ++column) {
            if (names_lines(table.cell(row, column))) {
                return column;
            }
        }
    }
    return std::nullopt;
}

DrawnLines draw_lines(const Table& table, Index column, bool minds_levels) {
    DrawnLines drawn;
    const RowTags tags(table);
    std::vector<DrawnPoint> points;
    std::vector<double> heights;
    Index line_count = 0;
    for (Index row = 0; row < table.row_count(); ++row) {
        heights.clear();
        const std::optional<std::vector<Line>> lines =
            parse_lines(table.cell(row, column), &heights);
        if (!lines && is_other_shape(table.cell(row, column))) {
            ++drawn.skipped;
            continue;
        }
        if (!lines) {
            table.refuse_cell(row, column,
                              "expected a line of two or more points, like LINESTRING (0 0, 3 4)");
        }
        const int layer = tags.layer(row);
        const std::uint32_t traits = tags.traits(row);
        for (auto height = heights.begin(); const Line& line : *lines) {
            for (std::size_t i = 0; i < line.size(); ++i) {
                points.push_back({line[i], *height++, layer, i == 0 || i + 1 == line.size()});
                if (i > 0) {
                    drawn.map.graph.roads.push_back(
                        {size_of(points) - 2, size_of(points) - 1, 0, 0, traits});
                    drawn.rows.push_back(row);
                    drawn.lines.push_back(line_count);
                }
            }
            ++line_count;
        }
    }
    if (points.empty()) {
        table.file().refuse(0, "it has no lines");
    }
    const std::vector<Index> vertices = make_vertices(points, minds_levels, drawn);
    for (Road& road : drawn.map.graph.roads) {
        road.from = vertices[road.from];
        road.to = vertices[road.to];
    }
    return drawn;
}

}  // namespace circa::host
