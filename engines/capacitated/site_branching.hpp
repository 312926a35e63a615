/// What the trees of ucflp and cflp share: a node's ascent, and its split on the sites.
#pragma once

#include "capacitated/ascent.hpp"
#include "capacitated/cardinality_branching.hpp"
#include "search/pseudo_costs.hpp"

namespace circa::engines::capacitated {

struct Node {
    Domain domain{};
    std::shared_ptr<const Prices> prices{};
    double bound = 0;
    double step_size = 0.1;  ///< Where its parent's ascent ended.
    Index depth = 0;
    bool has_new_cardinality = false;

    /// The choice that made this node, if it was on a site or on a client's arc.
    PseudoCosts::Branch branch{};
    bool is_on_client = false;

    std::size_t bytes() const {
        return sizeof(Node) + domain.facilities.size() + domain.arcs.size() / 8 +
               sizeof(Domain::CopyRange) * domain.copies.size() +
               sizeof(double) * prices->clients.size() / 2;
    }
};

struct NodeOutcome {
    double bound;  ///< No solution in the node costs less than both this and the limit.
    std::vector<Node> children;  ///< The more promising one last; none if the node is closed.
};

/// What the branches in the trees of one model have gained so far. Its threads share it.
struct Experience {
    explicit Experience(const Model& model)
        : sites(model.facility_count() + model.plant_count()), clients(model.client_count()) {}

    PseudoCosts sites;
    PseudoCosts clients;
    CardinalityBranching::Record cardinalities;
    std::atomic<double> rounding_credit = 0;  ///< The work that the roundings may still take.
};

/// One object serves one thread.
class SiteBrancher {
public:
    struct Settings {
        int most_rounds;  ///< Of a node's ascent. After these, branching raises the bound faster.
        /// The ascent goes on while this many more such rounds would close the node.
        double rounds_to_close;
        double open_first_share;  ///< Above it, the child that opens the site goes first.
        bool prefers_large_sites;
    };

    SiteBrancher(const Model& model, const Context& context, Experience& experience,
                 const Settings& settings)
        : model_(model), context_(context), experience_(experience), settings_(settings) {}

    /// For a long search, which repays the trials that this needs.
    void use_cardinalities() {
        cardinalities_ =
            std::make_unique<CardinalityBranching>(model_, context_, experience_.cardinalities);
    }
    bool uses_cardinalities() const { return cardinalities_ != nullptr; }

    /// Raises the node's bound in rounds of `steps`, and learns from the rise. Returns the bound.
    double climb(const Node& node, Ascent& ascent, int steps, const std::function<double()>& limit);

    /// The plants follow the sites.
    std::vector<double> site_shares(const Ascent& ascent) const;

    /// On a site or a plant, from the number `first` on. No children unless a free one's share is
    /// more than `least_doubt` away from 0 and from 1.
    std::vector<Node> split_on_site(const Node& tightened, std::span<const double> shares,
                                    double least_doubt, Index first = 0) const;

    /// These children, or those under a cardinality constraint.
    std::vector<Node> best_of_splits(const Node& tightened, std::vector<Node> children,
                                     std::span<const double> shares, double limit);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return cardinalities_ ? cardinalities_->work() : 0; }

private:
    double room_of(Index site) const;

    const Model& model_;
    Context context_;
    Experience& experience_;
    Settings settings_;
    std::unique_ptr<CardinalityBranching> cardinalities_;
};

}  // namespace circa::engines::capacitated
