/// Transportation problems, and with them matchings. It hides LEMON.
#pragma once

#include <circa/context.hpp>

#include <optional>
#include <span>
#include <vector>

namespace circa::ucflp {

struct Route {
    Index source = 0;
    Index target = 0;
    double cost = 0;  ///< Per unit: finite, and at least 0.
};

struct Transport {
    std::vector<std::int64_t> supply{};  ///< Per source; all of it must be shipped.
    std::vector<std::int64_t> room{};    ///< Per target.
    std::vector<Route> routes{};
};

struct Shipment {
    std::vector<std::pair<Route, std::int64_t>> loads{};  ///< The routes in use.
    std::vector<double> prices{};                         ///< What a unit of room is worth.
    double cost = 0;
    double error = 0;  ///< The most by which rounded costs can have raised it above the least.

    /// Each source's target, where every supply is 1.
    std::vector<Index> targets() const;
};

/// Nothing if the supply does not fit. Throws GiveUp if the host asks for a stop.
std::optional<Shipment> cheapest_shipment(Transport transport, const Context& context);

/// The same, but it starts with the few routes that are best at the prices of a similar problem,
/// and adds others as they pay. The routes must be listed source by source.
std::optional<Shipment> cheapest_shipment(const Transport& transport, std::vector<double> prices,
                                          const Context& context);

}  // namespace circa::ucflp
