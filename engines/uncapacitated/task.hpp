/// Location without capacities: open some sites, and serve each client from its cheapest, or pay
/// for leaving it out. `uflp` and `cover` are both of this kind.
#pragma once

#include "geometry/client_map.hpp"
#include "search/incumbent.hpp"
#include "search/work_clock.hpp"

namespace circa::engines::uncapacitated {

/// What a problem makes of an instance.
struct Terms {
    std::vector<double> opening{};  ///< Per site.
    std::vector<double>
        penalty{};              ///< Per client, for leaving it out; infinity if it must be served.
    bool free_service = false;  ///< Service costs nothing, wherever it is allowed.
    Index least_open = 0;
};

/// An instance, with the best sites so far. Safe to use from any thread, once it has a ceiling.
class Task {
public:
    Task(const Instance& instance, const Context& host, Terms terms);

    const Context context;
    const SiteCosts costs;
    const ClientMap map;
    const std::vector<double> opening;
    const std::vector<Index> forced;
    const Index most_open;
    const ShouldStop should_stop;
    Incumbent<std::vector<Index>> best;

    Index row_count() const { return map.row_count(); }
    Index site_count() const { return costs.site_count(); }
    bool has_free_service() const { return free_service_; }
    bool may_leave_out() const { return may_leave_out_; }
    Index least_open() const { return least_open_; }

    /// Why no plan exists, as far as that shows without a search; or empty.
    std::string obstacle() const;

    /// The most that a row pays. For one that must be served it is above the ceiling, so that any
    /// set of sites has a cost, and one that leaves such a row out is worse than every plan.
    double penalty(Index row) const { return std::min(penalty_[row], 2 * ceiling_); }

    /// About how a row's costs compare in size with the others'.
    double weight(Index row) const;

    /// If there is a plan, one costs less than the ceiling. `known` is a plan's cost, or infinity.
    void set_ceiling(double known);
    bool has_plan() const { return best.cost() < ceiling_; }

    /// The two least costs of each row among these sites, or its penalty if that is less.
    ClientMap::Nearest serve(std::span<const Index> sites) const;
    double cost_of(std::span<const Index> sites, const ClientMap::Nearest& served) const;

    /// Offers them as the best, and returns their cost.
    double try_sites(std::vector<Index> sites);

    /// As ClientMap's, in this problem's costs.
    ClientMap::Horizon horizon(std::span<const double> limits) const;
    void scan(std::span<const ClientMap::Probe> probes, const ClientMap::Horizon& horizon,
              const ClientMap::Visit& visit) const;

    /// A bound that reaches this shows that the best sites cannot be improved. It only falls.
    double cutoff() const;

    /// `bound` holds for all plans below the cutoff.
    void state_bound(double bound) const;

private:
    std::optional<Solution> plan_of(const std::vector<Index>& sites) const;

    std::vector<double> penalty_;  ///< By row.
    bool may_leave_out_;
    bool free_service_;
    bool integral_;
    Index least_open_;
    double ceiling_ = infinity;
};

}  // namespace circa::engines::uncapacitated
