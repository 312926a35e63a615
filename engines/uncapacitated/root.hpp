#pragma once

#include "uncapacitated/pricing.hpp"
#include "uncapacitated/relaxation.hpp"

namespace circa::engines::uncapacitated {

/// The bound before any branching. In each round it builds a model around the current prices,
/// raises them there, and rules out sites by their reduced cost. If the model cannot hold every
/// site that is left, it holds a *core* of them, and the others are priced after the ascent.
class Root {
public:
    Root(Task& task, Random random);

    void run_round();

    /// Holds for all plans below the task's cutoff.
    double bound() const { return bound_; }

    /// Whether the last round held every site that is left, and gained little.
    bool has_settled() const { return settled_; }

    const Model& model() const { return model_; }
    const std::vector<double>& prices() const { return start_.prices; }
    const std::vector<double>& scales() const { return start_.scales; }

    /// The columns' values in the last round's fractional solution.
    std::vector<double> shares_in(const Model& model) const;

    /// For a free site. No plan below the cutoff may differ from that state.
    void decide(Index site, ColumnState state) { states_[site] = state; }

    /// For the columns of the model.
    Decisions decisions() const;

    /// Builds the model with these caps. False if it cannot hold every site that is left.
    bool rebuild(std::vector<double> caps);

    /// Caps that leave the prices room to rise by about that share.
    std::vector<double> caps_with_room(double share) const;

private:
    std::vector<Index> free_sites() const;
    void ascend(Volume& volume, int steps);
    void round_shares(const Volume& volume, const Relaxation& relaxation);
    void bound_all_sites(Relaxation& relaxation, bool complete, double work);

    Task& task_;
    Random random_;
    std::vector<ColumnState> states_;  ///< By site.
    std::vector<float> shares_;        ///< Likewise.
    std::vector<Index> favourites_;    ///< Sites that the next core should hold, the best first.
    Model model_;
    Volume::Start start_;
    double bound_ = 0;
    std::int64_t size_ = 1;  ///< Of the core, in multiples of the first.
    int rounds_ = 0;
    bool settled_ = false;
    /// Whether the sites outside the core make most of the gap. A long ascent then only fits the
    /// prices to the core.
    bool core_misleads_ = false;
};

}  // namespace circa::engines::uncapacitated
