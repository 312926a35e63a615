#include "ucflp/thesis/sub_instance.hpp"

#include "geometry/subset_metric.hpp"

#include <circa/metric_source.hpp>

namespace circa::ucflp {

SubInstance::SubInstance(const FacilityInstance& whole, std::vector<Index> clients,
                         double service_weight)
    : clients_(std::move(clients)), view_(whole) {
    std::vector<Index> points = MetricSource::first_points(whole.facility_count());
    ids_.reserve(clients_.size());
    for (const Index client : clients_) {
        demand_.push_back(whole.demand[client]);
        id_pointers_.push_back(ids_.emplace_back(whole.client_id(client)).c_str());
        points.push_back(whole.facility_count() + client);
    }
    // Dividing the opening costs instead leaves service costs that still match the metric.
    for (const double cost : whole.opening_cost) {
        opening_cost_.push_back(cost / service_weight);
    }
    view_.demand = demand_;
    view_.opening_cost = opening_cost_;
    view_.client_ids = id_pointers_.data();
    view_.metric =
        whole.metric ? engines::subset_metric(whole.metric, std::move(points)) : Metric();
    view_.service_costs = [this, costs = whole.service_costs](Index client, Index first,
                                                              std::span<double> out) {
        costs(clients_[client], first, out);
    };
}

}  // namespace circa::ucflp
