/// The two ascents for uncapacitated facility location (Behsaz 2012, section 3.1.1).
///
/// Time rises from 0. Each client offers every closed site its weight times what the lesser of the
/// time and its *cap* exceeds their distance. A site opens once the offers pay for it, and lowers
/// the caps of all clients.
#pragma once

#include "geometry/unit_costs.hpp"

namespace circa::engines {

enum class Offers : std::uint8_t {
    /// Jain and Vazirani 2001: a client that has been served goes on paying what it offered.
    stay,
    /// Jain, Mahdian and Saberi 2002: it offers only what it would save by moving.
    shrink
};

struct SiteAscent {
    std::vector<Index> sites;   ///< Those that were paid for, in that order; at least one.
    std::vector<double> times;  ///< At which each client was first served.
};

/// With the opening costs times `opening_scale`. Throws GiveUp.
SiteAscent ascend_to_sites(const UnitCosts& costs, Offers offers, double opening_scale,
                           const Context& context);

/// Jain and Vazirani's second phase: of the sites that were paid for, those that share no payer
/// with an earlier one that opens.
std::vector<Index> independent_sites(const UnitCosts& costs, std::span<const Index> paid,
                                     std::span<const double> times);

}  // namespace circa::engines
