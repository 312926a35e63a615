#pragma once

#include "ucflp/indices.hpp"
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
    Site site_of(Client client) const { return Site(facility_of_[client]); }
    std::span<const Client> clients_of(Site facility) const { return members_[facility]; }
    bool is_open(Site facility) const {
        return !members_[facility].empty() || model_.facilities[facility].required;
    }
    double excess(Site facility) const {
        return std::max(0.0, loads_[facility] - model_.facilities[facility].capacity);
    }
    bool has_room(Site facility, Client client) const {
        return loads_[facility] + model_.demand(client) <= model_.facilities[facility].capacity;
    }
    /// What the facility would pay for its overload with that much more load.
    double penalty(Site facility, double added = 0) const {
        return penalties_[facility] *
               std::max(0.0, loads_[facility] - model_.facilities[facility].capacity + added);
    }
    double room(Site facility) const {
        return model_.facilities[facility].capacity - loads_[facility];
    }
    Index open_count() const { return open_count_; }
    double service_cost(Client client) const { return costs_[client]; }
    bool is_placed() const { return placed_; }

    /// What leaving its facility would save, beside the client's own service cost.
    double relief(Client client) const;

    double shift_gain(Client client, const Arc& arc) const;
    void shift(Client client, const Arc& arc);

    /// `arc` leads from `client` to the facility of `other`.
    /// Exact if it is above `to_beat`.
    double swap_gain(Client client, const Arc& arc, Client other, double to_beat = -infinity) const;
    void swap(Client client, const Arc& arc, Client other);

    /// The swap with `partner`, or without one the shift. Asserts that it gains `gain`.
    void make_move(Client client, const Arc& arc, std::optional<Client> partner, double gain);

    void set_penalties(double penalty) { std::ranges::fill(penalties_, penalty); }
    void scale_penalty(Site facility, double factor) { penalties_[facility] *= factor; }

    // Recounted from the assignment.
    double plain_cost() const;
    double penalised_cost() const;

    /// Whether the members, costs, loads and count of open facilities agree with a recount.
    bool is_consistent() const;

private:
    double recounted_load(Site facility) const;
    double recounted_cost(Site facility) const;
    double penalty_change(Site facility, double added) const {
        return penalty(facility, added) - penalty(facility);
    }
    bool is_last_client(Client client) const {
        return members_[facility_of_[client]].size() == 1 &&
               !model_.facilities[facility_of_[client]].required;
    }
    void place(Client client, const Arc& arc);
    void place_greedily(Client client, const std::vector<bool>& wanted);

    const Model& model_;
    Assignment facility_of_;
    std::vector<double> costs_;
    std::vector<std::vector<Client>> members_;
    std::vector<Index> places_;  ///< Of each client, among the members of its facility.
    std::vector<double> loads_;
    std::vector<double> penalties_;
    Index open_count_ = 0;
    bool placed_ = false;  ///< Whether every client has an arc.
};

}  // namespace circa::ucflp
