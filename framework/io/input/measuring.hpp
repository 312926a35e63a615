#pragma once

#include "core/loader/registry.hpp"
#include "io/formats/space.hpp"
#include "io/text/option_values.hpp"

namespace circa::host {

struct Measured {
    Metric metric;
    std::string kind;  ///< For the summary: "euclidean", "symmetric matrix".
};

/// The space's distances under --metric and --round. It takes the space's data.
Measured measure(Space& space, const OptionValues& options, Registry& registry);

/// Whether the options say --round down. Refuses any other word.
bool rounds_down(const OptionValues& options);

}  // namespace circa::host
