#pragma once

#include "msd/landscape.hpp"

namespace circa::msd {

struct Found {
    std::vector<Index> assignment{};
    double cost = infinity;
    std::vector<Index> witnesses{};  ///< The points that shaped it.
};

/// Improves `start`, a feasible clustering, and submits each better one. `moves` is the effort for
/// each cluster. The outcome does not depend on the number of threads.
Found search_locally(const Landscape& landscape, Found start, std::int64_t moves, Random random);

}  // namespace circa::msd
