#include "msd/heuristics/start.hpp"

#include "clustering/components.hpp"
#include "clustering/farthest_first.hpp"
#include "search/threshold.hpp"

namespace circa::msd {
namespace {

/// Times the diameters of every `stride`-th member. At worst the work grows with the pairs, and on
/// a graph with the points.
bool sample_is_in_time(const Metric& metric, const Clusters& clusters, std::size_t stride,
                       const Context& context) {
    Clusters sample(clusters.size());
    for (std::size_t label = 0; label < clusters.size(); ++label) {
        for (std::size_t i = 0; i < clusters[label].size(); i += stride) {
            sample[label].push_back(clusters[label][i]);
        }
    }
    const std::size_t saving = metric.computes_whole_rows() ? stride : stride * stride;
    return farthest_pairs(metric, sample, {context, static_cast<double>(saving)}).has_value();
}

/// A small sample is cheap, but may overstate the time. A larger one then decides.
bool is_verified_in_time(const Metric& metric, const Clusters& clusters, const Context& context) {
    const bool on_graph = metric.computes_whole_rows();
    return sample_is_in_time(metric, clusters, on_graph ? 16 : 6, context) ||
           sample_is_in_time(metric, clusters, on_graph ? 1 : 2, context);
}

/// The clusters, laid end to end and cut into parts of one size, if that leaves far fewer pairs.
/// In many dimensions one centre often gets nearly all points.
std::optional<std::vector<Index>> evened_out(std::span<const Index> assignment) {
    constexpr double worthwhile_saving = 1.8;  // Nearly what two parts can save.
    const Index size = size_of(assignment);
    const Clusters clusters = engines::clusters_of(assignment);
    const std::int64_t parts = size_of(clusters);
    std::vector<Index> even(size);
    std::int64_t placed = 0;
    double squares = 0;
    for (const std::vector<Index>& members : clusters) {
        squares += static_cast<double>(members.size() * members.size());
        for (const Index point : members) {
            even[point] = static_cast<Index>(placed++ * parts / size);
        }
    }
    return squares * static_cast<double>(parts) > worthwhile_saving * size * size
               ? std::optional(even)
               : std::nullopt;
}

/// More clusters have fewer pairs, so where those are dear the finest clustering goes first.
std::optional<Found> submit_spread(const ClusteringInstance& instance, const Context& context) {
    engines::Traversal traversal = engines::farthest_first(instance, context);
    const std::size_t count = traversal.cheapest.centers.size();
    std::optional<Found> best;
    const auto goes_on_after = [&](std::vector<Index> assignment) {
        std::optional<Found> found = submit_in_time(instance, std::move(assignment), context);
        const bool in_time = found.has_value();
        if (found && (!best || found->cost < best->cost)) {
            best = std::move(found);
        }
        return in_time && !context.should_stop();
    };
    if (!has_quick_diameters(instance.metric)) {
        const auto even = evened_out(traversal.finest.assignment);
        if ((even && !goes_on_after(*even)) ||
            !goes_on_after(std::move(traversal.finest.assignment)) ||
            count == traversal.finest.centers.size()) {
            return best;
        }
    }
    if (count > 1) {
        goes_on_after(std::move(traversal.cheapest.assignment));
    }
    return best;
}

}  // namespace

bool has_quick_diameters(const Metric& metric) {
    constexpr engines::Threshold few_points{"quick_diameter_points", 1000};
    constexpr Index few_dimensions = 4;
    const std::optional<Coordinates> points = metric.coordinates();
    return !few_points.is_passed_by(metric.size()) ||
           (points && points->dimension <= few_dimensions && metric.triangle_slack() < infinity);
}

std::optional<Found> submit_in_time(const ClusteringInstance& instance,
                                    std::vector<Index> assignment, const Context& context) {
    if (!has_quick_diameters(instance.metric) &&
        !is_verified_in_time(instance.metric, engines::clusters_of(assignment), context)) {
        return std::nullopt;
    }
    const double cost = context.submit({assignment});
    return Found{std::move(assignment), cost};
}

std::optional<Start> submit_start(const ClusteringInstance& instance, const Context& context) {
    const double start_cost = context.best_cost();
    std::optional<Solution> components = engines::cluster_components(instance, context);
    if (!components) {
        return std::nullopt;
    }
    // On a graph each further cluster costs the verifier searches of its own.
    const bool spreads =
        instance.k > 1 && instance.metric.connected() && !instance.metric.computes_whole_rows();
    std::optional<Found> spread = spreads ? submit_spread(instance, context) : std::nullopt;
    // Up to the power 1, an optimum is usually one cluster less a few points, so it is a good
    // start.
    const bool beaten = spread && instance.power > 1 &&
                        instance.cost(std::ranges::max(instance.metric.row(0))) > spread->cost;
    const bool late =
        spread ? context.should_stop() : spreads && !has_quick_diameters(instance.metric);
    std::optional<Found> whole =
        beaten || late ? std::nullopt
                       : submit_in_time(instance, std::move(components->assignment), context);
    if (std::optional<Solution> given = context.start();
        given && (!spread || start_cost < spread->cost)) {
        spread = Found{std::move(given->assignment), start_cost};
    }
    if (!whole && !spread) {
        context.warn(
            "the diameters of this input take longer to measure than the time allows; raise "
            "--time-limit, or use msr");
        return std::nullopt;
    }
    engines::require_cost_in_range(context.best_cost());
    return Start{std::move(whole).value_or(Found{}), std::move(spread).value_or(Found{})};
}

}  // namespace circa::msd
