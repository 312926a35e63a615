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

void audit_status(const StoredResult& stored, const Verified& verified) {
    const Progress claimed{0, verified.objective, stored.lower_bound.value_or(-infinity)};
    if (contradicts(claimed.lower_bound, claimed.objective)) {
        throw InvalidSolution(
            fmt::format("its lower bound {} is above its own cost", claimed.lower_bound));
    }
    if (stored.status != name_of(Status::optimal) && stored.status != name_of(Status::feasible)) {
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
    Verified verified = verify(instance, *stored.assignment, centers);
    require_equal(*stored.objective, verified.objective, "the objective");
    audit_clusters(stored, *stored.assignment, verified);
    audit_status(stored, verified);
    return verified;
}

}  // namespace circa::host
