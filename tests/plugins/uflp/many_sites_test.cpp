/// The searches for instances with many open sites, or many that are alike. On input that brute
/// force can check, the solver ends before it needs them.
#include "support/site_instances.hpp"
#include "support/site_models.hpp"
#include "support/workers.hpp"
#include "uncapacitated/crossover.hpp"
#include "uncapacitated/part_pass.hpp"
#include "uncapacitated/tangent_income.hpp"
#include "uncapacitated/tree.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::test {
namespace {

namespace plain = engines::uncapacitated;
using engines::ColumnState;

bool never_stop() {
    return false;
}

plain::Decisions random_limits(Index columns, Random& random) {
    const Index most = 1 + random.below(columns);
    return {std::vector(columns, ColumnState::free),
            random.chance(0.3) ? random.below(most + 1) : 0, most};
}

/// After a few steps of the ascent, or many.
struct Ascended {
    Ascended(const plain::Model& model, const plain::Decisions& limits, int steps) {
        plain::Relaxation relaxation(model, limits);
        engines::Volume volume = relaxation.ascent({std::vector(model.row_count(), 3.0)});
        volume.ascend(steps, optimum_of(model, limits) + 1, never_stop);
        start = {volume.prices(), volume.scales()};
        for (Index column = 0; column < model.column_count(); ++column) {
            shares.push_back(volume.share(column));
        }
    }

    engines::Volume::Start start;
    std::vector<double> shares;
};

void solve_every_part(plain::PartPass& pass, double most_work) {
    for (Index part = 0; part < pass.part_count(); ++part) {
        auto [model, request] = pass.pose(part);
        request.most_work = most_work;
        const plain::PartResult result = solve_part(model, request, never_stop);
        const double optimum = optimum_of(model, {{}, 0, model.column_count()});
        ASSERT_LE(result.bound, optimum + 1e-9);
        ASSERT_NEAR(result.cost, cost_in(model, result.open), 1e-9);
        if (most_work == infinity) {
            ASSERT_NEAR(result.bound, optimum, 1e-5);
        }
        pass.record(part, result);
    }
}

TEST(Parts, TheirOptimaGiveABoundAndRuleOutNoGoodSolution) {
    int cut_and_gained = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Index columns = 1 + trial % 10;
        const plain::Model whole = sparse_model(1 + random.below(30), columns, random);
        const plain::Reduction core = reduce(whole, random_limits(columns, random));
        const Ascended root(core.model, core.decisions, trial % 3 == 0 ? 3 : 200);
        const plain::PartShape shape{random.uniform(0.5, 5), random.chance(0.5)};
        plain::PartPass pass(
            core, root.start.prices,
            partition(core.model, core.decisions, root.start.prices, root.shares, shape, random),
            {});
        const double first_bound = pass.bound();
        EXPECT_GE(first_bound,
                  plain::Relaxation(core.model, core.decisions).prove(root.start.prices) - 1e-3);
        do {
            solve_every_part(pass, trial % 5 == 0 ? 1e4 : infinity);
        } while (pass.start_next_sweep());
        const double optimum = optimum_of(core.model, core.decisions);
        ASSERT_LE(pass.bound(), optimum);
        cut_and_gained += pass.part_count() > 1 && pass.bound() > first_bound + 0.1 ? 1 : 0;

        const double cutoff = optimum + 1.5;
        const std::vector<ColumnState> states = pass.states_below(cutoff);
        for (unsigned set = 0; set < 1U << columns; ++set) {
            const bool is_good = cost_in(core.model, core.decisions, bits_of(set)) < cutoff;
            for (Index column = 0; column < columns && is_good; ++column) {
                ASSERT_NE(states[column],
                          (set >> column & 1U) != 0 ? ColumnState::out : ColumnState::in);
            }
        }
    }
    EXPECT_GT(cut_and_gained, 10);
}

/// Each column has a twin, whose costs differ a little.
plain::Model model_with_twins(Index pairs, Random& random) {
    plain::Model model = sparse_model(40, pairs, random);
    for (Index column = 0; column < pairs; ++column) {
        plain::Column twin{pairs + column, model.columns[column].opening};
        model.columns[column].for_each([&](Index row, float cost) {
            twin.add(row, cost + static_cast<float>(random.below(2)));
        });
        model.columns.push_back(std::move(twin));
    }
    return model;
}

