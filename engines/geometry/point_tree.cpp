#include "geometry/point_tree.hpp"

#include <tbb/parallel_invoke.h>
#include <circa/metric_source.hpp>

#include <cmath>
#include <queue>

namespace circa::engines {
namespace {

constexpr Index landmark_count = 8;
constexpr Index parallel_size = 4096;
constexpr Index asking_size = 256;  ///< Smaller cells are built too quickly to ask for a stop.

double largest_distance(const Metric& metric, Index from, std::span<const Index> to) {
    std::array<double, 256> distances;  // NOLINT(*-member-init): each batch fills it.
    double largest = 0;
    for (std::size_t first = 0; first < to.size(); first += distances.size()) {
        const auto batch = to.subspan(first, std::min(distances.size(), to.size() - first));
        metric.distances(from, batch, distances.data());
        largest = std::max(largest, std::ranges::max(std::span(distances).first(batch.size())));
    }
    return largest;
}

}  // namespace

PointTree::PointTree(const Metric& metric, std::function<bool()> should_stop)
    : metric_(metric),
      should_stop_(std::move(should_stop)),
      // On a graph, the reach of every cell would cost a search of its own.
      has_bounds_(metric.symmetric() && metric.connected() && metric.triangle_slack() < infinity &&
                  !metric.computes_whole_rows()),
      order_(MetricSource::first_points(metric.size())),
      position_(metric.size()) {
    choose_features();
    root_ = build(0, metric.size());
    for (Index position = 0; position < metric.size(); ++position) {
        position_[order_[position]] = position;
    }
}

void PointTree::choose_features() {
    const std::size_t size = metric_.size();
    if (const auto given = metric_.coordinates(); given && given->dimension <= most_features) {
        dimension_ = given->dimension;
        features_.assign(given->values, given->values + size * dimension_);
        return;
    }
    dimension_ = landmark_count;
    features_.resize(size * dimension_);
    std::vector<double> from_landmarks = metric_.row(0);
    for (Index axis = 0; axis < dimension_ && !should_stop_(); ++axis) {
        const auto farthest = std::ranges::max_element(from_landmarks) - from_landmarks.begin();
        const std::vector<double> row = metric_.row(static_cast<Index>(farthest));
        for (std::size_t point = 0; point < size; ++point) {
            features_[point * dimension_ + axis] = row[point] < infinity ? row[point] : -1;
            from_landmarks[point] = std::min(from_landmarks[point], row[point]);
        }
    }
}

const PointTree::Cell* PointTree::build(Index begin, Index end) {
    Cell cell{.begin = begin, .end = end};
    if (cell.size() > asking_size && should_stop_()) {
        return build_blindly(begin, end);
    }
    describe(cell);
    const Index middle = cell.size() > leaf_size ? divide(cell) : end;
    if (has_bounds_) {
        cell.reach = largest_distance(metric_, cell.pivot, points(cell)) * (1 + margin) +
                     metric_.triangle_slack();
    }
    const auto left = [&] { cell.left = build(begin, middle); };
    const auto right = [&] { cell.right = build(middle, end); };
    if (cell.size() > parallel_size) {
        tbb::parallel_invoke(left, right);
    } else if (middle < end) {
        left();
        right();
    }
    return &*cells_.push_back(cell);
}

const PointTree::Cell* PointTree::build_blindly(Index begin, Index end) {
    Cell cell{.begin = begin, .end = end, .pivot = order_[begin]};
    if (cell.size() > leaf_size) {
        cell.left = build_blindly(begin, begin + cell.size() / 2);
        cell.right = build_blindly(cell.left->end, end);
    }
    return &*cells_.push_back(cell);
}

/// Sets the widest axis, a split in its middle, and the pivot.
void PointTree::describe(Cell& cell) const {
    std::array<double, most_features> middle;  // NOLINT(*-member-init): set as far as it is read.
    for (Index axis = 0; axis < dimension_; ++axis) {
        double low = infinity;
        double high = -infinity;
        for (Index position = cell.begin; position < cell.end; ++position) {
            low = std::min(low, features(position)[axis]);
            high = std::max(high, features(position)[axis]);
        }
        middle[axis] = (low + high) / 2;
        if (high - low >= cell.width) {
            cell.width = high - low;
            cell.axis = axis;
            cell.split = middle[axis];
        }
    }
    cell.pivot = nearest_in(cell, middle.data());
}

/// Moves the points below the split to the front, and returns where the others start. A lopsided
/// split is moved towards the median, which keeps the depth logarithmic.
Index PointTree::divide(Cell& cell) {
    const auto value = [&](Index position) { return features(position)[cell.axis]; };
    const auto partition = [&](Index begin, Index end, double split) {
        Index middle = begin;
        for (Index position = begin; position < end; ++position) {
            const bool below = value(position) < split;
            swap_positions(position, middle);  // Always, which spares an unpredictable branch.
            middle += below ? 1 : 0;
        }
        return middle;
    };
    const Index least = std::max(1, cell.size() / 16);
    Index middle = partition(cell.begin, cell.end, cell.split);
    if (middle - cell.begin >= least && cell.end - middle >= least) {
        return middle;
    }
    middle = middle - cell.begin < least ? cell.begin + 2 * least : cell.end - 2 * least;
    std::vector<double> values(cell.size());
    for (Index position = cell.begin; position < cell.end; ++position) {
        values[position - cell.begin] = value(position);
    }
    std::ranges::nth_element(values, values.begin() + (middle - cell.begin));
    cell.split = values[middle - cell.begin];
    partition(partition(cell.begin, cell.end, cell.split), cell.end,
              std::nextafter(cell.split, infinity));
    return middle;
}

void PointTree::swap_positions(Index a, Index b) {
    std::swap(order_[a], order_[b]);
    const std::size_t width = dimension_;
    for (std::size_t axis = 0; axis < width; ++axis) {
        std::swap(features_[a * width + axis], features_[b * width + axis]);
    }
}

Index PointTree::nearest_in(const Cell& cell, const double* place) const {
    Index best = cell.begin;
    double least = infinity;
    for (Index position = cell.begin; position < cell.end; ++position) {
        double square = 0;
        for (Index axis = 0; axis < dimension_; ++axis) {
            const double step = features(position)[axis] - place[axis];
            square += step * step;
        }
        if (square < least) {
            least = square;
            best = position;
        }
    }
    return order_[best];
}

std::vector<const PointTree::Cell*> PointTree::parts(Index count) const {
    const auto narrower = [](const Cell* a, const Cell* b) {
        return std::tuple(a->width, a->size(), a->begin) <
               std::tuple(b->width, b->size(), b->begin);
    };
    std::priority_queue<const Cell*, std::vector<const Cell*>, decltype(narrower)> widest(narrower);
    std::vector<const Cell*> found;
    for (widest.push(root_); !widest.empty();) {
        const Cell* cell = widest.top();
        const bool enough = size_of(found) + size_of(widest) >= count;
        widest.pop();
        if (enough || cell->is_leaf()) {
            found.push_back(cell);
        } else {
            widest.push(cell->left);
            widest.push(cell->right);
        }
    }
    return found;
}

/// Shifts the point by the difference of two members of a random cell around it, and takes the
/// nearest point there. Drawing from the cell itself would hardly ever cross a high split.
Index PointTree::random_neighbour(Index point, double range, Random& random) const {
    const Index home = position_[point];
    const Cell* around = root_;
    Index choices = 0;
    for (const Cell* cell = root_; cell != nullptr;) {
        const bool within = (has_bounds_ ? cell->reach : cell->width / 2) <= range;
        choices += within ? 1 : 0;
        if ((within && random.below(choices) == 0) || (cell->is_leaf() && choices == 0)) {
            around = cell;
        }
        cell = !cell->is_leaf() && home < cell->left->end ? cell->left : cell->right;
    }
    const double* from = features(around->begin + random.below(around->size()));
    const double* to = features(around->begin + random.below(around->size()));
    std::array<double, most_features> place;  // NOLINT(*-member-init): set as far as it is read.
    for (Index axis = 0; axis < dimension_; ++axis) {
        place[axis] = features(home)[axis] + to[axis] - from[axis];
    }
    const Cell* leaf = root_;
    while (!leaf->is_leaf()) {
        leaf = place[leaf->axis] < leaf->split ? leaf->left : leaf->right;
    }
    const Index found = nearest_in(*leaf, place.data());
    return found != point ? found : random.pick(points(*around));
}

}  // namespace circa::engines
