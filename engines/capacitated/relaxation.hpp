#pragma once

#include "capacitated/opening.hpp"
#include "capacitated/soft_packing.hpp"
#include "capacitated/supply_relaxation.hpp"

namespace circa::engines::capacitated {

/// The Lagrangian multipliers. Whatever their values, they give a valid bound.
struct Prices {
    std::vector<double> clients{};
    /// For an open facility: above 0 for the most that may open, and below for the fewest.
    double opening = 0;
    /// Of the domain's cuts, and then its cardinality constraints. Each is at least 0, and those
    /// that it lacks are 0.
    std::vector<double> limits{};

    std::vector<double> rows{};  ///< Of the side rows, likewise.
    SupplyPrices supply{};
};

/// The prices as an ascent moves them.
struct Multipliers {
    std::span<const double> clients;  ///< By position in the residual. Each is at most its cap.
    double opening = 0;
    std::span<const double> limits;
    std::span<const double> rows;
    std::span<const double> supply;
};

/// Relaxes "each client is served once". What remains is a knapsack for each facility, and the
/// choice of facilities: one more knapsack that asks for enough room, or the cheapest few where
/// their count settles that. One object serves one thread.
class Relaxation {
public:
    explicit Relaxation(const Model& model);

    /// Returns false if the domain plainly has no solution.
    bool restrict_to(Domain domain);

    /// A lower bound for the domain; infinite if it has too little room.
    double evaluate(const Multipliers& prices);
    double evaluate(const Prices& prices);

    /// Lets the bound lose about this much, by solving the knapsacks only nearly.
    void allow_loss(double loss) { loss_ = loss; }

    /// Opens this much more room than the demand. Unless it is 0, the bound is only an estimate.
    void ask_for_spare_room(double spare) { spare_ = spare; }

    /// Removes from the domain what cannot be in a solution cheaper than `limit`, judging by these
    /// prices, and restricts itself to the rest. Returns false if nothing is left.
    bool tighten(const Prices& prices, double limit);

    /// The same for the facilities and plants alone, and it leaves the domain as it is. Nothing if
    /// no solution is left.
    std::optional<std::vector<Choice>> decide_facilities(const Prices& prices, double limit);

    /// After either: how far above its price a client may pay at this facility, in such a solution.
    double allowance(Index facility) const { return allowances_[facility]; }

    const Model& model() const { return model_; }
    const Domain& domain() const { return domain_; }
    const Residual& residual() const { return residual_; }
    SupplyRelaxation& supply() { return supply_; }
    const SupplyRelaxation& supply() const { return supply_; }

    /// By position: the unserved cost, or else the least cost that the model leaves out.
    const std::vector<double>& caps() const { return caps_; }

    /// The client of an arc of the residual, by position.
    Index owner(Index arc) const { return owners_[arc]; }

    /// By position: the client's arc to the outside, or -1. Empty if there is no outside.
    const std::vector<Index>& ways_out() const { return ways_out_; }

    /// Beyond those that the residual has paid for.
    Copies copies_on_offer(Index facility) const;

    /// Whether the limits on the count are left to the opening price.
    bool prices_the_count() const { return rule_ == Rule::priced_count; }

    // For the last evaluation. An item's id is its position among the residual's arcs.

    bool is_open(Index facility) const { return opening_.is_open(facility); }
    double copies_of(Index facility) const { return packings_[facility].copies; }
    double price_of_room(Index facility) const { return packings_[facility].price; }

    /// Calls visit(arc, part) for each arc of the residual that it uses.
    template <class Visit>
    void for_each_service(const Visit& visit) const {
        for (Index facility = 0; facility < model_.facility_count(); ++facility) {
            if (const Packing& packing = packings_[facility]; is_open(facility)) {
                for (const Item& item : std::span(items_[facility]).first(packing.count)) {
                    visit(item.id, 1.0);
                }
                if (packing.part > 0) {
                    visit(items_[facility][packing.count].id, packing.part);
                }
            }
        }
        for (Index i = 0; i < size_of(dear_ways_out_); ++i) {
            if (opening_.is_open(model_.facility_count() + i)) {
                visit(dear_ways_out_[i], 1.0);
            }
        }
    }

