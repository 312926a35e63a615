#pragma once

#include "ucflp/engine.hpp"
#include "ucflp/heuristics/row_penalties.hpp"

namespace circa::ucflp {

/// What a plan takes for granted about the facilities. Each list may be empty.
struct Premises {
    std::vector<bool> wanted{};    ///< They count as paid for, while clients are placed.
    std::vector<bool> kept{};      ///< They stay open, like the required ones.
    std::vector<double> copies{};  ///< These further copies are paid for; or else the start's.
    bool holds_wanted = false;     ///< Under rules, the wanted ones open even without clients.
};

/// An assignment that may overload facilities or leave them short of their least loads, at a
/// penalty for each unit that each facility sets. It may break side rows likewise. A soft facility
/// buys a copy where that costs less. Every move has a gain, which is what it takes off
/// penalised_cost(), and is then applied.
class Plan {
public:
    explicit Plan(const Model& model);

    /// Clients of `start` may be -1; those are placed greedily, the largest first.
    void reset(const Assignment& start, const Premises& premises = {});

    const Assignment& assignment() const { return facility_of_; }

    /// With the idle sites, which matter under rules.
    Assignment whole_assignment() const {
        return model_.with_idle(facility_of_, [&](Site site) { return is_open(site); });
    }

    RowPenalties& rows() { return rows_; }

    /// Under rules: opens or closes a facility without clients, if that gains more than
    /// `least_gain`. Returns whether it did.
    bool review_idle(Site facility, double least_gain);

    /// What the shift adds to the penalties of the side rows.
    double row_rise(Client client, Site to) const;

    Site site_of(Client client) const { return Site(facility_of_[client]); }
    std::span<const Client> clients_of(Site facility) const { return members_[facility]; }
    bool is_open(Site facility) const {
        return !members_[facility].empty() || kept_[facility] != Kept::no;
    }
    double load(Site facility) const { return loads_[facility]; }
    double room(Site facility) const { return limits_[facility] - loads_[facility]; }
    bool has_room(Site facility, Client client) const {
        return loads_[facility] + model_.demand(client) <= limits_[facility];
    }
    bool is_overloaded(Site facility) const;
    bool lacks_load(Site facility) const {
        // Rounding can leave a load just below 0.
        return std::max(loads_[facility], 0.0) < model_.facilities[facility].least_load &&
               is_open(facility);
    }
    bool misfits(Site facility) const { return is_overloaded(facility) || lacks_load(facility); }

    double penalty(Site facility) const { return is_open(facility) ? penalty(facility, 0) : 0; }

    /// What the facility would pay if it were open, with that much more load.
    double penalty(Site facility, double added) const {
        const double over = loads_[facility] - limits_[facility] + added;
        return plain_loads_ ? penalties_[facility] * std::max(0.0, over)
                            : penalty_at(facility, loads_[facility] + added);
    }

    /// Whether the count of open facilities may fall, and this one be the one to close.
    bool may_close(Site facility) const {
        return kept_[facility] == Kept::no && open_count_ > model_.min_open;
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
    /// With plants, what each unit of a facility's load costs. It counts as a part of the penalty.
    void set_load_price(Site facility, double price) { load_prices_[facility] = price; }
    double load_price(Site facility) const { return load_prices_[facility]; }
    void scale_penalty(Site facility, double factor) { penalties_[facility] *= factor; }

    // Recounted from the assignment, without the copies that are paid for.
    double plain_cost() const;
    double penalised_cost() const;

    /// Whether the members, costs, loads and count of open facilities agree with a recount.
    bool is_consistent() const;

private:
    double penalty_at(Site facility, double load) const;
    double recounted_load(Site facility) const;
    double recounted_cost(Site facility) const;
    double penalty_change(Site facility, double added) const {
        return penalty(facility, added) - penalty(facility);
    }
    bool is_last_client(Client client) const {
        return members_[facility_of_[client]].size() == 1 &&
               kept_[facility_of_[client]] == Kept::no;
    }
    void hold(Site facility);
    void count_site(Site facility, Index change);
    void place(Client client, const Arc& arc);
    void place_greedily(Client client, const std::vector<bool>& wanted);

    const Model& model_;
    bool plain_loads_;  ///< No facility is soft, or has a least load or a plant.
    enum class Kept : std::uint8_t { no, always, while_idle };
    std::vector<Kept> kept_;
    RowPenalties rows_;
    std::vector<Index> terms_;    ///< Of each client's arc.
    std::vector<double> limits_;  ///< The capacities, with the copies that are paid for.
    Assignment facility_of_;
    std::vector<double> costs_;
    std::vector<std::vector<Client>> members_;
    std::vector<Index> places_;  ///< Of each client, among the members of its facility.
    std::vector<double> loads_;
    std::vector<double> penalties_;
    std::vector<double> load_prices_;
    Index open_count_ = 0;
    bool placed_ = false;  ///< Whether every client has an arc.
};

}  // namespace circa::ucflp
