#pragma once

#include "capacitated/task.hpp"
#include "capacitated/transport.hpp"
#include "cflp/exact/row_flow.hpp"

namespace circa::cflp {

using namespace engines::capacitated;  // NOLINT(*-using-namespace): all of cflp works on these
                                       // models.

/// A feasible plan.
struct SplitPlan {
    std::vector<bool> open{};  ///< The plants follow the sites.

    Solution solution{};
    double cost = 0;
};

/// Appends to `open` whether each plant supplies anything.
void mark_plants(const Task& task, SplitPlan& plan);

/// Serves all clients from given sites, by a flow of least cost. One object serves one thread. Its
/// methods throw GiveUp if the host asks for a stop.
class Flows {
public:
    Flows(const Task& task, const Context& context);

    /// Nothing if it finds none. Sites that end up without clients are closed, if they may be.
    /// `opened` has sites and then plants, in rising order.
    std::optional<SplitPlan> plan(std::span<const Index> opened);

    /// No plan that opens exactly these costs less.
    double bound(std::span<const Index> opened);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_; }

private:
    /// A client without demand needs no room, and goes straight to its cheapest site.
    struct Posed {
        Transport transport{};
        std::vector<Share> direct{};
        double direct_cost = 0;
        bool has_all_routes = true;
    };

    std::span<const Index> take_plants(std::span<const Index> opened);
    std::optional<Posed> pose(std::span<const Index> sites, double slack);
    void add_plants(std::span<const Index> sites, double slack, Transport& transport) const;
    void add_routes(Index client, std::span<const Index> sites, std::span<const double> costs,
                    Posed& posed) const;
    std::optional<Shipment> ship(const Posed& posed, std::span<const Index> sites);
    std::optional<SplitPlan> plan_of(std::vector<Share> shares, std::span<const Index> sites) const;
    bool keeps_rows(const std::vector<bool>& open, std::span<const Share> shares) const;
    const RowFlow& under_rows(std::span<const Index> sites);
    std::optional<SplitPlan> plan_under_rows(std::span<const Index> sites);

    const Task& task_;
    Context context_;
    FlowUnit unit_;
    std::vector<Index> opened_;      ///< In the call under way.
    std::vector<bool> open_plants_;  ///< Those, and the kept ones.

    std::vector<double> prices_;  ///< Of a unit of room at each site, when it was last open.
    std::pair<std::vector<Index>, RowFlow>
        last_;  ///< A leaf asks for the bound, and then for the plan.
    double work_ = 0;
};

}  // namespace circa::cflp
