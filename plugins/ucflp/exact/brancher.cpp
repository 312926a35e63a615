#include "ucflp/exact/brancher.hpp"

#include "capacitated/cutting.hpp"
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
      sites_(model, context, experience, node_tuning.sites),
      experience_(experience),
      arc_shares_(model.arc_count()) {}

Ascent Brancher::first_ascent(const Node& node) {
    const double step_size =
        node.step_size < node_tuning.stuck_step_size
            ? node_tuning.fresh_step_size
            : std::min(node_tuning.step_boost * node.step_size, node_tuning.largest_step_size);
    return {relaxation_, *node.prices, step_size, node_tuning.patience};
}

void Brancher::round_if_due(const Ascent& ascent, double bound) {
    const double before = repair_.work();
    experience_.rounding_credit +=
        (relaxation_.work() - std::exchange(credited_work_, relaxation_.work())) /
        node_tuning.work_per_rounding_work;
    if (bound < incumbent_.limit() && experience_.rounding_credit >= 0) {
        const double limit = incumbent_.cost() + (incumbent_.cost() - bound);
        if (const std::optional<Assignment> rounded =
                repair_.round(relaxation_, ascent, node_tuning.penalty_rounds, limit, random_)) {
            incumbent_.offer(*rounded);
        }
        experience_.rounding_credit -= repair_.work() - before;
    }
}

NodeOutcome Brancher::expand(const Node& node, int steps) {
    if (node.bound >= incumbent_.limit()) {
        return {node.bound, {}};
    }
    if (!relaxation_.restrict_to(node.domain)) {
        return {infinity, {}};
    }
    const double work_before = work();
    Ascent ascent = first_ascent(node);
    double bound = sites_.climb(node, ascent, steps, [&] { return incumbent_.limit(); });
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
    const std::vector<double> shares = sites_.site_shares(ascent);
    const std::optional<CopySplit> copies = doubtful_copies(ascent);
    for (Index arc = 0; arc < size_of(residual.arcs); ++arc) {
        arc_shares_[residual.arcs[arc].index] = static_cast<float>(ascent.arc_share(arc));
    }
    const double limit = incumbent_.limit();
    const auto prices = std::make_shared<Prices>(ascent.prices());
    if (bound >= limit || !relaxation_.tighten(*prices, limit)) {
        return {std::max(bound, limit), {}};
    }
    // Under rules, a site may be worth opening even once all clients have theirs.
    const Index first_in_doubt =
        residual.clients.empty() && !model_.has_rules ? model_.facility_count() : 0;
    if (residual.clients.empty() && are_sites_decided(first_in_doubt)) {
        return {is_leaf_settled() ? limit : bound, {}};
    }
    if (are_sites_decided() && model_.is_complete()) {
        bound = std::max(bound, assign_by_loads(*prices, work() - work_before));
        if (bound >= incumbent_.limit()) {
            return {bound, {}};
        }
    }

    const Node tightened{.domain = relaxation_.domain(),
                         .prices = prices,
                         .bound = bound,
                         .step_size = ascent.step_size(),
                         .depth = node.depth + 1};
    std::vector<Node> children = sites_.split_on_site(
        tightened, shares, residual.clients.empty() ? -1 : node_tuning.least_doubt, first_in_doubt);
    if (children.empty() && copies) {
        children = split_on_copies(tightened, *copies);
    }
    if (children.empty()) {
        children = split_on_arc(tightened);
    }
    return {bound,
            sites_.best_of_splits(tightened, std::move(children), shares, incumbent_.limit())};
}

std::vector<Node> Brancher::expand_in_proof(const Node& node, const engines::Raise& raise) {
    const bool is_shallow = node.depth < node_tuning.shallow_depth || node.has_new_cardinality;
    const double before = work();
    NodeOutcome outcome =
        expand(node, is_shallow ? node_tuning.shallow_steps : node_tuning.deep_steps);
    engines::count_work(work() - before);
    raise(outcome.bound);
    return std::move(outcome.children);
}

/// With the sites and the plants that the domain opens.
Assignment Brancher::in_domain(const Assignment& assignment) const {
    const Domain& domain = relaxation_.domain();
    return model_.with_plants(
        model_.with_idle(assignment,
                         [&](Site site) { return domain.facilities[site] == Choice::open; }),
        [&](Index plant) { return domain.plants(model_)[plant] == Choice::open; });
}

/// Offers the only plan that is left. A load at the very limit can pass the search and fail the
/// exact sum; that proves nothing.
bool Brancher::is_leaf_settled() {
    const Assignment plan = in_domain(relaxation_.residual().settled);
    return incumbent_.offer(plan) < infinity ||
           (model_.supply.exists() && !model_.supplies_of(plan, 2 * CIRCA_LOAD_TOLERANCE));
}

/// From the number `first` on, and so the plants too.
bool Brancher::are_sites_decided(Index first) const {
    return std::ranges::count(std::span(relaxation_.domain().facilities).subspan(first),
                              Choice::free) == 0;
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
        (sites_.uses_cardinalities() ? load_tuning.tree_share : load_tuning.neighbourhood_share) *
            node_work,
        context_);
    other_work_ += end.work;
    if (end.best) {
        incumbent_.offer(in_domain(*end.best));
    }
    return end.bound;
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

/// The client's demand. A term in a row that binds counts like a demand of the same relative size.
double Brancher::weight_of(Client client, Index arc, const Prices& prices) const {
    // A row is scaled so that the squares of its terms sum to about 1.
    const double demand_per_term = model_.total_demand() / std::sqrt(model_.client_count());
    double weight = model_.demand(client) + 1e-9;
    for (const auto& [row, factor] : model_.rows.terms(model_.arc(arc).terms)) {
        weight += prices.rows[row] > 0 ? demand_per_term * std::abs(factor) : 0;
    }
    return weight;
}

/// On the arc that is most in doubt, by its client's weight and its past gains. Without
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
        if (const double score = experience_.clients.worth(client, 1 - doubt) *
                                 weight_of(client, arc, *tightened.prices);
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
