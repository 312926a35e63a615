#include "ucflp/exact/lagrangian/brancher.hpp"

#include "ucflp/exact/tuning.hpp"

#include <cmath>

namespace circa::ucflp {

Brancher::Brancher(const Model& model, Incumbent& incumbent, const Context& context, Random random)
    : model_(model),
      incumbent_(incumbent),
      context_(context),
      random_(random),
      relaxation_(model),
      repair_(model, context),
      pseudo_costs_(model.facility_count()),
      arc_shares_(model.arc_count()) {}

Brancher::Outcome Brancher::expand(const Node& node, int steps) {
    if (node.bound >= incumbent_.limit()) {
        return {node.bound, {}};
    }
    if (!relaxation_.restrict_to(node.domain)) {
        return {infinity, {}};
    }
    const double step_factor =
        node.step_factor < node_tuning.stuck_step_factor
            ? node_tuning.fresh_step_factor
            : std::min(node_tuning.step_boost * node.step_factor, node_tuning.largest_step_factor);
    Volume volume(relaxation_, *node.prices, step_factor, node_tuning.patience);
    // More steps are worth it while they close a good share of the gap.
    for (int round = 0; round < node_tuning.most_rounds; ++round) {
        const double before = volume.bound();
        volume.ascend(steps, incumbent_.limit(), context_);
        if (round > 0 && !(volume.bound() - before >
                           (incumbent_.limit() - volume.bound()) / node_tuning.rounds_to_close)) {
            break;
        }
    }
    const double bound = std::max(node.bound, volume.bound());
    learn(node, std::min(bound, incumbent_.limit()));
    if (volume.solution()) {
        incumbent_.offer(*volume.solution());
    }
    if (context_.should_stop()) {
        Node unfinished = node;
        unfinished.bound = bound;
        return {bound, {std::move(unfinished)}};
    }
    if (bound < incumbent_.limit() &&
        repair_.work() <= relaxation_.work() / node_tuning.work_per_rounding_work) {
        const double limit = incumbent_.cost() + (incumbent_.cost() - bound);
        if (const std::optional<Assignment> rounded =
                repair_.round(relaxation_, volume, node_tuning.penalty_rounds, limit, random_)) {
            incumbent_.offer(*rounded);
        }
    }
    const Residual& residual = relaxation_.residual();
    std::vector<double> facility_shares(model_.facility_count());
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        facility_shares[facility] = volume.facility_share(facility);
    }
    for (Index arc = 0; arc < size_of(residual.arcs); ++arc) {
        arc_shares_[residual.arcs[arc].index] = static_cast<float>(volume.arc_share(arc));
    }
    const double limit = incumbent_.limit();
    if (bound >= limit || !relaxation_.tighten(volume.prices(), limit)) {
        return {std::max(bound, limit), {}};
    }
    if (residual.clients.empty()) {
        // A load at the very limit can pass here and fail the exact sum; that proves nothing.
        const bool feasible = incumbent_.offer(residual.settled) < infinity;
        return {feasible ? limit : bound, {}};
    }
    const Node tightened{relaxation_.domain(), std::make_shared<const Prices>(volume.prices()),
                         bound, volume.step_factor(), node.depth + 1};
    return {bound, split(tightened, facility_shares, arc_shares_)};
}

void Brancher::learn(const Node& node, double bound) {
    if (node.facility >= 0) {
        const int side = node.domain.facilities[node.facility] == Choice::open ? 1 : 0;
        for (PseudoCost* record : {&pseudo_costs_[node.facility], &average_}) {
            record->sum[side] += std::max(0.0, bound - node.bound) / node.change;
            record->count[side] += 1;
        }
    }
}

double Brancher::expected_rise(Site facility, int side) const {
    const double usual =
        (average_.sum[side] + 1e-6 * incumbent_.cost()) / (average_.count[side] + 1);
    return (pseudo_costs_[facility].sum[side] + usual) / (pseudo_costs_[facility].count[side] + 1);
}

std::vector<Node> Brancher::split(const Node& tightened, const std::vector<double>& facility_shares,
                                  const std::vector<float>& arc_shares) const {
    Site chosen{-1};
    double best_score = 0;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        const double share = facility_shares[facility];
        if (tightened.domain.facilities[facility] == Choice::free &&
            std::min(share, 1 - share) > node_tuning.least_doubt) {
            const double score = share * expected_rise(facility, 0) * (1 - share) *
                                 expected_rise(facility, 1) *
                                 (model_.facilities[facility].capacity + 1);
            chosen = score > best_score ? facility : chosen;
            best_score = std::max(best_score, score);
        }
    }
    if (chosen < 0) {
        return split_on_arc(tightened, arc_shares);
    }
    std::vector<Node> children(2, tightened);
    for (const bool opens : {false, true}) {
        Node& child =
            children[opens == (facility_shares[chosen] > node_tuning.open_first_share) ? 1 : 0];
        child.domain.facilities[chosen] = opens ? Choice::open : Choice::closed;
        child.facility = chosen;
        child.change = opens ? 1 - facility_shares[chosen] : facility_shares[chosen];
    }
    return children;
}

/// On the arc that is most in doubt, weighted by its client's demand.
std::vector<Node> Brancher::split_on_arc(const Node& tightened,
                                         const std::vector<float>& arc_shares) const {
    const Residual& residual = relaxation_.residual();
    Client chosen_client{};
    Index chosen_arc = 0;
    double best_score = -1;
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        const Client client = residual.clients[position];
        const auto arcs = residual.arcs_of(position);
        const Index arc = std::ranges::max(arcs, {}, [&](const Residual::FreeArc& free) {
                              return arc_shares[free.index];
                          }).index;
        const double doubt = std::min(0.5, 1.001 - arc_shares[arc]);
        if (const double score = doubt * (model_.demand(client) + 1e-9); score > best_score) {
            best_score = score;
            chosen_client = client;
            chosen_arc = arc;
        }
    }
    std::vector<Node> children(2, tightened);
    children[0].domain.arcs[chosen_arc] = false;
    for (Index arc = model_.first_arc(chosen_client); arc < model_.first_arc(chosen_client + 1);
         ++arc) {
        children[1].domain.arcs[arc] = arc == chosen_arc;
    }
    return children;
}

}  // namespace circa::ucflp
