#include "ucflp/exact/brancher.hpp"

#include "common/capacity/cutting.hpp"
#include "common/capacity/flow_prices.hpp"
#include "ucflp/exact/load_search.hpp"
#include "ucflp/exact/tuning.hpp"

#include <cmath>

namespace circa::ucflp {

Brancher::Brancher(const Model& model, Incumbent& incumbent, const Context& context, Random random,
                   Experience& experience)
    : model_(model),
      incumbent_(incumbent),
      context_(context),
      random_(random),
      relaxation_(model),
      repair_(model, context),
      experience_(experience),
      arc_shares_(model.arc_count()) {}

Ascent Brancher::first_ascent(const Node& node, bool tries_flow) {
    if (tries_flow) {
        other_work_ += node_tuning.flow_work_per_arc * size_of(relaxation_.residual().arcs);
        if (std::optional<Prices> prices =
                better_flow_prices(relaxation_, *node.prices, context_)) {
            return {relaxation_, std::move(*prices), node_tuning.fresh_step_factor,
                    node_tuning.patience};
        }
    }
    const double step_factor =
        node.step_factor < node_tuning.stuck_step_factor
            ? node_tuning.fresh_step_factor
            : std::min(node_tuning.step_boost * node.step_factor, node_tuning.largest_step_factor);
    return {relaxation_, *node.prices, step_factor, node_tuning.patience};
}

/// More rounds of steps are worth it while they close a good share of the gap.
void Brancher::climb(Ascent& ascent, int steps) const {
    for (int round = 0; round < node_tuning.most_rounds; ++round) {
        const double before = ascent.bound();
        ascent.ascend(steps, incumbent_.limit(), context_);
        if (round > 0 && !(ascent.bound() - before >
                           (incumbent_.limit() - ascent.bound()) / node_tuning.rounds_to_close)) {
            return;
        }
    }
}

void Brancher::round_if_due(const Ascent& ascent, double bound) {
    if (bound < incumbent_.limit() &&
        repair_.work() <= relaxation_.work() / node_tuning.work_per_rounding_work) {
        const double limit = incumbent_.cost() + (incumbent_.cost() - bound);
        if (const std::optional<Assignment> rounded =
                repair_.round(relaxation_, ascent, node_tuning.penalty_rounds, limit, random_)) {
            incumbent_.offer(*rounded);
        }
    }
}

Brancher::Outcome Brancher::expand(const Node& node, int steps) {
    if (node.bound >= incumbent_.limit()) {
        return {node.bound, {}};
    }
    if (!relaxation_.restrict_to(node.domain)) {
        return {infinity, {}};
    }
    const double work_before = work();
    const bool has_all_sites = are_sites_decided();
    Ascent ascent = first_ascent(node, has_all_sites && (!node.had_all_sites || node.is_stuck));
    climb(ascent, steps);
    double bound = std::max(node.bound, ascent.bound());
    if (node.branch.site >= 0) {
        (node.is_on_client ? experience_.clients : experience_.sites)
            .record(node.branch, std::min(bound, incumbent_.limit()) - node.branch.bound);
    }
    if (ascent.solution()) {
        incumbent_.offer(*ascent.solution());
    }
    if (context_.should_stop()) {
        Node unfinished = node;
        unfinished.bound = bound;
        return {bound, {std::move(unfinished)}};
    }
    round_if_due(ascent, bound);
    const Residual& residual = relaxation_.residual();
    std::vector<double> facility_shares(model_.facility_count());
    const std::optional<CopySplit> copies = doubtful_copies(ascent);
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        facility_shares[facility] = ascent.facility_share(facility);
    }
    for (Index arc = 0; arc < size_of(residual.arcs); ++arc) {
        arc_shares_[residual.arcs[arc].index] = static_cast<float>(ascent.arc_share(arc));
    }
    const double limit = incumbent_.limit();
    const auto prices = std::make_shared<Prices>(ascent.prices());
    if (bound >= limit || !relaxation_.tighten(*prices, limit)) {
        return {std::max(bound, limit), {}};
    }
    if (residual.clients.empty()) {
        // A load at the very limit can pass here and fail the exact sum; that proves nothing.
        const bool feasible = incumbent_.offer(residual.settled) < infinity;
        return {feasible ? limit : bound, {}};
    }
    if (are_sites_decided() && model_.is_complete()) {
        bound = std::max(bound, assign_by_loads(*prices, work() - work_before));
        if (bound >= incumbent_.limit()) {
            return {bound, {}};
        }
    }
    const bool is_stuck = node.is_on_client
                              ? bound - node.branch.bound < node_tuning.idle_rise * (limit - bound)
                              : node.is_stuck && !has_all_sites;
    const Node tightened{.domain = relaxation_.domain(),
                         .prices = prices,
                         .bound = bound,
                         .step_factor = ascent.step_factor(),
                         .depth = node.depth + 1,
                         .had_all_sites = has_all_sites,
                         .is_stuck = is_stuck};
    std::vector<Node> children = split_on_facility(tightened, facility_shares);
    if (children.empty() && copies) {
        children = split_on_copies(tightened, *copies);
    }
    return {bound, best_of_splits(tightened,
                                  children.empty() ? split_on_arc(tightened) : std::move(children),
                                  facility_shares)};
}

bool Brancher::are_sites_decided() const {
    return std::ranges::count(relaxation_.domain().facilities, Choice::free) == 0;
}

