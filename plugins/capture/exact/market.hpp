#pragma once

#include "linear/cheapest_choice.hpp"
#include "linear/side_rows.hpp"

#include <circa/context.hpp>

namespace circa::capture {

using engines::ColumnState;

/// An instance as the search sees it. A site's *pull* on a client is a multiple of that of all
/// rivals together. Open sites whose pulls sum to s lose the share 1 / (1 + s) of the client. A
/// pull may be infinite.
class Market {
public:
    /// Throws GiveUp if the host asks for a stop.
    Market(const Instance& instance, const Context& context);

    std::span<const double> demand;
    std::vector<ColumnState> states;  ///< A rival is out, and a required site in.
    Index most_open;
    engines::SideRows rows;

    Index client_count() const { return size_of(demand); }
    Index site_count() const { return size_of(states); }

    /// Calls visit(pulls) with a pointer to the site's pull on each client. On large input those
    /// are floats, rounded up, so that bounds hold.
    template <class Visit>
    auto with_pulls(Index site, const Visit& visit) const {
        const std::size_t first = demand.size() * site;
        return rough_.empty() ? visit(exact_.data() + first) : visit(rough_.data() + first);
    }

    /// For each client, 1 plus the pulls of these sites.
    std::vector<double> crowd_of(std::span<const Index> open) const;

    /// The demand that is lost at that crowd, with the pulls of one more site if that is not -1.
    double loss(std::span<const double> crowd, Index added = -1) const;

    /// As the problem does, it takes a tiny loss as none.
    double counted(double loss) const { return loss > least_loss_ ? loss : 0; }

    /// By how much the sites break the rows, in all.
    double breach(std::span<const Index> open) const;

    /// Whether one pass over that many sites is worth several threads.
    bool is_worth_threads(Index sites) const;

    Solution solution_of(const std::vector<Index>& open) const;

private:
    void store(Index client, Index site, double pull);

    std::vector<double> exact_;
    std::vector<float> rough_;
    double least_loss_;
};

}  // namespace circa::capture
