#include "core/loader/named_metrics.hpp"

#include "core/loader/abi_checks.hpp"
#include "core/metrics/derived_metrics.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::host {
namespace {

struct BuiltIn {
    const char* name;
    Formula formula;
    const char* summary;
};

constexpr std::array built_in_metrics{
    BuiltIn{"euclidean", Formula::euclidean, "Straight-line distance, in any dimension"},
    BuiltIn{"manhattan", Formula::manhattan, "Sum of the coordinates' differences"},
    BuiltIn{"chebyshev", Formula::chebyshev, "Largest of the coordinates' differences"},
    BuiltIn{"haversine", Formula::haversine,
            "Great-circle kilometres, from latitude and longitude"}};

void require_degrees(const PointSet& points) {
    if (points.dimension != 2) {
        throw Refusal(
            fmt::format("haversine needs latitude and longitude, but the points have {}; "
                        "choose two with --columns",
                        counted(points.dimension, "coordinate")));
    }
    for (Index point = 0; point < points.size(); ++point) {
        if (const double latitude = points.view()[point][0]; std::abs(latitude) > 90) {
            throw Refusal(
                fmt::format("point {} has the latitude {}, which is beyond 90 degrees; are "
                            "latitude and longitude swapped?",
                            point + 1, latitude));
        }
    }
}

Metric cosine_metric(PointSet points) {
    for (Index point = 0; point < points.size(); ++point) {
        const std::span place(points.values.data() + std::int64_t{point} * points.dimension,
                              points.dimension);
        // Scaled first, so that no square overflows or vanishes.
        const double largest =
            std::abs(std::ranges::max(place, {}, [](double value) { return std::abs(value); }));
        const double length =
            largest * std::sqrt(std::accumulate(
                          place.begin(), place.end(), 0.0, [&](double sum, double value) {
                              return sum + (value / largest) * (value / largest);
                          }));
        if (largest == 0) {
            throw Refusal(
                fmt::format("point {} is the origin, which has no cosine distance", point + 1));
        }
        std::ranges::for_each(place, [&](double& value) { value /= length; });
    }
    return cosine_from_chords(coordinate_metric(std::move(points), Formula::euclidean));
}

/// A plugin's metric together with the coordinates that it borrows.
struct PluginMetric {
    PointSet points;
    circa_coordinates view{};
    std::shared_ptr<const circa_metric> metric{};
};

Metric plugin_metric(const MetricEntry& entry, PointSet points) {
    const auto owner = std::make_shared<PluginMetric>(PluginMetric{std::move(points)});
    owner->view = owner->points.view().to_abi();
    call_plugin("the metric " + entry.name, [&](circa_message* why) {
        const circa_metric* raw = nullptr;
        const circa_code code = entry.raw->create(entry.raw->self, &owner->view, &raw, why);
        if (code == CIRCA_OK) {
            check_metric(raw);
            owner->metric.reset(raw, [type = entry.raw](const circa_metric* metric) {
                type->destroy(type->self, metric);
            });
            if (raw->size != owner->view.size) {
                throw Fault(
                    fmt::format("it has {} points instead of {}", raw->size, owner->view.size));
            }
        }
        return code;
    });
    return Metric(std::shared_ptr<const circa_metric>(owner, owner->metric.get()));
}

}  // namespace

std::vector<MetricListing> list_metrics(Registry& registry) {
    std::vector<MetricListing> all;
    all.reserve(built_in_metrics.size());
    for (const BuiltIn& metric : built_in_metrics) {
        all.push_back({metric.name, metric.summary, {}});
    }
    all.push_back({"cosine", "One less the cosine of the angle between two points", {}});
    for (const MetricEntry& metric : registry.metrics()) {
        all.push_back({metric.name, metric.raw->summary, metric.library});
    }
    return all;
}

Metric named_metric(Registry& registry, const std::string& name, PointSet points) {
    for (const BuiltIn& metric : built_in_metrics) {
        if (name == metric.name) {
            if (metric.formula == Formula::haversine) {
                require_degrees(points);
            }
            return coordinate_metric(std::move(points), metric.formula);
        }
    }
    std::vector<MetricEntry> found = registry.metrics();
    std::erase_if(found, [&](const MetricEntry& entry) { return !is_called(entry.name, name); });
    if (found.size() == 1) {
        return plugin_metric(found.front(), std::move(points));
    }
    if (found.empty() && name == "cosine") {  // A plugin may have had that name first.
        return cosine_metric(std::move(points));
    }
    std::vector<std::string> names;
    if (found.size() > 1) {
        std::ranges::transform(found, std::back_inserter(names), &MetricEntry::name);
        throw Refusal(fmt::format("the metric name {} is ambiguous; say {}", in_quotes(name),
                                  listed(names, "or")));
    }
    std::ranges::transform(list_metrics(registry), std::back_inserter(names), &MetricListing::name);
    throw Refusal(unknown_name("metric", name, names));
}

std::string formula_name(Formula formula) {
    for (const BuiltIn& metric : built_in_metrics) {
        if (metric.formula == formula) {
            return metric.name;
        }
    }
    return "TSPLIB's rounded distances";
}

}  // namespace circa::host
