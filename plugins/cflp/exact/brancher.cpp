#include "cflp/exact/brancher.hpp"

#include "cflp/exact/tuning.hpp"
#include "common/domain.hpp"

#include <numeric>

namespace circa::cflp {

void round_shares(const Relaxation& relaxation, const Ascent& ascent, BestSites& best, Flows& flows,
                  Random& random) {
    const Residual& residual = relaxation.residual();
    Offers offers{relaxation.domain().facilities, {}, residual.room};
    for (Index site = 0; site < size_of(offers.choices); ++site) {
        const double share = ascent.facility_share(site);
        const double noise = random.uniform(-Tuning::share_noise, Tuning::share_noise);
        offers.values.push_back(0.5 - share - share * (1 - share) * noise);
    }
    Opening opening;
    opening.choose_by_room(offers, residual.demand, false, 0);
    Index count = 0;
    for (Index site = 0; site < size_of(offers.choices); ++site) {
        count += offers.choices[site] == Choice::free && opening.is_open(site) ? 1 : 0;
    }
    if (count < residual.openings_owed || count > residual.openings_left) {
        count = std::clamp(count, residual.openings_owed, residual.openings_left);
        opening.choose_by_count(offers, count, count);
    }
    std::vector<Index> sites;
    for (Index site = 0; site < size_of(offers.choices); ++site) {
        sites.insert(sites.end(), opening.is_open(site) ? 1 : 0, site);
    }
    best.try_sites(sites, flows);
}

Brancher::Brancher(const Model& model, Shared& shared, Random random)
    : shared_(shared),
      random_(random),
      whole_(Domain::whole(model)),
      relaxation_(model),
      flows_(shared.task, shared.context) {}

Brancher::Outcome Brancher::expand(const Node& node) {
    try {
        return bound_and_split(node);
    } catch (const common::GiveUp&) {
        return {node.bound, {node}};
    }
}

/// More steps are worth it while they close a good share of the gap.
void Brancher::climb(Ascent& ascent) const {
    using Nodes = Tuning::Nodes;
    for (int round = 0; round < Nodes::most_rounds; ++round) {
        const double before = ascent.bound();
        const double limit = shared_.best.limit();
        ascent.ascend(Nodes::steps_per_round, limit, shared_.context);
        if (ascent.bound() >= limit ||
            (round > 0 &&
             ascent.bound() - before <= (limit - ascent.bound()) / Nodes::rounds_to_close)) {
            return;
        }
    }
}

Brancher::Outcome Brancher::bound_and_split(const Node& node) {
    BestSites& best = shared_.best;
    if (node.bound >= best.limit()) {
        return {node.bound, {}};
    }
    if (!relaxation_.restrict_to(domain_of(node))) {
        return {infinity, {}};
    }
    Ascent ascent(relaxation_, *node.prices, Tuning::Nodes::step_factor, Tuning::Nodes::patience);
    climb(ascent);
    const double bound = std::max(node.bound, ascent.bound());
    if (node.branch.site >= 0) {
        shared_.pseudo_costs.record(node.branch, std::min(bound, best.limit()) - node.branch.bound);
    }
    if (bound < best.limit() && Tuning::work_per_flow_work * flows_.work() <= relaxation_.work()) {
        round_shares(relaxation_, ascent, best, flows_, random_);
    }
    const double limit = best.limit();
    const auto prices = std::make_shared<const Prices>(ascent.prices());
    std::optional<std::vector<Choice>> choices =
        bound < limit ? relaxation_.decide_facilities(*prices, limit) : std::nullopt;
    if (!choices) {
        return {std::max(bound, limit), {}};
    }
    if (std::ranges::count(*choices, Choice::free) == 0) {
        return {std::min(limit, close_leaf(*choices, bound)), {}};
    }
    std::vector<double> shares(choices->size());
    for (Index site = 0; site < size_of(shares); ++site) {
        shares[site] = ascent.facility_share(site);
    }
    return {bound,
            split({bound, std::move(*choices), prices, node.quotas, node.depth + 1}, shares)};
}

double Brancher::close_leaf(const std::vector<Choice>& choices, double bound) {
    std::vector<Index> sites;
    for (Index site = 0; site < size_of(choices); ++site) {
        sites.insert(sites.end(), choices[site] == Choice::open ? 1 : 0, site);
    }
    if (size_of(sites) < shared_.task.min_open || size_of(sites) > shared_.task.max_open) {
        return infinity;
    }
    bound = std::max(bound, flows_.bound(sites));
    if (bound < shared_.best.limit()) {
        shared_.best.try_sites(sites, flows_);
    }
    return bound;
}

std::vector<Node> Brancher::split(const Node& node, std::span<const double> shares) {
    std::vector<Node> children = split_on_site(node, shares);
    if (!quotas_ || !quotas_->is_due(node.depth - 1)) {
        return children;
    }
    std::vector<Subproblem> rivals;
    for (const Node& child : children) {
        rivals.push_back({domain_of(child), *node.prices, node.bound});
    }
    auto parts = quotas_->split({domain_of(node), *node.prices, node.bound}, shares, rivals,
                                shared_.best.limit());
    for (Index i = 0; i < size_of(children); ++i) {
        children[i].bound = rivals[i].bound;
        children[i].prices = std::make_shared<const Prices>(std::move(rivals[i].prices));
    }
    if (parts) {
        children.clear();
        for (Subproblem& part : *parts) {
            children.push_back({part.bound, node.choices,
                                std::make_shared<const Prices>(std::move(part.prices)),
                                std::move(part.domain.quotas), node.depth});
        }
    }
    return children;
}

std::vector<Node> Brancher::split_on_site(const Node& node, std::span<const double> shares) const {
    Index chosen = -1;
    std::pair best(-infinity, 0.0);
    for (Index site = 0; site < size_of(shares); ++site) {
        if (node.choices[site] == Choice::free) {
            // Without any doubt, opening the chosen sites soon leads to a leaf.
            const std::pair worth(
                shares[site] > 0 ? shared_.pseudo_costs.worth(site, shares[site]) : 0,
                shares[site]);
            chosen = worth > best ? site : chosen;
            best = std::max(best, worth);
        }
    }
    std::vector<Node> children(2, node);
    for (const bool opens : {false, true}) {
        Node& child = children[opens == (shares[chosen] > 0.5) ? 1 : 0];
        child.choices[chosen] = opens ? Choice::open : Choice::closed;
        child.branch = {chosen, opens, shares[chosen], node.bound};
    }
    return children;
}

}  // namespace circa::cflp
