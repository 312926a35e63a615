/// Using a metric. To write one, see metric_source.hpp.
#pragma once

#include <circa/basics.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace circa {

enum class Geometry : std::uint8_t {
    other = CIRCA_GEOMETRY_OTHER,
    euclidean = CIRCA_GEOMETRY_EUCLIDEAN,
    manhattan = CIRCA_GEOMETRY_MANHATTAN,
    chebyshev = CIRCA_GEOMETRY_CHEBYSHEV,
    sphere = CIRCA_GEOMETRY_SPHERE,
};

/// A view of points, one row each.
struct Coordinates {
    const double* values = nullptr;
    Index size = 0;
    Index dimension = 0;
    Geometry geometry = Geometry::other;

    std::span<const double> operator[](Index point) const {
        const auto width = static_cast<std::size_t>(dimension);
        return {values + point * width, width};
    }

    static Coordinates from_abi(const circa_coordinates& raw) {
        const bool known = raw.geometry >= 0 && raw.geometry <= CIRCA_GEOMETRY_SPHERE;
        return {raw.values, raw.size, raw.dimension,
                known ? static_cast<Geometry>(raw.geometry) : Geometry::other};
    }

    circa_coordinates to_abi() const {
        return {sizeof(circa_coordinates), values, size, dimension,
                static_cast<std::int32_t>(geometry)};
    }
};

/// A view of an undirected graph, laid out as circa_graph describes.
struct Graph {
    const std::int64_t* offsets = nullptr;
    const Index* ends = nullptr;
    const double* lengths = nullptr;
    Index size = 0;

    bool unweighted() const { return lengths == nullptr; }

    std::span<const Index> neighbours(Index vertex) const {
        return {ends + offsets[vertex], ends + offsets[vertex + 1]};
    }
};

/// A handle to distances between points. It is cheap to copy and safe to use from any thread.
class Metric {
public:
    Metric() = default;

    /// Borrows `raw`.
    explicit Metric(const circa_metric* raw) : raw_(std::shared_ptr<void>(), raw) {}
    explicit Metric(std::shared_ptr<const circa_metric> raw) : raw_(std::move(raw)) {}

    const circa_metric* abi() const { return raw_.get(); }
    explicit operator bool() const { return raw_ != nullptr; }

    Index size() const { return raw_->size; }
    bool symmetric() const { return has(CIRCA_METRIC_SYMMETRIC); }
    bool integral() const { return has(CIRCA_METRIC_INTEGRAL); }
    bool connected() const { return has(CIRCA_METRIC_CONNECTED); }
    bool computes_whole_rows() const { return has(CIRCA_METRIC_WHOLE_ROWS); }
    bool is_cosine() const { return has(CIRCA_METRIC_COSINE); }
    double triangle_slack() const { return raw_->triangle_slack; }

    std::optional<Coordinates> coordinates() const {
        if (raw_->coordinates == nullptr) {
            return std::nullopt;
        }
        return Coordinates::from_abi(*raw_->coordinates);
    }

    std::optional<Graph> graph() const {
        const circa_graph* graph = raw_->graph;
        if (graph == nullptr) {
            return std::nullopt;
        }
        return Graph{graph->offsets, graph->neighbours, graph->lengths, graph->size};
    }

    /// One pair. In a loop, prefer a batch.
    double operator()(Index from, Index to) const {
        double distance = 0;
        require(raw_->distances(raw_->self, from, &to, 1, &distance));
        return distance;
    }

    /// out[i] = d(from, to[i]).
    void distances(Index from, std::span<const Index> to, double* out) const {
        if (!to.empty()) {
            require(raw_->distances(raw_->self, from, to.data(), size_of(to), out));
        }
    }

    std::vector<double> distances(Index from, std::span<const Index> to) const {
        std::vector<double> out(to.size());
        distances(from, to, out.data());
        return out;
    }

    /// out[i] = d(from[i], to).
    void distances_to(std::span<const Index> from, Index to, double* out) const {
        if (symmetric() || from.empty()) {
            distances(to, from, out);
        } else if (raw_->distances_to != nullptr) {
            require(raw_->distances_to(raw_->self, from.data(), size_of(from), to, out));
        } else {
            std::ranges::transform(from, out, [&](Index point) { return (*this)(point, to); });
        }
    }

    /// out[i] = d(from, i), for every point.
    void row(Index from, double* out) const {
        require(raw_->distances(raw_->self, from, nullptr, size(), out));
    }

    std::vector<double> row(Index from) const {
        std::vector<double> out(size());
        row(from, out.data());
        return out;
    }

private:
    friend class Targets;

    bool has(std::uint32_t trait) const { return (raw_->traits & trait) != 0; }

    static void require(circa_code code) {
        if (code != CIRCA_OK) {
            throw Fault("the metric failed to compute a distance");
        }
    }

    std::shared_ptr<const circa_metric> raw_;
};

/// A fixed list of points, laid out by the metric so that batches to it are as fast as they can be.
class Targets {
public:
    Targets() = default;

    Targets(Metric metric, std::vector<Index> points)
        : metric_(std::move(metric)), points_(std::move(points)) {
        const circa_metric& raw = *metric_.abi();
        if (raw.prepare == nullptr || points_.empty()) {
            return;
        }
        if (circa_targets* prepared = raw.prepare(raw.self, points_.data(), size())) {
            prepared_.reset(prepared, [owner = metric_](circa_targets* targets) {
                owner.abi()->release_prepared(targets);
            });
        }
    }

    Index size() const { return size_of(points_); }
    const std::vector<Index>& points() const { return points_; }
    Index operator[](Index i) const { return points_[i]; }

    /// out[i] = d(from, (*this)[i]).
    void distances(Index from, double* out) const {
        if (prepared_) {
            Metric::require(metric_.abi()->prepared_distances(prepared_.get(), from, out));
        } else {
            metric_.distances(from, points_, out);
        }
    }

private:
    Metric metric_;
    std::vector<Index> points_;
    std::shared_ptr<circa_targets> prepared_;
};

}  // namespace circa
