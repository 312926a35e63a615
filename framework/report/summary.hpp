/// A result in words, for the terminal and for the page.
#pragma once

#include "run/input.hpp"
#include "run/result.hpp"
#include "text/columns.hpp"

namespace circa::host {

/// The result for a person to read: at most a screenful.
std::string summary(const Input& input, const Result& result);

/// A gap as a percentage, rounded up so that it never looks smaller than it is.
std::string gap_text(double gap);

/// What was asked: "least sum of radii, at most 4 clusters".
std::string task_text(const Instance& instance);

/// "cost 943.89, optimal".
std::string outcome_text(const Result& result);

/// Names with their values: the input, the status, the objective and so on.
std::vector<std::pair<std::string, std::string>> key_figures(const Input& input,
                                                             const Result& result);

/// The first clusters or open sites.
struct RecordList {
    TextRows rows{};  ///< The first is the header.
    std::string alignment{};
    std::vector<Index> ranks{};  ///< Each record's place in the solution's own list.
    Index left_out = 0;
};

RecordList records_of(const Input& input, const Verified& solution, Index most);

/// What else a reader should know, in lines; often nothing.
std::string remarks_on(const Instance& instance, const Result& result);

}  // namespace circa::host
