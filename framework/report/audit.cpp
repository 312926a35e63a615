#include "report/audit.hpp"

#include "run/ledger.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <cmath>

namespace circa::host {
namespace {

void require_equal(double stated, double recomputed, const std::string& what) {
    if (std::abs(stated - recomputed) > 1e-9 * std::abs(recomputed)) {
        throw InvalidSolution(
            fmt::format("it gives {} as {}, but that is {}", what, stated, recomputed));
    }
}

void audit_clusters(const StoredResult& stored, std::span<const Index> labels,
                    const Verified& verified) {
    require_equal(size_of(stored.clusters), size_of(verified.clusters), "the number of clusters");
    for (Index point = 0; point < size_of(labels); ++point) {
        if (labels[point] >= size_of(stored.clusters)) {
            throw InvalidSolution(fmt::format("the label {} names no cluster", labels[point]));
        }
        if (labels[point] != outlier) {
            const Cluster& stated = stored.clusters[labels[point]];
            const Cluster& recomputed = verified.clusters[verified.assignment[point]];
            if (stated.size != recomputed.size || stated.extent != recomputed.extent) {
                const std::string name = fmt::format(" of cluster {}", labels[point]);
                require_equal(stated.size, recomputed.size, "the size" + name);
                require_equal(stated.extent, recomputed.extent,
                              (stated.center >= 0 ? "the radius" : "the diameter") + name);
            }
        }
    }
}

void audit_facilities(const StoredResult& stored, const Verified& verified) {
    require_equal(size_of(stored.facilities), size_of(verified.facilities),
                  "the number of open sites");
    for (std::size_t i = 0; i < stored.facilities.size(); ++i) {
        const std::string name = fmt::format(" of open site {}", i);
        require_equal(stored.facilities[i].index, verified.facilities[i].index, "the row" + name);
        require_equal(stored.facilities[i].load, verified.facilities[i].load, "the load" + name);
        require_equal(stored.facilities[i].clients, verified.facilities[i].clients,
                      "the clients" + name);
    }
    require_equal(stored.overload_surcharge.value_or(0), verified.overload_surcharge,
                  "the overload surcharge");
}

void audit_status(const StoredResult& stored, const Verified& verified) {
    const Progress claimed{0, verified.objective, stored.lower_bound.value_or(-infinity)};
    if (!verified.beyond_allowed_load && contradicts(claimed.lower_bound, claimed.objective)) {
        throw InvalidSolution(
            fmt::format("its lower bound {} is above its own cost", claimed.lower_bound));
    }
    const bool within_capacity =
        stored.status == name_of(Status::optimal) || stored.status == name_of(Status::feasible);
    if (verified.overloaded ? stored.status != name_of(Status::overloaded) : !within_capacity) {
        throw InvalidSolution(
            fmt::format("its status {} does not fit its solution", in_quotes(stored.status)));
    }
    if (stored.status == name_of(Status::optimal) && claimed.gap().value_or(1) > optimal_gap) {
        throw InvalidSolution("it says optimal, but its lower bound leaves a gap");
    }
}

}  // namespace

Verified audit(const Instance& instance, const StoredResult& stored) {
    if (!stored.assignment || !stored.objective) {
        throw InvalidSolution("it has no assignment or no objective");
    }
    std::vector<Index> centers(stored.clusters.size());
    std::ranges::transform(stored.clusters, centers.begin(), &Cluster::center);
    Verified verified = verify(instance, *stored.assignment, centers, stored.capacity_factor);
    require_equal(*stored.objective, verified.objective, "the objective");
    if (instance.is_clustering()) {
        audit_clusters(stored, *stored.assignment, verified);
    } else {
        audit_facilities(stored, verified);
    }
    audit_status(stored, verified);
    return verified;
}

}  // namespace circa::host
