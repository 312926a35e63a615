#pragma once

#include "capacitated/model.hpp"

namespace circa::engines::capacitated {

/// Some clients fill `full` sites of a cluster, and the share `rest` of one more. So with y of its
/// sites open, the cluster serves them at most full + rest (y - full) times `unit`, its largest
/// capacity. That holds for every whole y, but not in between (a flow cover: Padberg, Van Roy and
/// Wolsey 1985).
struct FlowCover {
    std::vector<bool> has_site{};
    double unit = 0;
    double full = 0;
    double rest = 0;

    /// Of the units served, less `rest` for each open site.
    double limit() const { return full * (1 - rest); }
};

/// Cuts that hold for every solution of a model without soft facilities.
struct FlowCovers {
    std::vector<FlowCover> cuts{};
    std::vector<std::vector<Index>> of_client{};  ///< The cuts that count each client.

    /// Calls visit(cut, units) for each cut that counts the client's service from this site.
    template <class Visit>
    void for_each(Index client, double demand, Index site, const Visit& visit) const {
        for (const Index cut : of_client[client]) {
            if (cuts[cut].has_site[site]) {
                visit(cut, demand / cuts[cut].unit);
            }
        }
    }
};

}  // namespace circa::engines::capacitated
