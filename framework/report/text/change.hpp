/// What a result changes in the plan that it started from.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

struct Change {
    double saving = 0;            ///< Below 0 only if the start broke a rule. It may be infinite.
    std::vector<Index> opened{};  ///< Sites, in rising order.
    std::vector<Index> closed{};
    /// The clients with another site. Of points, those outside the cluster that took most of their
    /// old one.
    Index moved = 0;
};

/// Nothing unless the result has a start and a solution.
std::optional<Change> change_of(const Result& result);

/// "A, B and 3 more".
std::string site_list(const Input& input, const std::vector<Index>& sites,
                      std::size_t most_named = 6);

/// "120.5 (8.1%)".
std::string saving_text(const Input& input, const Result& result, const Change& change);

/// "opens A and B; closes C; moves 12 clients".
std::string change_text(const Input& input, const Change& change);

}  // namespace circa::host
