/// capture/exact: branch and bound on the sites, beside a search by swaps.
#include "capture/exact/brancher.hpp"
#include "capture/solvers.hpp"
#include "geometry/domain.hpp"

namespace circa::capture {
namespace {

using engines::Turn;

/// Swaps alone come within a small part of a percent, so most of the work is the proof's.
constexpr double improver_effort = 0.2;
/// The best plan loses up to so many sites, and gets as many at random.
constexpr Index most_shaken = 3;

std::vector<Index> required_sites(const Market& market) {
    std::vector<Index> sites;
    for (Index site = 0; site < market.site_count(); ++site) {
        if (market.states[site] == ColumnState::in) {
            sites.push_back(site);
        }
    }
    return sites;
}

std::vector<Index> shaken(const Market& market, std::vector<Index> open, Random random) {
    for (Index left = 1 + random.below(most_shaken); left > 0; --left) {
        if (const Index leaving = open.empty() ? -1 : random.pick(open);
            leaving >= 0 && market.states[leaving] == ColumnState::free) {
            std::erase(open, leaving);
        }
        const Index site = random.below(market.site_count());
        if (market.states[site] == ColumnState::free && std::ranges::count(open, site) == 0 &&
            size_of(open) < market.most_open) {
            open.push_back(site);
        }
    }
    return open;
}

void search(const Instance& instance, Context& context) {
    const Market market(instance, context);
    BestSites best(context,
                   [&](const std::vector<Index>& open) { return market.solution_of(open); });
    const engines::ShouldStop should_stop = [&] { return best.should_stop(); };
    context.state_bound(0);
    if (const std::optional<Solution> start = context.start()) {
        std::vector<Index> open = required_sites(market);
        open.insert(open.end(), start->open.begin(), start->open.end());
        std::ranges::copy_if(start->assignment, std::back_inserter(open),
                             [](Index site) { return site != outlier; });
        std::ranges::sort(open);
        open.erase(std::ranges::unique(open).begin(), open.end());
        offer(market, open, best);
    }
    improve_by_swaps(market, best.best() ? best.value() : required_sites(market), best,
                     should_stop);

    const auto state_bound = [&](double bound) {
        context.state_bound(market.counted(std::min(bound, limit_of(market, best))));
    };
    engines::Tree<Node> tree({market.states}, engines::NodeOrder::best_first, state_bound);
    engines::PseudoCosts pseudo_costs(market.site_count());
    engines::PerLane<Brancher> branchers;
    const engines::Worker proof =
        tree.worker([&](const Node& node, const engines::Raise& raise, const Turn& turn) {
            best.submit_if_due();
            return branchers.at(turn.lane, [&] { return Brancher(market, best, pseudo_costs); })
                .expand(node, raise, turn);
        });
    const engines::Worker improver{
        .run =
            [&](const Turn& turn) {
                improve_by_swaps(market,
                                 shaken(market, best.best() ? best.value() : required_sites(market),
                                        Random(turn.seed)),
                                 best, turn.should_stop);
            },
        .width = [&] { return engines::half_of_threads(); },
        .progress = [&] { return -best.cost(); },
        .effort = improver_effort};
    engines::run_portfolio(
        {proof, improver},
        {[&] { return tree.is_exhausted() ? 0 : limit_of(market, best) - tree.bound(); },
         should_stop, context.seed()});
    best.finish();
    if (!best.best() && tree.bound() >= limit_of(market, best)) {
        context.state_infeasible(market.rows.empty() ? "more sites are required than -k allows"
                                                     : "no choice of sites keeps the rules");
    } else {
        state_bound(tree.bound());
    }
}

void check_size(const Instance& instance, const Arguments& /*arguments*/) {
    constexpr std::int64_t most_pairs = 500'000'000;  // 2 GB.
    if (std::int64_t{instance.size()} * instance.facility().facility_count() > most_pairs) {
        throw Refusal("it takes at most 500 million pairs of a client and a site");
    }
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = "capture",
        .summary = "Branch and bound on lifted tangents; has a plan and a bound at all times",
        .source =
            "After Ljubić and Moreno 2018, with the volume algorithm of Barahona and Anbil 2000",
        .guarantee = "Optimal if it finishes, and a proved lower bound if not",
        .requirements = "At most 500 million pairs of a client and a site",
        .practical_size =
            "Proofs for about 1000 clients, 100 sites and k = 10; a plan and a bound on 100,000 "
            "clients "
            "and 1000 sites",
        .options = option::max_open | option::forbidden_pairs | option::required,
        .check = check_size,
        .solve = engines::until_given_up(search),
        .honours = {"decay", "beta", "rival", "attraction", CIRCA_SITE_ROWS}};
}

}  // namespace circa::capture
