/// The parts that only large instances reach, against plain loops.
#include "support/site_instances.hpp"
#include "uflp/terms.hpp"
#include "uncapacitated/pricing.hpp"
#include "uncapacitated/relaxation.hpp"
#include "uncapacitated/swap_state.hpp"

#include <circa/metric_source.hpp>

#include <bit>

namespace circa::test {
namespace {

using namespace engines::uncapacitated;

class Siting : public testing::Test {
protected:
    static constexpr Index site_count = 2500;

    Random random_{1};
    host::Input input_ = input_of("uflp",
                                  {{"data", random_plane_text(700, random_)},
                                   {"facilities", random_plane_text(site_count, random_)}},
                                  {{"round", "down"}, {"opening-cost", "50"}});
    Task task_{input_.instance, patient_host(), uflp::terms_of(input_.instance)};
    std::vector<Index> sites_ = MetricSource::first_points(site_count);

    double cost(Index row, Index site) const {
        return input_.instance.facility().service_cost(task_.map.client(row), site);
    }

    std::vector<double> random_prices() {
        std::vector<double> prices(task_.row_count());
        std::ranges::generate(prices, [&] { return random_.uniform(0, 150); });
        return prices;
    }

    double reduced_cost(const std::vector<double>& prices, Index site) const {
        double reduced = 50;
        for (Index row = 0; row < task_.row_count(); ++row) {
            reduced -= std::max(0.0, prices[row] - cost(row, site));
        }
        return reduced;
    }
};

TEST_F(Siting, TheMapFindsTheTwoNearestSites) {
    const auto open = std::span(sites_).first(200);
    const engines::ClientMap::Nearest nearest = task_.map.nearest(open);
    for (Index row = 0; row < task_.row_count(); ++row) {
        std::vector<double> costs;
        std::ranges::for_each(open, [&](Index site) { costs.push_back(cost(row, site)); });
        std::ranges::sort(costs);
        ASSERT_EQ(nearest.first[row], costs[0]);
        ASSERT_EQ(nearest.second[row], costs[1]);
        ASSERT_EQ(cost(row, nearest.site[row]), costs[0]);
    }
}

TEST_F(Siting, AModelAndBothPricingsAgreeOnReducedCosts) {
    const std::vector<double> prices = random_prices();
    const Model model = build_model(task_, prices, sites_, site_count, 0);
    Relaxation relaxation(model, first_decisions(task_, model));
    relaxation.prove(prices);
    const auto never = [] { return false; };
    constexpr double level = -500;
    const SitePrices direct = price_sites(task_, prices, sites_, level, 0, never);
    const SitePrices by_cells = price_sites(task_, prices, sites_, level, infinity, never);
    EXPECT_LT(by_cells.promising.size(), sites_.size());
    for (const Index site : sites_) {
        const double reduced = reduced_cost(prices, site);
        ASSERT_NEAR(relaxation.reduced_cost(site), reduced, 1e-8);
        ASSERT_NEAR(direct.reduced[site], reduced, 1e-8);
        ASSERT_LE(by_cells.reduced[site], reduced + 1e-8);
        ASSERT_GE(by_cells.reduced[site], std::min(level, reduced) - 1e-8);
    }
}

TEST_F(Siting, AMoveChangesTheCostByWhatItPromised) {
    const Model model = build_model(task_, std::vector(task_.row_count(), 300.0), sites_, 100, 0);
    SwapState state(model, 3, 12, std::span(sites_).first(5));
    for (int step = 0; step < 300; ++step) {
        const SwapState::Move move = state.best_move(random_.below(model.column_count()));
        if (const double before = state.cost(); move.change < infinity) {
            state.apply(move);
            ASSERT_NEAR(state.cost() - before, move.change, 1e-6);
        }
    }
    EXPECT_TRUE(state.is_consistent());
}

TEST(CheapestChoice, AgreesWithEverySubset) {
    Random random(1);
    for (int trial = 0; trial < 2000; ++trial) {
        std::vector<double> costs(random.below(7));
        std::ranges::generate(costs, [&] { return random.below(7) - 3; });
        const Index least = random.below(5);
        const Index most = random.below(8);
        const auto best_with = [&](unsigned mask, unsigned wanted) {
            double best = infinity;
            for (unsigned set = 0; set < 1U << costs.size(); ++set) {
                double sum = std::popcount(set) >= least && std::popcount(set) <= most &&
                                     (set & mask) == wanted
                                 ? 0
                                 : infinity;
                for (std::size_t item = 0; item < costs.size(); ++item) {
                    sum += ((set >> item) & 1U) != 0 ? costs[item] : 0;
                }
                best = std::min(best, sum);
            }
            return best;
        };
        engines::CheapestChoice choice;
        const double total =
            choice.choose(costs, MetricSource::first_points(size_of(costs)), least, most);
        ASSERT_EQ(total, best_with(0, 0));
        for (std::size_t item = 0; item < costs.size() && total < infinity; ++item) {
            ASSERT_EQ(total + choice.rise_if_taken(costs[item]), best_with(1U << item, 1U << item));
            ASSERT_EQ(total + choice.rise_if_dropped(costs[item]), best_with(1U << item, 0));
        }
    }
}

}  // namespace
}  // namespace circa::test
