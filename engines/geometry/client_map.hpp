#pragma once

#include "geometry/site_costs.hpp"

namespace circa::engines {

/// The clients as *rows*, in an order that keeps neighbours together, and in nested groups that a
/// query can pass over. Without geometry the order is the input's, and nothing is passed over.
class ClientMap {
public:
    ClientMap(const SiteCosts& costs, const std::function<bool()>& should_stop);

    /// Of only these clients.
    ClientMap(const SiteCosts& costs, std::span<const Index> clients,
              const std::function<bool()>& should_stop);

    Index row_count() const { return size_of(clients_); }
    Index client(Index row) const { return clients_[row]; }

    /// Where the row's client stands in the list that the map was made of.
    Index position(Index row) const { return positions_[row]; }

    /// Cuts the rows into runs of near neighbours, each of at most that many. Returns where each
    /// run starts, and then the number of rows.
    std::vector<Index> runs(Index longest) const;

    /// Each row's two cheapest among some sites.
    struct Nearest {
        std::vector<Index> site;  ///< -1 if none may serve it.
        std::vector<double> first;
        std::vector<double> second;
    };

    Nearest nearest(std::span<const Index> sites) const;

    /// For each group, how far from it a site can be and still matter.
    using Horizon = std::vector<double>;

    /// A site matters to a row if it serves it for less than the row's limit.
    Horizon horizon(const std::function<double(Index row)>& limit) const;

    /// A site; or with a cell of the site tree, whose pivot it is, the best that any member can do.
    struct Probe {
        Index site = 0;
        const PointTree::Cell* cell = nullptr;
    };

    /// Is given a probe's place in the list, and its costs to the rows from `first_row` on.
    using Visit = std::function<void(Index probe, Index first_row, std::span<double> costs)>;

    /// Visits each probe's rows in rising order, among them all to which it matters.
    void scan(std::span<const Probe> probes, const Horizon& horizon, const Visit& visit) const;

private:
    struct Group {
        PointTree::Cell cell;  ///< Of rows, with a client as its pivot.
        Index left = -1;       ///< Both are -1 for a leaf. A group comes before its children.
        Index right = -1;
        std::shared_ptr<const SiteCosts::Clients>
            members{};  ///< For a leaf, unless they take much room.

        bool is_leaf() const { return left < 0; }
    };

    Index add_group(const PointTree::Cell& cell, std::span<const Index> given);
    std::shared_ptr<const SiteCosts::Clients> members_of(const Group& leaf) const;
    std::vector<double> distances_to(const Group& group, std::span<const Index> sites) const;
    void find_nearest(const Group& group, std::vector<Index> sites, Nearest& nearest) const;
    void scan_group(Index index, std::span<const Probe> probes, std::vector<Index> places,
                    const Horizon& horizon, const Visit& visit) const;

    /// One batch of distances costs little more than the test that would save half of it.
    static constexpr Index leaf_rows = 128;

    const SiteCosts& costs_;
    std::vector<Index> clients_;
    std::vector<Index> positions_;
    std::vector<Group> groups_;
};

}  // namespace circa::engines
