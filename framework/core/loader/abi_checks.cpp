#include "core/loader/abi_checks.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

void require_valid(bool holds, const char* part) {
    if (!holds) {
        throw Fault(fmt::format("{} breaks the rules of abi.h", part));
    }
}

bool all_amounts(const double* values, Index count) {
    const auto is_amount = [](double value) { return value >= 0 && value < infinity; };
    return count == 0 || (values != nullptr && std::all_of(values, values + count, is_amount));
}

void check_clustering(const circa_clustering_instance& raw) {
    require_valid(CIRCA_HAS_FIELD(&raw, circa_clustering_instance, no_singletons),
                  "the instance's size");
    check_metric(raw.metric);
    if (CIRCA_HAS_FIELD(&raw, circa_clustering_instance, site_ids) && raw.sites != nullptr) {
        check_metric(raw.sites);
        require_valid(raw.sites->size > raw.metric->size, "the number of the instance's sites");
    }
    require_valid(raw.k >= 1 && raw.k <= raw.metric->size, "the instance's k");
    require_valid(raw.outliers >= 0 && raw.outliers <= raw.metric->size, "the instance's outliers");
    require_valid(raw.power > 0 && std::isfinite(raw.power), "the instance's power");
    require_valid(all_amounts(&raw.opening_cost, 1), "the instance's opening cost");
}

void check_facility(const circa_facility_instance& raw) {
    require_valid(CIRCA_HAS_FIELD(&raw, circa_facility_instance, max_open), "the instance's size");
    require_valid(raw.client_count >= 0 && raw.facility_count >= 1, "a count of the instance");
    require_valid(all_amounts(raw.demand, raw.client_count), "a demand");
    require_valid(all_amounts(raw.capacity, raw.facility_count), "a capacity");
    require_valid(all_amounts(raw.opening_cost, raw.facility_count), "an opening cost");
    require_valid(raw.service_costs != nullptr, "the instance's service_costs");
    require_valid(raw.overload >= 1 && std::isfinite(raw.overload), "the instance's overload");
    require_valid(raw.max_open >= 0 && raw.max_open <= raw.facility_count,
                  "the instance's max_open");
    if (raw.metric != nullptr) {
        check_metric(raw.metric);
        require_valid(raw.metric->size == raw.facility_count + raw.client_count,
                      "the metric's size");
    }
}

void check_plants(const Plants& plants) {
    const auto is_size = [](double value) { return value >= 0; };
    require_valid(std::ranges::all_of(plants.capacity, is_size) &&
                      all_amounts(plants.unit_cost.data(), plants.size()) &&
                      all_amounts(plants.opening_cost.data(), plants.size()),
                  "a number of a plant");
    require_valid(
        plants.site_count > 0 && plants.inbound_costs != nullptr &&
            std::all_of(plants.inbound_costs,
                        plants.inbound_costs + std::int64_t{plants.size()} * plants.site_count,
                        is_size),
        "an inbound cost");
}

}  // namespace

void check_metric(const circa_metric* metric) {
    require_valid(metric != nullptr && CIRCA_HAS_FIELD(metric, circa_metric, extension),
                  "the metric's struct_size");
    require_valid(metric->size >= 1 && metric->distances != nullptr,
                  "the metric's size or distances");
    require_valid(metric->triangle_slack >= 0, "the metric's triangle_slack");
    const bool prepares = metric->prepare != nullptr;
    require_valid(prepares == (metric->prepared_distances != nullptr) &&
                      prepares == (metric->release_prepared != nullptr),
                  "the metric's prepare");
    if (const circa_coordinates* points = metric->coordinates) {
        require_valid(CIRCA_HAS_FIELD(points, circa_coordinates, geometry) &&
                          points->size == metric->size && points->dimension >= 1,
                      "the metric's view of coordinates");
    }
    if (const circa_graph* graph = metric->graph) {
        require_valid(CIRCA_HAS_FIELD(graph, circa_graph, size) && graph->size == metric->size,
                      "the metric's view of its graph");
    }
}

Rows checked_rows(Rows rows, Index site_count) {
    const auto require_terms = [row_count = rows.size()](std::span<const Term> terms, Index first,
                                                         Index end) {
        for (const Term& term : terms) {
            require_valid(term.row >= 0 && term.row < row_count && term.site >= first &&
                              term.site < end && std::isfinite(term.factor),
                          "a term of a row");
        }
    };
    for (Index row = 0; row < rows.size(); ++row) {
        require_valid(rows.least[row] < infinity && rows.most[row] > -infinity, "a limit of a row");
    }
    require_terms(rows.site_terms, 0, site_count);
    if (rows.pair_terms) {
        rows.pair_terms = [list = std::move(rows.pair_terms), require_terms](
                              Index client, Index first, Index count, std::vector<Term>& terms) {
            const std::size_t before = terms.size();
            list(client, first, count, terms);
            require_terms(std::span(terms).subspan(before), first, first + count);
        };
    }
    return rows;
}

Instance checked_instance(const circa_instance* raw) {
    require_valid(
        raw != nullptr && CIRCA_HAS_FIELD(raw, circa_instance, facility) && raw->problem != nullptr,
        "the instance");
    if (raw->clustering != nullptr) {
        check_clustering(*raw->clustering);
    }
    if (raw->facility != nullptr) {
        check_facility(*raw->facility);
    }
    Instance instance = Instance::from_abi(*raw);
    for (const auto& [name, values] : instance.extras().columns) {
        require_valid(size_of(values) == instance.size() ||
                          (!instance.is_clustering() &&
                           size_of(values) == instance.facility().facility_count()),
                      "the length of a column");
    }
    if (!instance.extras().plants.empty()) {
        check_plants(instance.extras().plants);
    }
    if (instance.is_clustering()) {
        require_valid(instance.extras().rows.empty(), "an instance on points with rows");
        return instance;
    }
    InstanceExtras extras = instance.extras();
    extras.pairs = {};  // The caller may have copied them along, and changed the sites.
    extras.rows = checked_rows(std::move(extras.rows), instance.facility().facility_count());
    return {instance.problem_name(), instance.facility(), std::move(extras)};
}

void call_plugin(const std::string& who, const std::function<circa_code(circa_message*)>& call) {
    try {
        detail::checked(call);
    } catch (const Refusal& refusal) {
        throw Refusal(fmt::format("{} refuses: {}", who, refusal.what()));
    } catch (const std::exception& error) {
        throw Fault(fmt::format("{} failed: {}", who, error.what()));
    } catch (...) {
        throw Fault(who + " failed: it threw an unknown exception");
    }
}

}  // namespace circa::host
