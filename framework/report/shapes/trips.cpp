#include "report/shapes/trips.hpp"

#include "report/picture/chart.hpp"

#include <set>

namespace circa::host {

Trips::Trips(std::vector<Trip> trips) {
    for (const Trip& trip : trips) {
        total_ += trip.demand;
        unserved_ += trip.is_served ? 0 : trip.demand;
    }
    std::erase_if(trips, [](const Trip& trip) { return !std::isfinite(trip.distance); });
    std::ranges::sort(trips, {}, &Trip::distance);
    for (const Trip& trip : trips) {
        distances_.push_back(trip.distance);
        sums_.push_back(sums_.back() + trip.demand);
        travelled_ += trip.demand * trip.distance;
    }
}

double Trips::within(double distance) const {
    return sums_[std::ranges::upper_bound(distances_, largest_load(distance)) - distances_.begin()];
}

std::vector<double> round_distances(const Input& input, const Trips& trips) {
    constexpr int choices = 25;
    const ChartAxis axis(0, trips.worst(), choices);
    std::set<double> distances;
    for (int i = 1; i <= axis.steps(); ++i) {
        distances.insert(axis.tick(i));
    }
    if (view_of(input.instance).reach < trips.worst()) {
        distances.insert(input.max_distance());
    }
    return {distances.begin(), distances.end()};
}

double telling_distance(const Input& input, const Trips& trips) {
    constexpr double most_demand = 0.8;
    if (view_of(input.instance).reach < trips.worst()) {
        return input.max_distance();
    }
    const std::vector<double> distances = round_distances(input, trips);
    return *std::find_if(distances.begin(), distances.end() - 1, [&](double distance) {
        return trips.within(distance) >= most_demand * trips.total();
    });
}

}  // namespace circa::host
