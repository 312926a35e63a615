#pragma once

#include "ucflp/model.hpp"

namespace circa::ucflp {

/// An assignment that may overload facilities, at a penalty for each unit that each facility sets.
/// Every move has a gain, which is what it takes off penalised_cost(), and is then applied.
class Plan {
public:
    explicit Plan(const Model& model);

    /// Clients of `start` may be -1; those are placed greedily, the largest first. Facilities that
    /// are `wanted` count as paid for until they have been used.
    void reset(const Assignment& start, const std::vector<bool>& wanted);

    const Assignment& assignment() const { return facility_of_; }
    std::span<const Index> clients_of(Index facility) const { return members_[facility]; }
    bool is_open(Index facility) const {
        return !members_[facility].empty() || model_.facilities[facility].required;
    }
    double excess(Index facility) const {
        return std::max(0.0, loads_[facility] - model_.facilities[facility].capacity);
    }
    bool has_room(Index facility, Index client) const {
        return loads_[facility] + model_.demand(client) <= model_.facilities[facility].capacity;
    }
    /// What the facility would pay for its overload with that much more load.
    double penalty(Index facility, double added = 0) const {
        return penalties_[facility] *
               std::max(0.0, loads_[facility] - model_.facilities[facility].capacity + added);
    }
    double room(Index facility) const {
        return model_.facilities[facility].capacity - loads_[facility];
    }
    Index open_count() const { return open_count_; }
    double service_cost(Index client) const { return costs_[client]; }
    bool is_placed() const { return placed_; }

    /// What leaving its facility would save, beside the client's own service cost.
    double relief(Index client) const;

    double shift_gain(Index client, const Arc& arc) const;
    void shift(Index client, const Arc& arc);

    /// `arc` leads from `client` to the facility of `other`.
    /// Exact if it is above `to_beat`.
    double swap_gain(Index client, const Arc& arc, Index other, double to_beat = -infinity) const;
    void swap(Index client, const Arc& arc, Index other);

    void set_penalties(double penalty) { std::ranges::fill(penalties_, penalty); }
    void scale_penalty(Index facility, double factor) { penalties_[facility] *= factor; }

    // Recounted from the assignment.
    double plain_cost() const;
    double penalised_cost() const;

private:
    double penalty_change(Index facility, double added) const {
        return penalty(facility, added) - penalty(facility);
    }
    bool is_last_client(Index client) const {
        return members_[facility_of_[client]].size() == 1 &&
               !model_.facilities[facility_of_[client]].required;
    }
    void place(Index client, const Arc& arc);
    void place_greedily(Index client, const std::vector<bool>& wanted);

    const Model& model_;
    Assignment facility_of_;
    std::vector<double> costs_;
    std::vector<std::vector<Index>> members_;
    std::vector<Index> places_;  ///< Of each client, among the members of its facility.
    std::vector<double> loads_;
    std::vector<double> penalties_;
    Index open_count_ = 0;
    bool placed_ = false;  ///< Whether every client has an arc.
};

}  // namespace circa::ucflp
