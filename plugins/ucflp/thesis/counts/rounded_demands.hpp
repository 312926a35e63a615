#pragma once

#include "ucflp/thesis/slots.hpp"

namespace circa::ucflp {

/// Demands rounded down to a few types (Bateni and Hajiaghayi 2009; Behsaz 2012, section 3.5.1).
/// Whatever fitted still fits, and whatever fits now gives loads within 1 + epsilon.
struct RoundedDemands {
    RoundedDemands(const FacilityInstance& instance, double epsilon);

    /// A large client is one unit of its type. If there are small clients, the last type is their
    /// pieces, and lists them.
    std::vector<ClientType> types{};
    bool has_pieces = false;
    std::vector<Index> type_of{};  ///< By client; -1 for a tiny one, which takes no room.
    std::vector<Index> units{};    ///< Likewise.

    double size_of_client(Index client) const {
        return type_of[client] >= 0 ? units[client] * types[type_of[client]].size : 0;
    }
};

}  // namespace circa::ucflp
