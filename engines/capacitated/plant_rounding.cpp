#include "capacitated/plant_rounding.hpp"

namespace circa::engines::capacitated {

std::vector<bool> round_plants(const Relaxation& relaxation, const Ascent& ascent, Random& random) {
    constexpr double share_noise = 0.8;  // A share s is blurred by up to this times s (1 - s).
    const Model& model = relaxation.model();
    Offers offers;
    for (Index plant = 0; plant < model.plant_count(); ++plant) {
        const double share = ascent.facility_share(model.facility_count() + plant);
        offers.add(relaxation.domain().plants(model)[plant],
                   0.5 - share - share * (1 - share) * random.uniform(-share_noise, share_noise),
                   largest_load(model.supply.network->plants[plant].capacity));
    }
    Opening opening;
    opening.choose_by_room(offers, relaxation.supply().demand(), false, 0);
    std::vector<bool> wanted(model.plant_count());
    for (Index plant = 0; plant < size_of(wanted); ++plant) {
        wanted[plant] = opening.is_open(plant);
    }
    return wanted;
}

}  // namespace circa::engines::capacitated
