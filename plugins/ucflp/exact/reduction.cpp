#include "ucflp/exact/reduction.hpp"

namespace circa::ucflp {

Reduction::Reduction(const Model& model, const Subproblem& root, double limit)
    : model_(model),
      prices_(root.prices),
      relaxation_(model),
      is_empty_(!relaxation_.restrict_to(root.domain) || !relaxation_.tighten(prices_, limit)) {}

Index Reduction::arc_count() const {
    const Residual& residual = relaxation_.residual();
    return size_of(residual.arcs) + model_.client_count() - size_of(residual.clients);
}

std::vector<Arc> Reduction::arcs_left(Client client) const {
    const Domain& domain = relaxation_.domain();
    std::vector<Arc> arcs;
    for (Index arc = model_.first_arc(client); arc < model_.first_arc(client + 1); ++arc) {
        if (domain.arcs[arc] && domain.facilities[model_.arc(arc).facility] != Choice::closed) {
            arcs.push_back(model_.arc(arc));
        }
    }
    return arcs;
}

Model Reduction::reduced() const {
    Model reduced = model_.without_clients();
    for (Client client{0}; client < model_.client_count(); ++client) {
        reduced.add_client(model_.demand(client), arcs_left(client));
    }
    reduced.index_pairs();
    return reduced;
}

/// A pair raises the bound by what it costs above the client's price, since its site could do
/// without the client. Unless that site has a least load.
void Reduction::add_pairs_beyond(const Task& task, Client client, std::vector<Arc>& arcs) const {
    std::vector<double> costs(task.facility_count());
    task.service_costs(client, 0, costs);
    const double price = std::min(prices_.clients[client], model_.beyond(client));
    for (Site site{0}; site < size_of(costs); ++site) {
        const Facility& facility = model_.facilities[site];
        const double allowance = facility.least_load > 0 ? infinity : relaxation_.allowance(site);
        if (costs[site] - price < allowance &&
            relaxation_.domain().facilities[site] != Choice::closed &&
            facility.holds(model_.demand(client)) && model_.cost(client, site) == infinity) {
            arcs.push_back({costs[site], site});
        }
    }
}

std::optional<Model> Reduction::completed(const Task& task, const Assignment& plan, Index most_arcs,
                                          const Context& context) const {
    if (model_.rows.has_pairs) {
        return std::nullopt;  // The other pairs have no terms.
    }
    Model complete = model_.without_clients();
    for (Client client{0}; client < model_.client_count(); ++client) {
        std::vector<Arc> arcs = arcs_left(client);
        if (const Site own(plan[client]); std::ranges::count(arcs, own, &Arc::facility) == 0) {
            arcs.push_back({model_.cost(client, own), own});
        }
        if (model_.beyond(client) < infinity) {
            add_pairs_beyond(task, client, arcs);
        }
        complete.add_client(model_.demand(client), arcs);
        if (complete.arc_count() > most_arcs || context.should_stop()) {
            return std::nullopt;
        }
    }
    complete.index_pairs();
    return complete;
}

}  // namespace circa::ucflp
