#include "linear/branch_and_cut.hpp"

#include <algorithm>

namespace circa::engines {
namespace {

struct BranchAndCutTuning {
    /// A node is cut while a round closes this part of its gap.
    static constexpr double least_cut_progress = 0.1;
    /// A node tries up to so many columns that were never branched on, with the simplex.
    static constexpr Index column_trials = 6;
    /// Near the root a good split saves the most, so more sets are tried there.
    static constexpr int shallow_depth = 8;
    static constexpr Index shallow_trials = 10;
    static constexpr Index deep_trials = 3;
    /// Of all copies of the program together: about 500 MB.
    static constexpr std::int64_t most_entries = 10'000'000;
};

}  // namespace

/// The work on one node.
class BranchAndCut::Expansion {
public:
    Expansion(BranchAndCut& search, const Lane& lane, const Turn& turn, Random& random)
        : search_(search),
          program_(*lane.program),
          should_stop_(lane.should_stop),
          ended_(turn.should_stop),
          random_(random) {}

    std::vector<Node> run(const Node& node, const Raise& raise) {
        bound_ = node.bound;
        if (is_closed()) {
            return {};
        }
        program_.restrict_to(node.restriction);
        if (node.basis) {
            program_.simplex().set_basis(*node.basis);
        }
        solve_and_cut(node.branch);
        raise(bound_);
        if (!is_closed()) {
            search_.goal_.found(program_.rounding());
        }
        if (is_closed() || should_stop_()) {
            return is_closed() ? std::vector<Node>() : std::vector{node};
        }
        const Node parent{bound_, program_.fixed_by_reduced_cost(cutoff() - own_bound_),
                          std::make_shared<const LinearProgram::Basis>(program_.simplex().basis()),
                          node.depth + 1};
        program_.restrict_to(parent.restriction);
        std::vector<Node> children = split(parent);
        if (children.empty()) {  // Every column is decided.
            search_.goal_.found(program_.rounding());
            raise(infinity);
        }
        for (Node& child : children) {
            child.basis = program_.has_cuts() ? nullptr : child.basis;
        }
        return children;
    }

private:
    using Tuning = BranchAndCutTuning;

    double cutoff() const { return search_.goal_.cutoff(); }
    bool is_closed() const { return bound_ >= cutoff(); }

    void solve() {
        do {
            own_bound_ = program_.solve();
            bound_ = std::max(bound_, own_bound_);
        } while (!is_closed() && !should_stop_() && program_.add_broken_rows());
    }

    void solve_and_cut(const PseudoCosts::Branch& branch) {
        solve();
        if (branch.site >= 0) {
            search_.pseudo_costs_.record(branch, std::min(bound_, cutoff()) - branch.bound);
        }
        for (double before = -infinity;
             program_.has_cuts() && !is_closed() && !should_stop_() &&
             own_bound_ - before > Tuning::least_cut_progress * (cutoff() - own_bound_);
             solve()) {
            before = own_bound_;
            program_.add_cuts(random_);
        }
    }

    /// The child with none of these columns, and the one with at least one.
    static std::vector<Node> children_of(const Node& parent, const std::vector<Index>& columns) {
        std::vector<Node> children(2, parent);
        for (const Index column : columns) {
            children[0].restriction.states[column] = ColumnState::out;
        }
        if (columns.size() == 1) {
            children[1].restriction.states[columns[0]] = ColumnState::in;
        } else {
            children[1].restriction.groups.push_back(columns);
        }
        return children;
    }

    std::vector<Node> children_on(const Node& parent, Index column, double value) const {
        std::vector<Node> children = children_of(parent, {column});
        children[0].branch = {column, false, value, bound_};
        children[1].branch = {column, true, value, bound_};
        return children;
    }

    /// Strong branching: raises the children's bounds by solving them. Spare threads solve copies
    /// of the program.
    void try_children(std::span<Node> children, const Node& parent) {
        const bool on_copies = search_.threads_per_node() > 1;
        const auto try_child = [&](Index i) {
            const std::unique_ptr<NodeProgram> copy = on_copies ? program_.clone(ended_) : nullptr;
            NodeProgram& program = on_copies ? *copy : program_;
            program.restrict_to(children[i].restriction);
            children[i].bound = std::max(children[i].bound, program.solve());
            program.restrict_to(parent.restriction);
            program.simplex().set_basis(*parent.basis);
        };
        search_.spreading_ += int{on_copies};
        for_each_index(size_of(children), try_child, on_copies);
        search_.spreading_ -= int{on_copies};
    }

