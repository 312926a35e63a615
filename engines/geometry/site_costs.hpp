#pragma once

#include "geometry/point_tree.hpp"
#include "geometry/sources.hpp"
#include "search/large_array.hpp"

#include <circa/context.hpp>

#include <memory>
#include <mutex>

namespace circa::engines {

/// The service costs of an instance on sites, in batches, from either side. They are the host's to
/// the last bit. Where they follow from a metric, they come from its vector kernels and no table
/// is kept. Safe to use from any thread.
class SiteCosts {
public:
    SiteCosts(const Instance& instance, const Context& context);

    const FacilityInstance& instance() const { return instance_; }
    Index site_count() const { return instance_.facility_count(); }
    Index client_count() const { return instance_.client_count(); }

    /// The site that must serve the client, or -1.
    Index fixed_site(Index client) const {
        return fixed_.empty() ? -1 : static_cast<Index>(fixed_[client]);
    }

    /// Whether every finite cost is a whole number.
    bool integral() const { return integral_; }

    double cost(Index client, Index site) const;
    void from_site(Index site, std::span<const Index> clients, double* out) const;
    void to_client(Index client, std::span<const Index> sites, double* out) const;

    /// The client's costs at all sites. They are in `scratch`, which has room for them, or in a
    /// table.
    std::span<const double> row_of(Index client, std::span<double> scratch) const;

    const Pairs& listed_pairs() const { return pairs_; }

    /// Whether each allowed pair costs the client's weight times the metric's distance.
    bool follows_metric() const { return by_metric_; }

    /// A tree of the sites whose cells bound the costs; null if the costs have no such metric, or
    /// if there are too few sites for it to pay. It is built when it is first asked for.
    const PointTree* site_tree() const;

    /// Whether the costs follow from a metric in which cells of points bound them.
    bool has_geometry() const;

    /// Whether a ClientMap is the faster way to serve the clients from so many sites.
    bool repays_map(Index open_sites) const;

    // These are only for costs that follow the metric.

    double weight(Index client) const { return weights_[client]; }
    void distances_from(Index site, std::span<const Index> clients, double* out) const;

    /// No site at least this far from the client serves it for less.
    double least_cost(Index client, double distance) const {
        return distance <= instance_.max_distance ? distance * weights_[client] : infinity;
    }

    /// A fixed list of clients, laid out for batches from many sites.
    class Clients {
    public:
        Clients(const SiteCosts& costs, std::vector<Index> clients);

        const std::vector<Index>& list() const { return clients_; }
        void from_site(Index site, double* out) const;

        /// With geometry: no site of the cell, whose pivot is `site`, serves them for less.
        void from_cell(Index site, const PointTree::Cell& cell, double* out) const;

    private:
        const SiteCosts* costs_;
        std::vector<Index> clients_;
        Targets targets_;
        std::vector<double> weights_;
    };

    /// A fixed list of sites, laid out for batches to many clients.
    class Sites {
    public:
        Sites(const SiteCosts& costs, std::vector<Index> sites);

        const std::vector<Index>& list() const { return sites_; }
        void to_client(Index client, double* out) const;

    private:
        const SiteCosts* costs_;
        std::vector<Index> sites_;
        std::optional<Sources> sources_;
    };

private:
    void fill_table();

    bool is_barred(Index client, Index site) const {
        return fixed_site(client) >= 0 && fixed_site(client) != site;
    }

    double cost_at(Index client, Index site, double distance) const {
        return is_barred(client, site) || distance == infinity ? infinity
                                                               : least_cost(client, distance);
    }

    FacilityInstance instance_;
    Context context_;
    std::span<const double> weights_;
    std::span<const double> fixed_;
    Pairs pairs_;
    bool by_metric_ = false;
    bool integral_ = false;
    LargeArray<double> table_memory_;
    std::span<const double>
        table_;  ///< Client by client; empty unless it is small and the only fast way.
    mutable std::once_flag tree_built_;
    mutable std::unique_ptr<PointTree> tree_;
};

/// Each client's cheapest among some sites.
struct NearestSites {
    std::vector<Index> site;  ///< -1 if none may serve it.
    std::vector<double> cost;
};

/// For the clients of the list, in its order; on several threads if that pays.
NearestSites nearest_sites(const SiteCosts& costs, std::span<const Index> clients,
                           std::span<const Index> sites);

/// The sites that every solution opens: those that are required, and those that a client is fixed
/// to.
std::vector<Index> forced_sites(const SiteCosts& costs);

/// All that are open in a solution, in rising order.
std::vector<Index> open_sites(const SiteCosts& costs, const Solution& solution);

/// Why no plan exists for a reason that one client or the forced sites show, in the user's ids;
/// empty if there is none. `must_serve` says which clients count.
std::string plain_obstacle(const SiteCosts& costs, const std::function<bool(Index)>& must_serve,
                           const Context& context);

}  // namespace circa::engines
