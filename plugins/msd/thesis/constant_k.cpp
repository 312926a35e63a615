/// msd/constant-k (Behsaz 2012, Algorithm 2.5.1). No parameters.
///
/// In a true metric, each cluster of an optimum with the fewest clusters is the set of points
/// within its diameter of a group of at most k - 1 witnesses. The printed loops guess all diameters
/// and groups at once. Here each guess for one cluster is tested once, and those that pass are
/// combined.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "msd/basics.hpp"
#include "msd/pair_table.hpp"
#include "msd/solvers.hpp"
#include "search/cost_grid.hpp"
#include "search/first_best.hpp"
#include "search/parallel.hpp"

#include <circa/metric_source.hpp>

#include <map>
#include <set>

namespace circa::msd {
namespace {

using engines::Candidate;
using engines::PointMask;

constexpr std::size_t most_guesses = 2'000'000;

/// Steps 4 to 8 for one diameter: the sets of exactly that diameter that a group can define.
class GroupGuesses {
public:
    GroupGuesses(const PairTable& table, double diameter, const Context& context,
                 std::atomic<std::size_t>& count)
        : table_(table), context_(context), count_(count) {
        for (Index point = 0; point < table.size(); ++point) {
            balls_.push_back(table.ball(point, diameter));
        }
        for (Index a = 0; a < table.size(); ++a) {
            for (Index b = a; b < table.size(); ++b) {
                if (table(a, b) == diameter) {
                    ends_.emplace_back(a, b);
                }
            }
        }
    }

    std::set<PointMask> with_groups_of(Index size) {
        narrow(PointMask::first(table_.size()), 0, size);
        return std::move(found_);
    }

private:
    void narrow(const PointMask& set, Index first, Index witnesses_left) {
        if (std::ranges::none_of(ends_, [&](const auto& pair) {
                return set.has(pair.first) && set.has(pair.second);
            })) {
            return;
        }
        PointMask too_wide;
        set.for_each([&](Index point) {
            if (!(set - balls_[point]).empty()) {
                too_wide.add(point);
            }
        });
        if (too_wide.empty() && found_.insert(set).second && ++count_ > most_guesses) {
            throw engines::GiveUp{true};
        }
        if (witnesses_left > 0 && context_.should_stop()) {
            throw engines::GiveUp{};
        }
        too_wide.for_each([&](Index witness) {
            if (witness >= first && witnesses_left > 0) {
                narrow(set & balls_[witness], witness + 1, witnesses_left - 1);
            }
        });
    }

    const PairTable& table_;
    const Context& context_;
    std::atomic<std::size_t>& count_;
    std::vector<PointMask> balls_;
    std::vector<std::pair<Index, Index>> ends_;
    std::set<PointMask> found_;
};

/// Step 3: every diameter that is not dearer than the best solution, 0 included. A candidate's cost
/// is its diameter.
std::vector<Candidate> guess_clusters(const ClusteringInstance& instance, const PairTable& table,
                                      const Context& context) {
    std::set<double> distinct;
    for (Index a = 0; a < table.size(); ++a) {
        for (Index b = 0; b <= a; ++b) {
            distinct.insert(table(a, b));
        }
    }
    const std::vector<double> diameters(distinct.begin(),
                                        distinct.upper_bound(context.best_cost()));
    std::vector<std::set<PointMask>> sets(diameters.size());
    std::atomic<std::size_t> count = 0;
    engines::for_each_index(size_of(diameters), [&](Index i) {
        sets[i] = GroupGuesses(table, diameters[i], context, count).with_groups_of(instance.k - 1);
    });
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < sets.size(); ++i) {
        std::ranges::transform(sets[i], std::back_inserter(candidates),
                               [&](const PointMask& set) { return Candidate{diameters[i], set}; });
    }
    return candidates;
}

/// Steps 9 to 12: disjoint guesses that hold every point.
class Combination {
public:
    Combination(const ClusteringInstance& instance, const PairTable& table,
                const std::vector<Candidate>& candidates, const Context& context)
        : instance_(instance), table_(table), context_(context), by_lowest_(table.size()) {
        for (const Candidate& candidate : candidates) {
            by_lowest_[candidate.members.lowest()].push_back(candidate);
            diameters_.emplace(candidate.members, candidate.cost);
        }
    }

