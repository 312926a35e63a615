/// Transportation problems, and with them matchings. It hides LEMON.
#pragma once

#include <circa/context.hpp>

#include <cmath>
#include <optional>
#include <span>
#include <vector>

namespace circa::engines::capacitated {

/// A flow needs whole numbers. This makes them of amounts that add up to `total`, to 17 digits.
class FlowUnit {
public:
    explicit FlowUnit(double total) {
        constexpr int bits = 58;
        std::frexp(total, &exponent_);
        exponent_ = bits - exponent_;
    }

    std::int64_t down(double amount) const { return whole(std::floor(scaled(amount))); }
    std::int64_t up(double amount) const { return whole(std::ceil(scaled(amount))); }
    double scaled(double amount) const { return std::ldexp(amount, exponent_); }
    double unscaled(double units) const { return std::ldexp(units, -exponent_); }

private:
    static std::int64_t whole(double units) {
        return static_cast<std::int64_t>(std::min(units, 0x1p60));
    }

    int exponent_ = 0;
};

struct Route {
    Index source = 0;
    Index target = 0;
    double cost = 0;  ///< Per unit: finite, and at least 0.
};

struct Transport {
    std::vector<std::int64_t> supply{};  ///< Per source; all of it must be shipped.
    std::vector<std::int64_t> room{};    ///< Per target.
    std::vector<Route> routes{};
    std::vector<std::int64_t> least{};  ///< Per target, at most its room; or empty for none.

    // A second stage, if `far_room` is not empty: all that reaches a target must go on to a far
    // one.
    std::vector<Route> onward{};
    std::vector<std::int64_t> far_room{};
};

struct Shipment {
    std::vector<std::pair<Route, std::int64_t>> loads{};  ///< The first stage's routes in use.
    std::vector<double>
        prices{};  ///< What a unit of room is worth. It is below 0 only at a least amount.
    double cost = 0;
    double error = 0;  ///< The most by which rounded costs can have raised it above the least.

    /// Each source's target, where every supply is 1.
    std::vector<Index> targets() const;
};

/// Nothing if the supply does not fit. Throws GiveUp if a host is given, and asks for a stop.
std::optional<Shipment> cheapest_shipment(Transport transport,
                                          const std::optional<Context>& context);

/// The same, but it starts with the few routes that are best at the prices of a similar problem,
/// and adds others as they pay. The routes must be listed source by source.
std::optional<Shipment> cheapest_shipment(const Transport& transport, std::vector<double> prices,
                                          const Context& context);

}  // namespace circa::engines::capacitated
