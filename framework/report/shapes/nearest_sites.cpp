#include "report/shapes/nearest_sites.hpp"

#include <tbb/parallel_for.h>

#include <circa/metric_source.hpp>

namespace circa::host {

Index nearest_named(const Input& input) {
    if (input.problem.has(CIRCA_PROBLEM_COVERS) &&
        input.instance.extras().number("times").value_or(1) > 1) {
        return 2;
    }
    return (traits_of(input.problem, input.instance) & CIRCA_PROBLEM_LEAVES_OUT) != 0 ? 1 : 0;
}

std::vector<std::array<NearSite, 2>> nearest_open_sites(const Input& input,
                                                        std::span<const OpenFacility> open,
                                                        std::span<const Index> clients,
                                                        Index count) {
    std::vector<std::array<NearSite, 2>> found(clients.size());
    if (count == 0 || !input.source->distance) {
        return found;
    }
    const FacilityInstance& given = input.instance;
    const auto offer = [&](Index i, Index site) {
        NearSite near{site, input.source->distance(clients[i], site)};
        for (NearSite& kept : found[i]) {
            if (near.distance < infinity && !(kept.distance <= near.distance)) {
                std::swap(kept, near);
            }
        }
    };
    // On roads a pair beyond the reach takes a search, so those within it are tried first.
    const bool far_is_dear =
        !input.source->snap.empty() && input.instance.extras().column(CIRCA_COLUMN_FIXED).empty();
    for (const bool within : {true, false}) {
        std::vector<Index> waiting = MetricSource::first_points(size_of(clients));
        std::erase_if(waiting, [&](Index i) { return found[i].at(count - 1).site != outlier; });
        for (const OpenFacility& site : within || far_is_dear ? open : open.first(0)) {
            tbb::parallel_for(0, size_of(waiting), [&](Index place) {
                const Index i = waiting[place];
                if (!far_is_dear ||
                    (given.service_cost(clients[i], site.index) < infinity) == within) {
                    offer(i, site.index);
                }
            });
        }
    }
    return found;
}

}  // namespace circa::host
