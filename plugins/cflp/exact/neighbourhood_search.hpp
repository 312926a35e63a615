#pragma once

#include "cflp/exact/root.hpp"
#include "search/work_clock.hpp"

namespace circa::cflp {

/// Large-neighbourhood search. Each step sets the sites around one client free, keeps the others as
/// the best plan has them, and runs a short branch and bound. One object serves one thread.
class NeighbourhoodSearch {
public:
    NeighbourhoodSearch(const Root& root, Shared& shared, Experience& experience, Random random);

    /// There must be a plan.
    void take_step(const engines::ShouldStop& should_stop);

private:
    std::vector<Choice> choose_neighbourhood(const std::vector<bool>& open);

    const Root& root_;
    Shared& shared_;
    Random random_;
    Brancher brancher_;
    std::vector<std::vector<Model::Customer>> customers_;  ///< By site.
    double size_;
};

}  // namespace circa::cflp
