#pragma once

#include "search/pseudo_costs.hpp"
#include "search/tree.hpp"
#include "uncapacitated/regions.hpp"
#include "uncapacitated/relaxation.hpp"

namespace circa::engines::uncapacitated {

/// How a SiteTree talks to its caller, from any thread.
struct TreeGoal {
    Index site_count = 0;
    std::function<double()> cutoff;  ///< It may fall at any time.
    /// Offers these sites as a solution, and returns their true cost.
    std::function<double(std::vector<Index> sites)> try_sites;
    ShouldStop should_stop;
    std::function<void(double)> bound = [](double) {};
};

/// Branch and bound on a model, with the Lagrangian bound at each node. A node decides sites by
/// their reduced cost, and shrinks its model once many are decided.
class SiteTree {
public:
    /// `bound` is known to hold. `shares` is the fractional solution at the start.
    SiteTree(TreeGoal goal, Model model, Decisions decisions, Volume::Start start,
             std::span<const double> shares, double bound);

    Worker worker();

    double bound() const { return search_.bound(); }
    std::int64_t node_count() const { return search_.node_count(); }

    /// Whether a solution was below the cutoff only because a cap was too low. The search is still
    /// right, but it may have to try very many such solutions.
    bool was_misled() const { return misled_; }

private:
    struct Node {
        double bound = 0;
        std::shared_ptr<const Model> model;
        Decisions decisions;
        std::shared_ptr<const Volume::Start> start;
        std::size_t model_bytes = 0;   ///< If this node has made its model.
        PseudoCosts::Branch branch{};  ///< The one that led to it.

        /// Those that must have an open site. They become rows of the model only while the node is
        /// in work, which spares each node a copy. `start` has their prices.
        std::vector<Region> regions{};
        int region_depth = 0;  ///< It also counts those that a smaller model has taken in.

        std::size_t bytes() const {
            return decisions.states.size() + start->prices.size() * sizeof(double) + model_bytes;
        }
    };

    std::vector<Node> expand(const Node& node, const Raise& raise);
    void try_columns(const Model& model, const Decisions& decisions, std::vector<Index> columns);
    static void shrink(Node& node, const Model& model, const Relaxation& relaxation, double room,
                       std::vector<double>& shares);
    std::vector<Node> split(Node node, std::span<const double> shares) const;
    std::vector<Node> split_on_region(Node node, Region region) const;

    TreeGoal goal_;
    bool splits_regions_;

    PseudoCosts pseudo_costs_;
    Tree<Node> search_;
    std::atomic<bool> misled_ = false;
};

}  // namespace circa::engines::uncapacitated