TEST(Regions, ATreeThatSplitsOnThemFindsTheOptimum) {
    int split_on_regions = 0;
    for (int trial = 0; trial < 100; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const plain::Model model = model_with_twins(6, random);
        const plain::Decisions limits = random_limits(model.column_count(), random);
        const Ascended root(model, limits, trial % 2 == 0 ? 20 : 200);
        const double optimum = optimum_of(model, limits);
        double best = optimum + random.pick(std::array{1, 5, 500});
        const auto try_sites = [&](const std::vector<Index>& open) {
            best = std::min(best, cost_in(model, limits, open));
            return cost_in(model, limits, open);
        };
        plain::SiteTree tree(
            {model.column_count(), [&] { return best - 0.5; }, try_sites, never_stop,
             [&](double bound) { EXPECT_LE(std::min(bound, best), optimum); }},
            model, limits, root.start, root.shares, 0);
        const engines::Worker worker = tree.worker();
        run_alone(worker.run, worker.width);
        ASSERT_EQ(best, optimum);
        ASSERT_GE(tree.bound(), optimum - 0.5);
        split_on_regions +=
            tree.node_count() > 1 && are_sites_alike(model, root.start.prices, root.shares) ? 1 : 0;
    }
    EXPECT_GT(split_on_regions, 10);
}

/// Medians in the plane, with a site at each client.
struct PlaneTask {
    PlaneTask(Index count, Index k, Random& random)
        : input(input_of("uflp", {{"data", random_plane_text(count, random)}},
                         {{"k", std::to_string(k)}})),
          task(input.instance, patient_host(),
               {std::vector(count, 1.0), std::vector(count, infinity)}) {
        task.set_ceiling(infinity);
    }

    double cost_of(const std::vector<Index>& sites) const {
        return task.cost_of(sites, task.serve(sites));
    }

    host::Input input;
    plain::Task task;
};

TEST(Crossover, KeepsTheCountAndMostlyBeatsBothParents) {
    constexpr Index count = 120;
    constexpr Index k = 40;
    int beats_both = 0;
    for (int trial = 0; trial < 40; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const PlaneTask plane(count, k, random);
        const auto some_sites = [&](Index size) {
            std::vector<Index> sites = MetricSource::first_points(count);
            random.shuffle(sites);
            sites.resize(size);
            return sites;
        };
        const std::vector<Index> own = some_sites(k);
        const std::vector<Index> other = some_sites(k - 2 + trial % 5);
        const std::vector<Index> child = cross(plane.task, own, other, random);
        ASSERT_LE(size_of(child), k);
        ASSERT_LE(plane.cost_of(child), plane.cost_of(own) + 1e-9);
        beats_both +=
            plane.cost_of(child) < std::min(plane.cost_of(own), plane.cost_of(other)) ? 1 : 0;
    }
    EXPECT_GT(beats_both, 20);
}

TEST(TangentIncome, NoSiteInTheDiscEarnsMore) {
    constexpr Index count = 60;
    for (int trial = 0; trial < 100; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const PlaneTask plane(count, 3, random);
        const plain::Task& task = plane.task;
        const auto cost = [&](Index row, Index site) {
            return task.costs.cost(task.map.client(row), site);
        };
        std::vector<double> prices(count);
        for (Index row = 0; row < count; ++row) {
            prices[row] = cost(row, random.below(count));
        }
        const auto tangents = plain::TangentIncome::of(task, prices);
        ASSERT_TRUE(tangents);
        const Index center = random.below(count);
        for (Index site = 0; site < count && tangents; ++site) {
            const double radius = task.costs.instance().metric(center, site);
            plain::TangentIncome::Sum sum;
            tangents->add_rows(center, radius, 0, count, sum);
            double income = 0;
            for (Index row = 0; row < count; ++row) {
                income += std::max(0.0, prices[row] - cost(row, site));
            }
            ASSERT_GE(sum.most_within(radius), income);
            ASSERT_TRUE(site != center || sum.most_within(0) <= income * (1 + 1e-8) + 1e-9);
        }
    }
}

}  // namespace
}  // namespace circa::test
