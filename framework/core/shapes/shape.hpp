/// The host knows two shapes of instance: points with a metric, and clients with sites. A problem
/// names one. What the core does differently for the two is in this table. Each layer above has a
/// table of its own, and picks from it with for_shape().
#pragma once

#include "core/shapes/verified.hpp"

#include <set>

namespace circa::host {

/// Names of options, roles and features: "power", "max-open", "forbidden-pairs".
using OptionNames = std::set<std::string>;

struct Shape {
    const char* name;
    /// Whether verifying a solution can take as long as finding it.
    bool is_slow_to_verify;

    /// Of the points, or of the sites and then the clients. It is not set if there are only costs.
    const Metric& (*metric)(const Instance& instance);
    /// How many times its capacity a load may be.
    double (*overload)(const Instance& instance);

    /// The shape's options and features that the instance uses. A solver must honour each.
    OptionNames (*used_options)(const Instance& instance);
    /// Whether the costs already hold all that this column says, so that a solver may ignore it.
    bool (*implies_column)(const ProblemEntry& problem, const Instance& instance,
                           const std::string& name);

    /// Puts a solution in order, and notes the shape's own rules that it breaks. It trusts nothing,
    /// and throws InvalidSolution if the solution cannot even be priced.
    Verified (*arrange)(const ProblemEntry& problem, const Instance& instance, Solution solution);
};

namespace points {
extern const Shape shape;
}
namespace sites {
extern const Shape shape;
}

template <class Row>
const Row& for_shape(const ProblemEntry& problem, const Row& on_points, const Row& on_sites) {
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): the tables are static.
    return problem.is_on_sites() ? on_sites : on_points;
}

template <class Row>
const Row& for_shape(const Instance& instance, const Row& on_points, const Row& on_sites) {
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): the tables are static.
    return instance.is_clustering() ? on_points : on_sites;
}

/// Of a problem or an instance.
const Shape& shape_of(const auto& subject) {
    return for_shape(subject, points::shape, sites::shape);
}

/// The names that are paired with true.
inline OptionNames names_where(std::initializer_list<std::pair<const char*, bool>> options) {
    OptionNames names;
    for (const auto& [name, is_used] : options) {
        if (is_used) {
            names.insert(name);
        }
    }
    return names;
}

}  // namespace circa::host
