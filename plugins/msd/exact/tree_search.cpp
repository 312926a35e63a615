#include "msd/exact/tree_search.hpp"

#include "msd/exact/partial_clustering.hpp"
#include "msd/exact/tuning.hpp"
#include "msd/extension.hpp"
#include "search/cost_grid.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <utility>

namespace circa::msd {
namespace {

/// What the tasks of one search share.
struct SharedSearch {
    const SearchData& data;
    const Projections& projections;
    Witnesses& witnesses;
    double target;
    double most_work;
    engines::CostGrid grid{data.instance};
    std::atomic<double> work = 0;
    std::atomic<bool> abandoned = false;
    std::atomic<int> waiting_tasks = 0;
    tbb::task_group tasks{};

    double limit() const { return std::min(target, grid.cutoff(data.context.best_cost())); }
};

/// Searches one subtree, and gives branches away while no other task waits for a thread.
class Subtree {
public:
    explicit Subtree(SharedSearch& shared)
        : shared_(shared),
          instance_(shared.data.instance),
          state_(instance_, shared.witnesses, shared.projections),
          limit_(shared.limit()) {}

    void run(std::span<const Placement> path) {
        state_.catch_up();
        std::ranges::for_each(path, [&](Placement placement) { state_.push(placement); });
        visit();
        shared_.work += work_;
    }

private:
    static constexpr Index closed = -1;

    void visit() {
        work_ += 50 + state_.witness_count() * (state_.cluster_count() + 4.0) / 2;
        if (++nodes_ % 256 == 0) {
            check_in();
        }
        const Index witness =
            shared_.abandoned || state_.projects_beyond(limit_) ? closed : choose_witness();
        if (witness == closed) {
            return;
        }
        const std::size_t first = options_.size();
        add_options(witness);
        const std::size_t last = options_.size();
        for (std::size_t i = first; i < last; ++i) {
            const auto [rise, label] = options_[i];
            if (state_.cost() + rise < limit_ && !(i + 1 < last && give_away({witness, label}))) {
                state_.push({witness, label});
                visit();
                state_.pop();
            }
        }
        options_.resize(first);
    }

    void check_in() {
        limit_ = shared_.limit();
        if ((shared_.work += std::exchange(work_, 0)) > shared_.most_work ||
            shared_.data.context.should_stop()) {
            shared_.abandoned = true;
        }
    }

    void add_options(Index witness) {
        const std::size_t first = options_.size();
        const Index last_label = std::min(state_.cluster_count(), instance_.k - 1);
        for (Index label = state_.outliers_left() > 0 ? outlier : 0; label <= last_label; ++label) {
            if (const double rise = state_.rise({witness, label}); state_.cost() + rise < limit_) {
                options_.emplace_back(rise, label);
            }
        }
        std::sort(options_.begin() + static_cast<std::ptrdiff_t>(first), options_.end());
    }

    bool give_away(Placement next) {
        if (nodes_ < last_gift_ + tree_tuning.nodes_between_handovers ||
            shared_.waiting_tasks > 0 || threads_ == 1) {
            return false;
        }
        last_gift_ = nodes_;
        std::vector<Placement> path(state_.placements().begin(), state_.placements().end());
        path.push_back(next);
        ++shared_.waiting_tasks;
        shared_.tasks.run([&shared = shared_, path] {
            --shared.waiting_tasks;
            Subtree(shared).run(path);
        });
        return true;
    }

    /// Whether more witnesses need a cluster of their own than are left. A witness is homeless if
    /// no open cluster can afford it; it needs its own if no such one before it can afford to
    /// share.
    bool too_many_homeless() {
        const double slack = limit_ - state_.cost();
        const Index new_clusters = instance_.k - state_.cluster_count();
        homeless_.clear();
        for (Index witness = 0; witness < state_.witness_count(); ++witness) {
            const double* weights = shared_.witnesses.weights(witness);
            if (rises_[witness] >= slack && std::ranges::all_of(homeless_, [&](Index other) {
                    return weights[other] >= slack;
                })) {
                homeless_.push_back(witness);
                const Index needed = size_of(homeless_) - state_.outliers_left();
                if (needed > new_clusters || needed * instance_.opening_cost >= slack) {
                    return true;
                }
            }
        }
        return false;
    }

    /// The witness to branch on: the one that is dearest to place. If all fit, it looks for one
    /// that stands in the way of a whole solution.
    Index choose_witness() {
        while (state_.cost() < limit_) {
            state_.catch_up();
            state_.least_rises(rises_);
            const auto dearest = std::ranges::max_element(rises_);
            if (*dearest > 0) {
                return too_many_homeless() ? closed : static_cast<Index>(dearest - rises_.begin());
            }
            std::vector<Index> labels;
            if (const Index blocked = complete(labels); blocked != closed) {
                return blocked;
            }
            if (!learn_from(labels)) {
                break;
            }
        }
        return closed;
    }

    /// Places the other witnesses at no cost, or returns the one for which that failed. Branching
    /// on all of them instead would repeat every later failure for each of their free choices.
    Index complete(std::vector<Index>& labels) {
        const std::size_t depth = state_.placements().size();
        std::vector<Index> order;
        for (Index witness = 0; witness < state_.witness_count(); ++witness) {
            if (state_.labels()[witness] == PartialClustering::unplaced) {
                order.push_back(witness);
            }
        }
        std::ranges::stable_sort(order, std::greater(),
                                 [&](Index witness) { return rises_[witness]; });
        Index blocked = closed;
        for (const Index witness : order) {
            const Index label = state_.roomiest(witness);
            if (state_.rise({witness, label}) > 0) {
                blocked = witness;
                break;
            }
            state_.push({witness, label});
            work_ += state_.witness_count();
        }
        labels.assign(state_.labels().begin(), state_.labels().end());
        while (state_.placements().size() > depth) {
            state_.pop();
        }
        return blocked;
    }

    /// Extends a clustering of all witnesses. Returns whether the node has new witnesses to face.
    bool learn_from(const std::vector<Index>& labels) {
        const Extension extension = extend(shared_.data, shared_.witnesses, labels, false);
        work_ += 20'000 + 100.0 * instance_.size();
        if (extension.cost < shared_.data.context.best_cost()) {
            shared_.data.context.submit({extension.assignment});
        }
        shared_.witnesses.add(extension.trouble, shared_.data.context);
        check_in();
        if (extension.assignment.empty() || (!extension.trouble.empty() && !state_.catch_up())) {
            shared_.abandoned = true;  // There is no time, or no room for more witnesses.
        }
        return !extension.trouble.empty() && !shared_.abandoned;
    }

    SharedSearch& shared_;
    const ClusteringInstance& instance_;
    PartialClustering state_;
    double limit_;
    int threads_ = tbb::this_task_arena::max_concurrency();
    std::int64_t nodes_ = 0;
    std::int64_t last_gift_ = 0;
    double work_ = 0;
    std::vector<double> rises_;
    std::vector<Index> homeless_;
    std::vector<std::pair<double, Index>> options_;  ///< A stack: each node's rises and labels.
};

}  // namespace

SearchOutcome search_below(const SearchData& data, const Projections& projections,
                           Witnesses& witnesses, double target, double most_work) {
    SharedSearch shared{data, projections, witnesses, target, most_work};
    shared.tasks.run_and_wait([&] { Subtree(shared).run({}); });
    // The search sums costs in its own order, so it may be off by their rounding.
    return {shared.abandoned ? 0 : shared.limit() * (1 - 1e-13), shared.work};
}

}  // namespace circa::msd
