#include "cflp/exact/root.hpp"

#include "capacitated/first_prices.hpp"
#include "cflp/exact/tuning.hpp"
#include "search/work_clock.hpp"

namespace circa::cflp {
namespace {

/// A node's work grows with its arcs, and its prices seldom reach the far ones. What is left out
/// only caps the prices, so bounds still hold.
Model trimmed(const Model& model, const Node& node, const std::vector<bool>& open) {
    Model less = model.without_clients();
    std::vector<Arc> arcs;
    for (Client client{0}; client < model.client_count(); ++client) {
        arcs.clear();
        double beyond = model.beyond(client);
        int reached = 0;
        for (const Arc& arc : model.arcs(client)) {
            if (node.domain.facilities[arc.facility] == Choice::closed) {
                continue;
            }
            if (reached < Tuning::Root::sites_to_reach || arc.facility == model.outside ||
                arc.cost <= node.prices->clients[client] ||
                engines::helps_a_row(model.rows.terms(arc.terms))) {
                arcs.push_back(arc);
                reached += open[arc.facility] ? 1 : 0;
            } else {
                beyond = std::min(beyond, arc.cost);
            }
        }
        less.add_client(model.demand(client), arcs, beyond);
    }
    return less;
}

}  // namespace

Root solve_root(const Model& model, Shared& shared, Flows& flows, Random& random) {
    using Pace = Tuning::Root;
    BestSites& best = shared.best;
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(Domain::whole(model))) {
        return {.node = {.bound = infinity}};
    }
    Ascent ascent(relaxation, better_first_prices(relaxation, best.cost()), Pace::step_size,
                  Pace::patience);
    const auto go_on = [&] {
        return ascent.bound() < best.limit() && !shared.context.should_stop();
    };
    const double first_work = flows.work();
    for (int round = 0; round < Pace::most_rounds && go_on(); ++round) {
        const double before = ascent.bound();
        best.state_bound(before);
        ascent.ascend(Pace::steps_per_round, best.limit(), shared.context);
        best.state_bound(ascent.bound());
        if (go_on() &&
            Tuning::work_per_flow_work * (flows.work() - first_work) <= relaxation.work()) {
            round_shares(relaxation, ascent, best, flows, random);
        }
        if (ascent.step_size() < Pace::settled_step_size &&
            ascent.bound() - before <= Pace::stall * (best.limit() - before)) {
            break;
        }
    }
    if (go_on()) {
        round_shares(relaxation, ascent, best, flows, random);
    }
    engines::count_work(relaxation.work());
    Root root{.node = {{}, std::make_shared<const Prices>(ascent.prices()), ascent.bound()}};
    const double limit = best.limit();
    std::optional<std::vector<Choice>> choices =
        root.node.bound < limit ? relaxation.decide_facilities(*root.node.prices, limit)
                                : std::nullopt;
    if (!choices) {
        return {.node = {.bound = std::max(root.node.bound, limit)}};
    }
    root.node.domain.facilities = std::move(*choices);
    for (Index site = 0; site < model.facility_count() + model.plant_count(); ++site) {
        root.shares.push_back(ascent.facility_share(site));
    }
    std::vector<bool> open = best.value();
    open.resize(root.shares.size());
    root.model = trimmed(model, root.node, open);
    return root;
}

}  // namespace circa::cflp
