#include "capture/exact/brancher.hpp"

#include <numeric>

namespace circa::capture {
namespace {

struct BrancherTuning {
    static constexpr double proof_tolerance = 1e-9;
    static constexpr int steps_per_round = 8;
    /// The ascent goes on while so many more such rounds would close the node. Every node inherits
    /// the root's prices, so it gets far more.
    static constexpr double rounds_to_close = 3;
    static constexpr double root_rounds_to_close = 300;
    static constexpr int least_root_rounds = 6;
    static constexpr double step_size = 0.3;
    static constexpr int patience = 3;
    static constexpr double least_scale = 1e-3;  ///< Of a client's steps, which follow its price.
};

/// What each row has left if every free site is decided in its favour.
std::vector<double> most_slack(const Market& market, std::span<const ColumnState> states) {
    std::vector<double> slack = market.rows.limits;
    for (Index site = 0; site < size_of(states); ++site) {
        for (const auto& [row, factor] : market.rows.of_site[site]) {
            const bool counts = states[site] == ColumnState::in ||
                                (states[site] == ColumnState::free && factor < 0);
            slack[row] -= counts ? factor : 0;
        }
    }
    return slack;
}

}  // namespace

double limit_of(const Market& market, const BestSites& best) {
    return best.cost() < infinity
               ? best.cost() * (1 - BrancherTuning::proof_tolerance)
               : 1 + 2 * std::accumulate(market.demand.begin(), market.demand.end(), 0.0);
}

/// Decides the sites that the count and the rows leave no choice. Returns false if no plan is left.
bool Brancher::apply_rules(std::vector<ColumnState>& states) const {
    constexpr double rounding = 1e-13;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        const auto open = std::ranges::count(states, ColumnState::in);
        if (open >= market_.most_open) {
            std::ranges::replace(states, ColumnState::free, ColumnState::out);
        }
        const std::vector<double> slack = most_slack(market_, states);
        if (open > market_.most_open ||
            std::ranges::any_of(slack, [](double left) { return left < -rounding; })) {
            return false;
        }
        for (Index site = 0; site < size_of(states); ++site) {
            for (const auto& [row, factor] : market_.rows.of_site[site]) {
                if (states[site] == ColumnState::free && std::abs(factor) > slack[row] + rounding) {
                    states[site] = factor < 0 ? ColumnState::in : ColumnState::out;
                    has_changed = true;
                }
            }
        }
    }
    return true;
}

engines::Volume::Start Brancher::start_of(const Node& node) const {
    engines::Volume::Start start{
        .prices = node.prices ? *node.prices : relaxation_.prices_at(best_.value()),
        .step_size = BrancherTuning::step_size,
        .patience = BrancherTuning::patience};
    const Index clients = market_.client_count();
    const double mean =
        std::accumulate(start.prices.begin(), start.prices.begin() + clients, 0.0) / clients;
    for (Index client = 0; client < clients; ++client) {
        start.scales.push_back(
            mean > 0 ? std::max(BrancherTuning::least_scale, start.prices[client] / mean) : 1);
    }
    // A row's price must move as far as those of all clients of a site together.
    start.scales.resize(start.prices.size(), 1 + clients / (1.0 + size_of(best_.value())));
    return start;
}

void Brancher::climb(engines::Volume& volume, bool is_root, const engines::Raise& raise,
                     const engines::Turn& turn) {
    using Tuning = BrancherTuning;
    for (int round = 0; volume.bound() < limit() && !turn.should_stop(); ++round) {
        const double before = volume.bound();
        raise(before);
        volume.ascend(Tuning::steps_per_round, limit(), turn.should_stop);
        const double needed = (limit() - volume.bound()) /
                              (is_root ? Tuning::root_rounds_to_close : Tuning::rounds_to_close);
        if (!(volume.bound() - before > needed) &&
            (!is_root || round >= Tuning::least_root_rounds)) {
            break;
        }
    }
    raise(volume.bound());
}

/// The open sites, and those with the largest shares.
std::vector<Index> Brancher::rounded(const engines::Volume& volume) const {
    std::vector<Index> order = relaxation_.free_sites();
    std::ranges::stable_sort(order, std::greater(), [&](Index site) { return volume.share(site); });
    std::vector<Index> open = relaxation_.open_sites();
    for (double breach = market_.breach(open); const Index site : order) {
        if (size_of(open) == market_.most_open || volume.share(site) == 0) {
            break;
        }
        open.push_back(site);
        if (const double with_it = market_.breach(open); with_it <= breach) {
            breach = with_it;
        } else {
            open.pop_back();
        }
    }
    return open;
}

void Brancher::fix_by_reduced_cost(const engines::Volume& volume,
                                   std::vector<ColumnState>& states) {
    std::vector<double> subgradient(volume.prices().size());
    std::vector<Index> chosen;
    const double room = limit() - relaxation_.evaluate(volume.prices(), subgradient, chosen);
    for (const Index site : relaxation_.free_sites()) {
        if (relaxation_.rise_if(site, ColumnState::in) >= room) {
            states[site] = ColumnState::out;
        } else if (relaxation_.rise_if(site, ColumnState::out) >= room) {
            states[site] = ColumnState::in;
        }
    }
}

/// The node itself, if no site is left to decide.
std::vector<Node> Brancher::split(Node parent, const engines::Volume& volume) const {
    constexpr double largest_share =
        0.97;  // So that a site that is wholly open comes before a closed one.
    std::pair<double, Index> best(-1, -1);
    for (Index site = 0; site < size_of(parent.states); ++site) {
        if (parent.states[site] == ColumnState::free) {
            best = std::max(
                best,
                {pseudo_costs_.worth(site, std::min(volume.share(site), largest_share)), site});
        }
    }
    const Index site = best.second;
    if (site < 0) {
        return {std::move(parent)};
    }
    std::vector<Node> children(2, parent);
    for (const bool opens : {false, true}) {
        Node& child = children[opens ? 1 : 0];
        child.states[site] = opens ? ColumnState::in : ColumnState::out;
        child.branch = {site, opens, volume.share(site), parent.bound};
    }
    return children;
}

std::vector<Node> Brancher::expand(const Node& node, const engines::Raise& raise,
                                   const engines::Turn& turn) {
    std::vector<ColumnState> states = node.states;
    if (node.bound >= limit() || !apply_rules(states)) {
        raise(limit());
        return {};
    }
    relaxation_.restrict_to(states);
    if (relaxation_.free_sites().empty()) {
        offer(market_, relaxation_.open_sites(), best_);
        raise(limit());
        return {};
    }
    engines::Volume volume(std::bind_front(&Relaxation::evaluate, &relaxation_),
                           market_.site_count(), relaxation_.caps(), start_of(node));
    climb(volume, !node.prices, raise, turn);
    const double bound = std::max(node.bound, volume.bound());
    if (node.branch.site >= 0) {
        pseudo_costs_.record(node.branch, std::min(bound, limit()) - node.branch.bound);
    }
    if (bound >= limit() || turn.should_stop()) {
        return bound >= limit() ? std::vector<Node>() : std::vector{node};
    }
    if (node.prices) {
        offer(market_, rounded(volume), best_);
    } else {
        improve_by_swaps(market_, rounded(volume), best_, turn.should_stop);
    }
    if (bound >= limit()) {
        return {};
    }
    fix_by_reduced_cost(volume, states);
    return split(
        {std::move(states), std::make_shared<const std::vector<double>>(volume.prices()), bound},
        volume);
}

}  // namespace circa::capture