    void run() {
        engines::for_each_index(size_of(by_lowest_[0]), [&](Index task) {
            std::vector<Candidate> chosen;
            add(by_lowest_[0][task], chosen, PointMask::first(table_.size()), 0, task);
        });
        if (best_.answer()) {
            context_.submit(*best_.answer());
        }
    }

private:
    /// Observation 2.5.1: two clusters that merge at no cost are not both in that optimum.
    bool stands_apart(const Candidate& candidate, const std::vector<Candidate>& chosen) const {
        return std::ranges::all_of(chosen, [&](const Candidate& other) {
            return table_.span(candidate.members, other.members) > candidate.cost + other.cost;
        });
    }

    void add(const Candidate& candidate, std::vector<Candidate>& chosen, PointMask rest,
             double cost, Index task) {
        rest = rest - candidate.members;
        cost += instance_.cost(candidate.cost);
        if (best_.excludes(cost, task) || !stands_apart(candidate, chosen)) {
            return;
        }
        chosen.push_back(candidate);
        if (rest.empty()) {
            record(chosen, task);
        } else if (size_of(chosen) + 1 == instance_.k) {
            if (const auto last = diameters_.find(rest); last != diameters_.end()) {
                add({last->second, rest}, chosen, rest, cost, task);
            }
        } else if (size_of(chosen) < instance_.k && !context_.should_stop()) {
            for (const Candidate& next : by_lowest_[rest.lowest()]) {
                if ((next.members - rest).empty()) {
                    add(next, chosen, rest, cost, task);
                }
            }
        }
        chosen.pop_back();
    }

    void record(const std::vector<Candidate>& chosen, Index task) {
        std::vector<double> diameters;
        std::vector<PointMask> sets;
        for (const Candidate& candidate : chosen) {
            diameters.push_back(candidate.cost);
            sets.push_back(candidate.members);
        }
        const Solution solution = solution_of(sets, table_.size());
        if (best_.offer(instance_.total_cost(diameters), task, solution)) {
            context_.submit(solution);
        }
    }

    const ClusteringInstance& instance_;
    const PairTable& table_;
    const Context& context_;
    std::vector<std::vector<Candidate>> by_lowest_;
    std::map<PointMask, double> diameters_;
    engines::FirstBest<Solution> best_;
};

void solve_constant_k(const ClusteringInstance& given, Context& context) {
    const ClusteringInstance instance = symmetric_instance(given);
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    try {
        const PairTable table(instance.metric, MetricSource::first_points(instance.size()));
        Combination(instance, table, guess_clusters(instance, table, context), context).run();
    } catch (const engines::GiveUp& reason) {
        engines::explain(reason, "msd", context);
        return;
    }
    if (!engines::is_true_metric(instance.metric, context)) {
        if (!context.should_stop()) {
            context.warn(
                "these distances break the triangle inequality, so the result may not be optimal");
        }
    } else if (!context.should_stop()) {
        // Each merge in the proof can lose the rounding that the triangle inequality is allowed.
        const double bound = context.best_cost() * (1 - 2 * instance.k * CIRCA_TRIANGLE_TOLERANCE);
        context.state_bound(engines::CostGrid(instance).round_up(bound));
    }
}

}  // namespace

Solver constant_k_solver() {
    return {.name = "constant-k",
            .problem = Problem::msd,
            .summary = "Guesses each cluster's diameter and witnesses; for small k",
            .source = "Behsaz 2012, Algorithm 2.5.1 and Theorem 2.5.1",
            .guarantee =
                "Optimal if it finishes, in a true metric. On other distances, rounded ones "
                "included, none",
            .requirements = "At most 256 points",
            .practical_size = "About 100 points for k = 3, and 50 for k = 5",
            .options = option::opening_cost,
            .check =
                [](const ClusteringInstance& instance, const Arguments& /*arguments*/) {
                    engines::require_at_most(engines::PointMask::capacity, instance);
                },
            .solve = solve_constant_k};
}

}  // namespace circa::msd
