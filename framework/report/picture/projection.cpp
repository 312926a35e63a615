/// Pivot MDS (Brandes and Pich 2006): classical scaling from the distances to a few pivots.
#include "report/picture/projection.hpp"

#include <circa/random.hpp>

#include <numeric>

namespace circa::host {
namespace {

constexpr Index most_pivots = 24;

/// One row for each pivot.
using PivotRows = std::vector<std::vector<double>>;

/// Each pivot is the point farthest from those before it.
PivotRows rows_of_far_points(const Metric& metric) {
    PivotRows rows;
    std::vector<double> nearest(metric.size(), infinity);
    for (Index pivot = 0; size_of(rows) < most_pivots && nearest[pivot] > 0;) {
        std::ranges::transform(nearest, rows.emplace_back(metric.row(pivot)), nearest.begin(),
                               std::ranges::min);
        // Every other pivot is an arbitrary one, or many small components would take them all.
        const auto farthest =
            static_cast<Index>(std::ranges::max_element(nearest) - nearest.begin());
        const Index drawn = Random(rows.size()).below(metric.size());
        pivot = rows.size() % 2 == 0 && nearest[drawn] > 0 ? drawn : farthest;
    }
    return rows;
}

/// The clients' costs at some of the sites, relative to each client's mean.
PivotRows rows_of_sites(const FacilityInstance& instance) {
    const Index count = std::min(most_pivots, instance.facility_count());
    PivotRows rows(count, std::vector<double>(instance.client_count()));
    for (Index client = 0; client < instance.client_count(); ++client) {
        double sum = 0;
        for (Index pivot = 0; pivot < count; ++pivot) {
            const auto site =
                static_cast<Index>(std::int64_t{pivot} * instance.facility_count() / count);
            const double cost = rows[pivot][client] = instance.service_cost(client, site);
            sum += cost < infinity ? cost : 0;
        }
        for (std::vector<double>& row : rows) {
            row[client] /= sum > 0 ? sum : 1;
        }
    }
    return rows;
}

/// Squares the distances, and takes out the mean of each row and column.
void double_center(PivotRows& rows) {
    double largest = std::numeric_limits<double>::min();
    for (const std::vector<double>& row : rows) {
        for (const double distance : row) {
            largest = distance < infinity ? std::max(largest, distance) : largest;
        }
    }
    std::vector<double> column_means(rows[0].size());
    for (std::vector<double>& row : rows) {
        for (double& value : row) {
            value = value < infinity ? (value / largest) * (value / largest) : 1.5;
        }
        const double mean = std::accumulate(row.begin(), row.end(), 0.0) / size_of(row);
        for (std::size_t i = 0; i < row.size(); ++i) {
            column_means[i] += (row[i] -= mean) / size_of(rows);
        }
    }
    for (std::vector<double>& row : rows) {
        std::ranges::transform(row, column_means, row.begin(), std::minus());
    }
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Finds the largest eigenvalue's vector by power iteration, and takes it out of `gram`. Returns
/// the items' coordinates along it.
std::vector<double> next_axis(const PivotRows& rows, PivotRows& gram, Random& random) {
    std::vector<double> direction(rows.size());
    std::ranges::generate(direction, [&] { return random.uniform(-1, 1); });
    double strength = 0;
    for (int step = 0; step < 200; ++step) {
        std::vector<double> next(rows.size());
        std::ranges::transform(gram, next.begin(),
                               [&](const auto& row) { return dot(row, direction); });
        strength = std::max(1e-20, std::sqrt(dot(next, next)));
        std::ranges::transform(next, direction.begin(),
                               [&](double value) { return value / strength; });
    }
    std::vector<double> axis(rows[0].size());
    for (std::size_t a = 0; a < rows.size(); ++a) {
        for (std::size_t b = 0; b < rows.size(); ++b) {
            gram[a][b] -= strength * direction[a] * direction[b];
        }
        const double weight = direction[a] / std::pow(strength, 0.25);
        for (std::size_t item = 0; item < axis.size(); ++item) {
            axis[item] += weight * rows[a][item];
        }
    }
    return axis;
}

std::vector<Spot> scaled_into_plane(PivotRows rows) {
    double_center(rows);
    PivotRows gram(rows.size(), std::vector<double>(rows.size()));
    for (std::size_t a = 0; a < rows.size(); ++a) {
        for (std::size_t b = 0; b <= a; ++b) {
            gram[a][b] = gram[b][a] = dot(rows[a], rows[b]);
        }
    }
    Random random(1);
    const std::vector<double> xs = next_axis(rows, gram, random);
    const std::vector<double> ys = next_axis(rows, gram, random);
    std::vector<Spot> places(xs.size());
    std::ranges::transform(xs, ys, places.begin(), [](double x, double y) { return Spot{x, y}; });
    return places;
}

}  // namespace

std::vector<Spot> projected_places(const Instance& instance, const Placement& placement) {
    if (const Metric& metric = shape_of(instance).metric(instance)) {
        return scaled_into_plane(rows_of_far_points(metric));
    }
    const std::vector<Spot> clients = scaled_into_plane(rows_of_sites(instance));
    std::vector<Spot> places(instance.facility().facility_count());
    std::vector<double> counts(places.size());
    for (std::size_t client = 0; client < clients.size(); ++client) {
        if (const Index site = placement.group[client]; site >= 0) {
            places[site] = {places[site].x + clients[client].x, places[site].y + clients[client].y};
            ++counts[site];
        }
    }
    std::ranges::transform(places, counts, places.begin(), [](const Spot& sum, double count) {
        return count > 0 ? Spot{sum.x / count, sum.y / count} : Spot{NAN, NAN};
    });
    places.insert(places.end(), clients.begin(), clients.end());
    return places;
}

}  // namespace circa::host
