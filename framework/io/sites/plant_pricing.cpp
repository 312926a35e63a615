#include "core/text/strings.hpp"
#include "io/input/measuring.hpp"
#include "io/sites/pricing.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

void warn_of_unreached_sites(const Plants& plants, const FacilityInstance& sites,
                             ReadNotes& notes) {
    std::vector<Index> unreached;
    for (Index site = 0; site < sites.facility_count(); ++site) {
        bool is_reached = false;
        for (Index plant = 0; plant < plants.size(); ++plant) {
            is_reached = is_reached || plants.inbound_cost(plant, site) < infinity;
        }
        if (!is_reached) {
            unreached.push_back(site);
        }
    }
    if (!unreached.empty()) {
        notes.warnings.push_back(fmt::format(
            "no plant reaches the site {}, so it can serve no demand{}",
            in_quotes(sites.facility_id(unreached[0])),
            unreached.size() > 1 ? fmt::format("; the same holds for {} more", unreached.size() - 1)
                                 : ""));
    }
}

}  // namespace

Plants priced_plants(FacilityData& data, const IdList& ids, const FacilityInstance& sites,
                     const OptionValues& options, Registry& registry) {
    PlantData& given = data.plants;
    const Index count = size_of(given.capacity);
    if (given.places) {
        const Metric metric = measure(*given.places, options, registry).metric;
        for (Index plant = 0; plant < count; ++plant) {
            for (Index site = 0; site < sites.facility_count(); ++site) {
                given.inbound.push_back(metric(plant, count + site));
            }
        }
    }
    const double rate = options.amount("inbound-rate", limits::magnitude).value_or(1);
    const bool is_rounded = rounds_down(options);
    for (double& cost : given.inbound) {
        cost = cost < infinity ? rate * (is_rounded ? std::floor(cost) : cost) : infinity;
    }
    const Plants plants{given.capacity, given.unit_cost,      given.opening_cost,    given.required,
                        ids.data(),     given.inbound.data(), sites.facility_count()};
    warn_of_unreached_sites(plants, sites, data.notes);
    return plants;
}

}  // namespace circa::host
