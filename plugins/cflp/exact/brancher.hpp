#pragma once

#include "cflp/exact/best_sites.hpp"
#include "common/capacity/ascent.hpp"
#include "common/capacity/quota_branching.hpp"
#include "common/pseudo_costs.hpp"

#include <circa/random.hpp>

namespace circa::cflp {

struct Node {
    double bound = 0;
    std::vector<Choice> choices{};
    std::shared_ptr<const Prices> prices{};
    std::vector<Quota> quotas{};
    int depth = 0;
    common::PseudoCosts::Branch branch{};  ///< The one that led to it.

    std::size_t bytes() const { return 200 + choices.size() + 4 * prices->clients.size(); }
};

/// What all threads of a search share.
struct Shared {
    const Task& task;
    Context context;
    BestSites& best;
    common::PseudoCosts pseudo_costs;
    QuotaBranching::Record quotas{};
};

/// Tries the sites with the largest shares in the ascent, as many as the rules ask for.
void round_shares(const Relaxation& relaxation, const Ascent& ascent, BestSites& best, Flows& flows,
                  Random& random);

/// Works on the nodes of a search that branches on sites alone: once those are decided, a flow
/// gives the best plan (Görtz and Klose 2012). One object serves one thread.
class Brancher {
public:
    Brancher(const Model& model, Shared& shared, Random random);

    /// For a long search, which repays the trials that this needs.
    void use_quotas() { quotas_.emplace(relaxation_.model(), shared_.context, shared_.quotas); }

    struct Outcome {
        double bound;  ///< No plan in the node costs less than both this and the limit.
        std::vector<Node> children;  ///< The more promising one last; none if the node is closed.
    };

    /// After a stop, the only child is the node itself.
    Outcome expand(const Node& node);

private:
    Outcome bound_and_split(const Node& node);
    void climb(Ascent& ascent) const;
    double close_leaf(const std::vector<Choice>& choices, double bound);
    Domain domain_of(const Node& node) const {
        return {node.choices, whole_.arcs, {}, node.quotas};
    }
    std::vector<Node> split_on_site(const Node& node, std::span<const double> shares) const;
    std::vector<Node> split(const Node& node, std::span<const double> shares);

    Shared& shared_;
    Random random_;
    Domain whole_;
    Relaxation relaxation_;
    Flows flows_;
    std::optional<QuotaBranching> quotas_;
};

}  // namespace circa::cflp
