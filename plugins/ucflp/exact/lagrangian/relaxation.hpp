#pragma once

#include "ucflp/exact/lagrangian/opening.hpp"

namespace circa::ucflp {

/// The Lagrangian multipliers. Whatever their values, they give a valid bound.
struct Prices {
    std::vector<double> clients{};
    double opening = 0;  ///< For the limit on open facilities; at least 0.
};

/// Relaxes "each client is served once". What remains is a knapsack for each facility, and one
/// over the facilities that asks for enough room. One object serves one thread.
class Relaxation {
public:
    explicit Relaxation(const Model& model);

    /// Returns false if the domain plainly has no solution.
    bool restrict_to(Domain domain);

    /// A lower bound for the domain; infinite if it has too little room.
    double evaluate(const Prices& prices);

    /// Lets the bound lose about this much, by solving the knapsacks only nearly.
    void allow_loss(double loss) { loss_ = loss; }

    /// Opens this much more room than the demand. Unless it is 0, the bound is only an estimate.
    void ask_for_spare_room(double spare) { spare_ = spare; }

    /// Removes from the domain what cannot be in a solution cheaper than `limit`, judging by these
    /// prices, and restricts itself to the rest. Returns false if nothing is left.
    bool tighten(const Prices& prices, double limit);

    const Model& model() const { return model_; }
    const Domain& domain() const { return domain_; }
    const Residual& residual() const { return residual_; }

    // For the last evaluation. An item's id is its position among the residual's arcs.
    bool is_open(Index facility) const { return opening_.is_open(facility); }
    std::span<const Item> served_by(Index facility) const {
        return std::span(items_[facility]).first(packings_[facility].count);
    }

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_ + knapsack_.work + opening_.work(); }

private:
    void collect_items(const Prices& prices);
    void pack(Index facility, Knapsack& knapsack);
    void pack_all(const std::vector<Index>& facilities);
    double choose(Opening& opening) const;
    double total_if(Index facility, Choice choice, double total);
    void drop_arcs(const Prices& prices, const std::vector<double>& slack);

    const Model& model_;
    Domain domain_;
    Residual residual_;
    double constant_ = 0;  ///< The part of the bound that does not depend on the open facilities.
    double opening_price_ = 0;
    double loss_ = 0;
    double spare_ = 0;
    Index open_count_ = 1;
    std::vector<std::vector<Item>> items_;
    std::vector<Packing> packings_;
    std::vector<double> values_;  ///< Of opening each facility: a lower bound until it is packed.
    std::vector<char> packed_;
    std::vector<int> last_open_;  ///< The latest evaluation that opened each.
    int evaluations_ = 0;
    std::vector<Index> batch_;
    Knapsack knapsack_;
    Opening opening_;
    Opening trial_;
    double work_ = 0;
};

}  // namespace circa::ucflp