/// Returns a bound. The cuts go from the relaxation and the prices, for the children too.
double Brancher::assign_by_loads(Prices& prices, double node_work) {
    if (Domain domain = relaxation_.domain(); domain.cuts) {
        absorb_cuts(model_, domain, prices);
        relaxation_.restrict_to(std::move(domain));
        relaxation_.evaluate(prices);
    }
    // The search knows no demand for room in all, so that price too goes into the clients'.
    Prices plain = prices;
    if (const double price = relaxation_.price_of_any_room(); price > 0) {
        for (const Client client : relaxation_.residual().clients) {
            plain.clients[client] += price * model_.demand(client);
        }
        relaxation_.evaluate(plain);
    }
    const LoadSearchEnd end = search_loads(
        relaxation_, plain, incumbent_.limit(),
        (quotas_ ? load_tuning.tree_share : load_tuning.neighbourhood_share) * node_work, context_);
    other_work_ += end.work;
    if (end.best) {
        incumbent_.offer(*end.best);
    }
    return end.bound;
}

/// These children, or those under a quota.
std::vector<Node> Brancher::best_of_splits(const Node& tightened, std::vector<Node> children,
                                           const std::vector<double>& facility_shares) {
    if (!quotas_ || !quotas_->is_due(tightened.depth - 1)) {
        return children;
    }
    std::vector<Subproblem> rivals;
    for (const Node& child : children) {
        rivals.push_back({child.domain, *tightened.prices, tightened.bound});
    }
    auto parts = quotas_->split({tightened.domain, *tightened.prices, tightened.bound},
                                facility_shares, rivals, incumbent_.limit());
    for (Index i = 0; i < size_of(children); ++i) {
        children[i].bound = rivals[i].bound;
        children[i].prices = std::make_shared<const Prices>(std::move(rivals[i].prices));
    }
    if (parts) {
        children.clear();
        for (Subproblem& part : *parts) {
            children.push_back({.domain = std::move(part.domain),
                                .prices = std::make_shared<const Prices>(std::move(part.prices)),
                                .bound = part.bound,
                                .step_factor = node_tuning.fresh_step_factor,
                                .depth = tightened.depth,
                                .had_all_sites = tightened.had_all_sites,
                                .is_stuck = tightened.is_stuck,
                                .has_new_quota = true});
        }
    }
    return children;
}

/// The soft facility whose average number of copies is farthest from whole, in terms of cost.
std::optional<Brancher::CopySplit> Brancher::doubtful_copies(const Ascent& ascent) const {
    std::optional<CopySplit> found;
    double largest = 0;
    const std::vector<Domain::CopyRange>& ranges = relaxation_.domain().copies;
    for (Site facility{0}; facility < size_of(ranges); ++facility) {
        const double further = ascent.further_copies(facility);
        const double doubt = std::abs(further - std::round(further));
        if (const double stake = doubt * model_.facilities[facility].copy_cost;
            doubt > node_tuning.least_doubt && stake > largest) {
            largest = stake;
            found = {facility, ranges[facility].fewest + std::floor(further)};
        }
    }
    return found;
}

/// No children if the tightening has decided it.
std::vector<Node> Brancher::split_on_copies(const Node& tightened, const CopySplit& split) {
    const auto [fewest, most] = tightened.domain.copies[split.facility];
    if (split.most < fewest || split.most >= most || split.most + 1 == split.most ||
        tightened.domain.facilities[split.facility] == Choice::closed) {
        return {};
    }
    std::vector<Node> children(2, tightened);
    children[0].domain.copies[split.facility].most = split.most;
    children[1].domain.copies[split.facility].fewest = split.most + 1;
    children[1].domain.facilities[split.facility] = Choice::open;
    return children;
}

/// No children if no facility is in doubt, unless the node is stuck.
std::vector<Node> Brancher::split_on_facility(const Node& tightened,
                                              const std::vector<double>& facility_shares) const {
    const double least_doubt = tightened.is_stuck && quotas_ ? -1 : node_tuning.least_doubt;
    Site chosen{-1};
    double best_score = -1;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        const double share = facility_shares[facility];
        if (tightened.domain.facilities[facility] == Choice::free &&
            std::min(share, 1 - share) > least_doubt) {
            const double score =
                experience_.sites.worth(facility, std::min(share, 1 - node_tuning.least_doubt)) *
                (model_.facilities[facility].capacity + 1);
            chosen = score > best_score ? facility : chosen;
            best_score = std::max(best_score, score);
        }
    }
    if (chosen < 0) {
        return {};
    }
    std::vector<Node> children(2, tightened);
    for (const bool opens : {false, true}) {
        Node& child =
            children[opens == (facility_shares[chosen] > node_tuning.open_first_share) ? 1 : 0];
        child.domain.facilities[chosen] = opens ? Choice::open : Choice::closed;
        child.branch = {chosen, opens, facility_shares[chosen], tightened.bound};
    }
    return children;
}

/// On the arc that is most in doubt, weighted by its client's demand and its past gains. Without
/// those, a tree can spend all its branches on ties.
std::vector<Node> Brancher::split_on_arc(const Node& tightened) const {
    const Residual& residual = relaxation_.residual();
    Client chosen_client{};
    Index chosen_arc = 0;
    double best_score = -1;
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        const Client client = residual.clients[position];
        const auto arcs = residual.arcs_of(position);
        const Index arc = std::ranges::max(arcs, {}, [&](const Residual::FreeArc& free) {
                              return arc_shares_[free.index];
                          }).index;
        const double doubt = std::min(0.5, 1.001 - arc_shares_[arc]);
        if (const double score =
                experience_.clients.worth(client, 1 - doubt) * (model_.demand(client) + 1e-9);
            score > best_score) {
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
    for (const bool serves : {false, true}) {
        children[serves ? 1 : 0].branch = {chosen_client, serves, arc_shares_[chosen_arc],
                                           tightened.bound};
        children[serves ? 1 : 0].is_on_client = true;
    }
    return children;
}

}  // namespace circa::ucflp
