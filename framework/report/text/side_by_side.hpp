/// The plan beside today's, figure by figure.
#pragma once

#include "report/text/wording.hpp"

#include <cmath>

namespace circa::host {

/// One figure of the plan and of the start; NaN where there is none.
struct PairedFigure {
    std::string name;
    Measure measure;
    double plan = NAN;
    double today = NAN;
};

/// Each part that is not 0 in both, and then the objective. The result has a solution.
std::vector<PairedFigure> cost_figures(const Input& input, const Result& result);

/// The count of open sites or clusters, the distances, and what is left out.
std::vector<PairedFigure> service_figures(const Input& input, const Result& result);

}  // namespace circa::host
