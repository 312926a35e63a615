#pragma once

#include "ucflp/thesis/counts/portal_tree.hpp"
#include "ucflp/thesis/counts/rounded_demands.hpp"

namespace circa::ucflp {

/// One table is made at each step, from those of at most two earlier steps.
struct TableStep {
    enum class Kind : std::uint8_t {
        place,  ///< A site or a client, by itself.
        join,   ///< Two sets of places within one region.
        rise    ///< A whole region: ways across it, and then up to the portals of its parent.
    };
    Kind kind = Kind::place;
    Index region = 0;
    Index left = -1;
    Index right = -1;
    SiteType clients{};  ///< The units of each type among its places.
};

/// The last is the rise of the root.
std::vector<TableStep> table_steps(const FacilityInstance& instance, const RoundedDemands& demands,
                                   const PortalTree& tree);

/// The same table for one type alone, the volume, as if demands could be split. Run upwards and
/// then downwards, it bounds what the rest of the tree costs beside any state.
class VolumeBound {
public:
    /// Throws GiveUp.
    VolumeBound(const FacilityInstance& instance, const RoundedDemands& demands,
                const PortalTree& tree, std::span<const TableStep> steps, double rate,
                const Context& context);

    /// No plan costs less.
    double least() const { return least_; }
    Index volume_of(std::span<const Index> units) const;

    /// If the step's sites offer that volume in all.
    double rest(Index step, Index volume) const {
        return volume < size_of(rest_[step]) ? rest_[step][volume] : infinity;
    }

private:
    double unit_ = 1;
    std::vector<Index> volumes_;  ///< Of a unit of each type.
    std::vector<std::vector<double>> rest_;
    double least_ = infinity;
};

}  // namespace circa::ucflp