    /// No children if no column is free.
    std::vector<Node> split(const Node& parent) {
        const IndexSets sets = program_.branching_sets(
            parent.depth <= Tuning::shallow_depth ? Tuning::shallow_trials : Tuning::deep_trials);
        if (sets.empty()) {
            return split_on_column(parent);
        }
        std::vector<Node> pairs;
        for (const std::vector<Index>& set : sets) {
            std::ranges::move(children_of(parent, set), std::back_inserter(pairs));
        }
        std::vector<Node> best{pairs[0], pairs[1]};
        const Index count = sets.size() > 1 ? size_of(pairs) : 0;
        for (Index next = 0, tried = 0; next < count && !should_stop_(); next += 2) {
            if (next == tried) {
                tried = std::min(count, next + 2 * search_.threads_per_node());
                try_children(std::span(pairs).subspan(next, tried - next), parent);
            }
            std::vector<Node> children{pairs[next], pairs[next + 1]};
            if (std::max(children[0].bound, children[1].bound) >= cutoff()) {
                return children;
            }
            if (worth(children) > worth(best)) {
                best = std::move(children);
            }
        }
        if (best[0].bound < best[1].bound) {
            std::swap(best[0], best[1]);
        }
        return best;
    }

    /// The product of the parts of the gap that the children close.
    double worth(const std::vector<Node>& children) const {
        constexpr double no_rise = 1e-4;  // So that the other child still counts.
        const auto rise = [&](const Node& child) {
            return std::clamp((child.bound - bound_) / (cutoff() - bound_), no_rise, 1.0);
        };
        return rise(children[0]) * rise(children[1]);
    }

    /// By pseudo-costs, which strong branching starts. If no column is fractional it takes a whole
    /// one, so that the search always ends.
    std::vector<Node> split_on_column(const Node& parent) {
        const std::vector<double> values(program_.values().begin(), program_.values().end());
        const auto promise = [&](Index column) {
            const bool is_whole = std::min(values[column], 1 - values[column]) <= simplex_noise;
            return std::pair(is_whole ? 0 : search_.pseudo_costs_.worth(column, values[column]),
                             values[column]);
        };
        std::vector<std::pair<std::pair<double, double>, Index>> ranked;
        for (Index column = 0; column < size_of(parent.restriction.states); ++column) {
            if (parent.restriction.states[column] == ColumnState::free) {
                ranked.emplace_back(promise(column), column);
            }
        }
        if (ranked.empty()) {
            return {};
        }
        std::ranges::sort(ranked, std::greater());
        std::vector<Node> trials;
        for (const auto& [known, column] :
             std::span(ranked).first(std::min(Tuning::column_trials, size_of(ranked)))) {
            if (known.first > 0 && !search_.tried_[column].exchange(true)) {
                std::ranges::move(children_on(parent, column, values[column]),
                                  std::back_inserter(trials));
            }
        }
        try_children(trials, parent);
        for (const Node& trial : trials) {
            search_.pseudo_costs_.record(trial.branch, std::min(trial.bound, cutoff()) - bound_);
        }
        for (auto& [known, column] : ranked) {
            known = promise(column);
        }
        const Index column = std::ranges::max(ranked).second;
        std::vector<Node> children = children_on(parent, column, values[column]);
        if (values[column] <= 0.5) {
            std::swap(children[0], children[1]);
        }
        return children;
    }

    BranchAndCut& search_;
    NodeProgram& program_;
    const ShouldStop& should_stop_;
    const ShouldStop& ended_;  ///< The same, for other threads.
    Random& random_;
    double own_bound_ = -infinity;  ///< Of the last solve, to which the reduced costs belong.
    double bound_ = -infinity;      ///< The highest known.
};

BranchAndCut::BranchAndCut(std::unique_ptr<NodeProgram> program, std::int64_t entries, double bound,
                           CutGoal goal)
    : root_(std::move(program)),
      goal_(std::move(goal)),
      most_lanes_(static_cast<int>(1 + BranchAndCutTuning::most_entries / (entries + 1))),
      pseudo_costs_(size_of(root_->restriction().states)),
      tried_(root_->restriction().states.size()),
      tree_({bound, root_->restriction()}, NodeOrder::depth_first, goal_.bound) {}

void BranchAndCut::run(const Turn& turn) {
    Lane& lane = lanes_.at(turn.lane, [] { return Lane(); });
    lane.should_stop = turn.polled();
    if (!lane.program) {
        lane.program = root_->clone([&lane] { return lane.should_stop(); });
    }
    Random random(turn.seed);
    tree_.grow(turn, [&](const Node& node, const Raise& raise) {
        return Expansion(*this, lane, turn, random).run(node, raise);
    });
}

}  // namespace circa::engines
