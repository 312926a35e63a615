#include "cflp/exact/brancher.hpp"

#include "capacitated/first_sites.hpp"
#include "capacitated/plant_rounding.hpp"
#include "capacitated/row_fit.hpp"
#include "cflp/exact/tuning.hpp"
#include "geometry/domain.hpp"

#include <numeric>

namespace circa::cflp {

void round_shares(const Relaxation& relaxation, const Ascent& ascent, BestSites& best, Flows& flows,
                  Random& random) {
    const Residual& residual = relaxation.residual();
    Offers offers{relaxation.domain().sites(relaxation.model()), {}, residual.room};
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
    std::vector<bool> wanted(offers.choices.size());
    for (Index site = 0; site < size_of(wanted); ++site) {
        wanted[site] = opening.is_open(site);
    }
    if (relaxation.model().rows.size() > 0) {
        fit_rows(relaxation, ascent, wanted, random);
    }
    std::ranges::copy(round_plants(relaxation, ascent, random), std::back_inserter(wanted));
    best.try_sites(marked_sites(wanted), flows);
}

Brancher::Brancher(const Model& model, Shared& shared, Experience& experience, Random random)
    : shared_(shared),
      random_(random),
      relaxation_(model),
      flows_(shared.task, shared.context),
      sites_(model, shared.context, experience, Tuning::Nodes::sites) {}

std::vector<Node> Brancher::expand(const Node& node, const engines::Raise& raise) {
    try {
        const double before = work();
        NodeOutcome outcome = bound_and_split(node);
        engines::count_work(work() - before);
        raise(outcome.bound);
        return std::move(outcome.children);
    } catch (const engines::GiveUp&) {
        return {node};
    }
}

NodeOutcome Brancher::bound_and_split(const Node& node) {
    BestSites& best = shared_.best;
    if (node.bound >= best.limit()) {
        return {node.bound, {}};
    }
    if (!relaxation_.restrict_to(node.domain)) {
        return {infinity, {}};
    }
    Ascent ascent(relaxation_, *node.prices, Tuning::Nodes::step_size, Tuning::Nodes::patience);
    const int steps = node.has_new_cardinality ? Tuning::Nodes::steps_for_cardinality
                                               : Tuning::Nodes::steps_per_round;
    const double bound = sites_.climb(node, ascent, steps, [&] { return best.limit(); });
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
    const std::vector<double> shares = sites_.site_shares(ascent);
    const Node tightened{
        .domain = {.facilities = std::move(*choices), .cardinalities = node.domain.cardinalities},
        .prices = prices,
        .bound = bound,
        .depth = node.depth + 1};
    return {bound, sites_.best_of_splits(tightened, sites_.split_on_site(tightened, shares, -1),
                                         shares, limit)};
}

double Brancher::close_leaf(const std::vector<Choice>& choices, double bound) {
    std::vector<Index> sites;
    for (Index site = 0; site < size_of(choices); ++site) {
        if (choices[site] == Choice::open) {
            sites.push_back(site);
        }
    }
    const Task& task = shared_.task;
    if (const auto count = std::ranges::lower_bound(sites, task.facility_count()) - sites.begin();
        count < task.min_open || count > task.max_open) {
        return infinity;
    }
    bound = std::max(bound, flows_.bound(sites));
    if (bound < shared_.best.limit()) {
        shared_.best.try_sites(sites, flows_);
    }
    return bound;
}

}  // namespace circa::cflp
