#include "check/metric_checks.hpp"

#include "check/shapes/random_points.hpp"
#include "core/loader/named_metrics.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// All distances of a metric, and the tests on them. Each test throws a Fault.
class MetricAudit {
public:
    explicit MetricAudit(Metric metric) : metric_(std::move(metric)) {
        for (Index point = 0; point < metric_.size(); ++point) {
            rows_.push_back(metric_.row(point));
        }
    }

    void run() const {
        for (Index a = 0; a < metric_.size(); ++a) {
            for (Index b = 0; b < metric_.size(); ++b) {
                check_pair(a, b);
                check_triangles(a, b);
            }
        }
        check_code_paths();
        check_views();
    }

private:
    void require(bool holds, Index a, Index b, std::string_view rule) const {
        if (!holds) {
            throw Fault(fmt::format("{}, but d({}, {}) is {}", rule, a, b, rows_[a][b]));
        }
    }

    void check_pair(Index a, Index b) const {
        const double distance = rows_[a][b];
        require(distance >= 0, a, b, "a distance must be at least 0");
        require(a != b || distance == 0, a, b, "a point must be at distance 0 from itself");
        require(!metric_.symmetric() || distance == rows_[b][a], a, b,
                fmt::format("it claims symmetry, and d({}, {}) is {}", b, a, rows_[b][a]));
        require(!metric_.integral() || distance == std::floor(distance), a, b,
                "it claims whole numbers");
        require(!metric_.connected() || distance < infinity, a, b, "it claims to be connected");
        require(distance < infinity || rows_[b][a] == infinity, a, b, "the way back is finite");
    }

    void check_triangles(Index a, Index b) const {
        for (Index via = 0; via < metric_.size(); ++via) {
            const double detour = rows_[a][via] + rows_[via][b];
            require(rows_[a][b] < infinity || detour == infinity, a, b,
                    "the two lie in one component");
            if (rows_[a][b] > detour * (1 + CIRCA_TRIANGLE_TOLERANCE) + metric_.triangle_slack()) {
                require(
                    false, a, b,
                    fmt::format(
                        "it claims the triangle inequality within {}, and the way over {} takes {}",
                        metric_.triangle_slack(), via, detour));
            }
        }
    }

    void check_code_paths() const {
        std::vector<Index> order = MetricSource::first_points(metric_.size());
        Random(1).shuffle(order);
        const Targets prepared(metric_, order);
        std::vector<double> from(order.size());
        std::vector<double> to(order.size());
        for (Index a = 0; a < metric_.size(); ++a) {
            const std::vector<double> listed = metric_.distances(a, order);
            prepared.distances(a, from.data());
            metric_.distances_to(order, a, to.data());
            for (std::size_t i = 0; i < order.size(); ++i) {
                const Index b = order[i];
                const double own = rows_[a][b];
                require(metric_(a, b) == own && listed[i] == own && from[i] == own &&
                            to[i] == rows_[b][a],
                        a, b, "its functions give different distances for one pair");
            }
        }
    }

    void check_views() const {
        const std::optional<Coordinates> points = metric_.coordinates();
        if (points && points->geometry != Geometry::other) {
            constexpr std::array formulas{Formula::euclidean, Formula::manhattan,
                                          Formula::chebyshev, Formula::haversine};
            const double* end = points->values + std::ptrdiff_t{points->size} * points->dimension;
            compare(coordinate_metric({{points->values, end}, points->dimension},
                                      formulas.at(static_cast<std::size_t>(points->geometry) - 1)),
                    "the geometry of its coordinates");
        }
        if (const std::optional<Graph> graph = metric_.graph()) {
            EdgeList list{graph->size, {}};
            for (Index vertex = 0; vertex < graph->size; ++vertex) {
                for (auto edge = graph->offsets[vertex]; edge < graph->offsets[vertex + 1];
                     ++edge) {
                    list.edges.push_back({vertex, graph->ends[edge],
                                          graph->unweighted() ? 1 : graph->lengths[edge]});
                }
            }
            compare(graph_metric(std::move(list)), "its graph");
        }
    }

    void compare(const Metric& claimed, const char* view) const {
        for (Index a = 0; a < metric_.size(); ++a) {
            for (Index b = 0; b < metric_.size(); ++b) {
                const double expected = claimed(a, b);
                require(
                    rows_[a][b] == expected || std::abs(rows_[a][b] - expected) <= 1e-12 * expected,
                    a, b, fmt::format("{} gives {}", view, expected));
            }
        }
    }

    Metric metric_;
    std::vector<std::vector<double>> rows_;
};

}  // namespace

Verdict check_metric_traits(Registry& registry, const std::string& name) {
    int measured = 0;
    std::string refusal;
    for (int seed = 0; seed < 32; ++seed) {
        Random random(seed);
        // Whole numbers in a small range give ties and repeated points.
        PointSet points = random_points(20, std::array{1, 2, 3, 7}.at(seed % 4),
                                        seed % 8 < 4 ? 3 : 80, seed % 16 < 8, random);
        if (seed >= 16) {
            std::ranges::for_each(points.values, [](double& value) { value = std::abs(value); });
        }
        const Index dimension = points.dimension;
        try {
            MetricAudit(named_metric(registry, name, std::move(points))).run();
            ++measured;
        } catch (const Refusal& reason) {
            refusal = reason.what();
        } catch (const Fault& fault) {
            return {Verdict::failed,
                    fmt::format("{} (in {})", fault.what(), counted(dimension, "dimension"))};
        }
    }
    return measured > 0 ? Verdict{Verdict::passed, counted(measured, "point set")}
                        : Verdict{Verdict::skipped, "it took no points: " + refusal};
}

}  // namespace circa::host
