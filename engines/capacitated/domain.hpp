#pragma once

#include "capacitated/flow_covers.hpp"

#include <memory>

namespace circa::engines::capacitated {

/// At most `count` of these sites open, or else at least that many.
struct Cardinality {
    std::shared_ptr<const std::vector<Index>> sites{};  ///< In rising order.
    Index count = 0;
    bool is_most = true;

    /// By how much that many open sites break it.
    Index excess(Index open) const { return is_most ? open - count : count - open; }
};

/// The solutions that a node of the search still allows.
struct Domain {
    /// Of a soft facility, beyond its first.
    struct CopyRange {
        double fewest = 0;  ///< Above 0 only if it is open.
        double most = 0;
    };

    std::vector<Choice> facilities{};  ///< The plants follow them.

    std::vector<bool> arcs{};         ///< By the model's index. May be empty for all.
    std::vector<CopyRange> copies{};  ///< Empty if no facility is soft.
    std::vector<Cardinality> cardinalities{};
    std::shared_ptr<const FlowCovers> cuts{};  ///< They rule out no solution. May be null.

    std::span<const FlowCover> all_cuts() const {
        return cuts ? std::span(cuts->cuts) : std::span<const FlowCover>();
    }

    /// Without the plants.
    std::vector<Choice> sites(const Model& model) const {
        return {facilities.begin(), facilities.begin() + model.facility_count()};
    }
    std::span<const Choice> plants(const Model& model) const {
        return std::span(facilities).subspan(model.facility_count());
    }

    static Domain whole(const Model& model);
};

/// What is left to decide in a domain. A client with one arc left is settled, and opens its
/// facility.
struct Residual {
    struct FreeArc {
        double cost = 0;
        Site facility{};
        Index index = 0;  ///< In the model.
    };

    Assignment settled{};           ///< -1 for the others.
    std::vector<Client> clients{};  ///< The others.
    std::vector<Index> starts{};    ///< Of each one's arcs, and one past the last.
    std::vector<FreeArc> arcs{};
    std::vector<double> room{};  ///< By facility, with its fewest copies.
    std::vector<double> need{};  ///< By facility: what it lacks of its least load.
    double fixed_cost = 0;       ///< Of the settled clients, the open facilities and those copies.
    double demand = 0;           ///< Of the others.
    Index openings_left = 0;
    Index openings_owed = 0;
    std::vector<double> row_sums{};   ///< By side row, of the settled clients.
    std::vector<bool> row_matters{};  ///< False if a row surely holds, or no bound may rest on it.

    std::span<const FreeArc> arcs_of(Index position) const {
        return {arcs.data() + starts[position], arcs.data() + starts[position + 1]};
    }

    /// Draws all simple consequences, in `domain` too. Returns false if it has no solution.
    bool derive(const Model& model, Domain& domain);

private:
    enum class Pass : std::uint8_t { impossible, changed, stable };
    Pass pass(const Model& model, Domain& domain);
    Pass close_starved(const Model& model, Domain& domain) const;
    Pass apply_cardinalities(const Model& model, Domain& domain);
    Pass apply_rows(const Model& model, Domain& domain);
    bool drop_arcs_beyond(const Model& model, std::span<const double> slack, Domain& domain) const;
    bool drop_unsupplied(const Model& model, const Domain& domain);
    bool settle(const Model& model, Domain& domain, Client client, const FreeArc& arc);
    void open(const Model& model, Domain& domain, Site facility);
    void buy_copies(const Model& model, Site facility, double count);

    std::vector<double> largest_;  ///< By facility, its room with all the copies that it may buy.
};

}  // namespace circa::engines::capacitated
