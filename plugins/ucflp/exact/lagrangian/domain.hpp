#pragma once

#include "ucflp/indices.hpp"
#include "ucflp/model.hpp"

namespace circa::ucflp {

enum class Choice : std::uint8_t { free, open, closed };

/// The solutions that a node of the search still allows.
struct Domain {
    std::vector<Choice> facilities{};
    std::vector<bool> arcs{};  ///< By the model's index.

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
    std::vector<double> room{};  ///< By facility.
    double fixed_cost = 0;       ///< Of the settled clients and the open facilities.
    double demand = 0;           ///< Of the others.
    Index openings_left = 0;

    std::span<const FreeArc> arcs_of(Index position) const {
        return {arcs.data() + starts[position], arcs.data() + starts[position + 1]};
    }

    /// Draws all simple consequences, in `domain` too. Returns false if it has no solution.
    bool derive(const Model& model, Domain& domain);

private:
    enum class Pass : std::uint8_t { impossible, changed, stable };
    Pass pass(const Model& model, Domain& domain);
    void open(const Model& model, Domain& domain, Site facility);
};

}  // namespace circa::ucflp