    /// Calls visit(cut, units) for what each cut counts of the settled clients.
    template <class Visit>
    void for_each_settled_in_cuts(const Visit& visit) const {
        for (Index client = 0; client < model_.client_count() && domain_.cuts; ++client) {
            if (const Index site = residual_.settled[client]; site >= 0) {
                domain_.cuts->for_each(client, model_.demand(client), site, visit);
            }
        }
    }

    /// With the prices of its terms in the side rows, and of the supply for the client's demand.
    double priced_cost(const Residual::FreeArc& arc, double demand) const {
        return arc.cost + demand * supply_.load_price(arc.facility) +
               price_of(model_.rows.terms(model_.arc(arc.index).terms), row_prices_);
    }

    /// Where all sites are decided: what the rows over pairs add to a bound, beside those priced
    /// costs.
    double price_of_pair_rows() const;

    /// By how much each side row is above its limit.
    void measure_rows(std::span<double> excess) const;

    /// What a unit of room is worth in the choice of facilities, beyond the prices.
    double price_of_any_room() const { return opening_.price_of_room(); }

    /// The least that a unit of room is worth to an open facility, or 0 if none is open.
    double least_price_of_room() const;

    /// What one more open facility would be worth.
    double worth_of_an_opening() const;

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_ + knapsack_.work + opening_.work() + supply_.work(); }

private:
    /// What limits the choice of facilities.
    enum class Rule : std::uint8_t { room, count, priced_count };

    void index_arcs();
    void choose_rule();
    double profit_of(Index arc) const;
    void collect_items(std::span<const double> prices);
    void price_limits();
    void price_rows();
    void estimate(Index facility);
    Window window_of(Index facility) const;
    Packing pack_within(Index facility, const Window& window, Knapsack& knapsack);
    void pack(Index facility, Knapsack& knapsack);
    void pack_all(const std::vector<Index>& facilities);
    void offer_other_room();
    void offer_copies(Index facility);
    void serve_with_bought_copies();
    double choose(Opening& opening) const;
    double total_if(Index facility, Choice choice, double total, bool resolves);
    void drop_arcs(double limit);

    const Model& model_;
    const bool has_least_loads_;
    Domain domain_;
    Residual residual_;
    SupplyRelaxation supply_{model_};
    Rule rule_ = Rule::room;
    double open_room_ = 0;     ///< Of the facilities that the domain opens.
    double largest_room_ = 0;  ///< Of a free one.
    std::vector<double> caps_;
    std::vector<Index> owners_;
    std::vector<Index> last_helpful_;  ///< By position: the last arc that helps a side row, or -1.
    std::vector<Index> ways_out_;
    std::vector<std::vector<Index>> arcs_into_;  ///< Of the facilities that lack load.
    double loss_ = 0;
    double spare_ = 0;

    std::vector<double> prices_;
    double opening_price_ = 0;
    std::vector<double>
        surcharges_;  ///< By facility, from the cuts, the cardinalities and the rows.
    std::vector<double> limit_prices_;
    std::vector<double> row_prices_;
    double constant_ = 0;  ///< The part of the bound that does not depend on the open facilities.
    double filler_ = -infinity;  ///< The most that an arc beyond the model earns per unit.
    Index open_count_ = 1;
    std::vector<std::vector<Item>> items_;
    std::vector<Packing> packings_;
    Offers offers_;                     ///< A facility's value is a lower bound until it is packed.
    std::vector<Index> dear_ways_out_;  ///< The arcs of the offers that follow the facilities.
    std::vector<Index> lot_owners_;     ///< The facilities of the copies that follow those.
    std::vector<char> packed_;
    std::vector<int> last_open_;  ///< The latest evaluation that opened each.
    int evaluations_ = 0;
    std::vector<Index> batch_;
    std::vector<double> allowances_;
    Knapsack knapsack_;
    Opening opening_;
    Opening trial_;
    double work_ = 0;
};

}  // namespace circa::engines::capacitated
