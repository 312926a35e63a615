#include "ucflp/thesis/qptas/square_table.hpp"

#include "capacitated/transport.hpp"
#include "geometry/domain.hpp"
#include "search/first_best.hpp"
#include "search/parallel.hpp"

#include <map>
#include <numeric>

namespace circa::ucflp {
namespace {

constexpr std::size_t most_square_states = 500'000;

/// What leaves a square.
struct Exports {
    /// The large clients inside that are not served yet, as bits.
    unsigned waiting = 0;
    /// Per facility, its open slots by type. A type goes by the first large client that has it.
    std::array<std::array<std::uint8_t, most_table_clients>, most_table_facilities> slots{};
    /// Per facility inside, one more than its slots for small pieces; 0 if it is closed.
    std::array<std::int32_t, most_table_facilities> room{};

    auto operator<=>(const Exports&) const = default;
};

struct Paid {
    double cost = 0;
    double excess = 0;  ///< The part of it beyond what its clients pay at their nearest facility.
    std::array<std::int8_t, most_table_clients> served_by{};
};

struct Table {
    unsigned clients = 0;  ///< The large clients inside, as bits.
    unsigned facilities = 0;
    std::map<Exports, Paid> states{};
};

bool has_bit(unsigned bits, Index i) {
    return ((bits >> static_cast<unsigned>(i)) & 1U) != 0;
}

class SquareTables {
public:
    SquareTables(const Model& model, const DemandTypes& types, double budget,
                 const Context& context)
        : model_(model), types_(types), budget_(budget), context_(context) {
        for (Index client = 0; client < model.client_count(); ++client) {
            least_service_ += least_cost(client);
            const auto alike = std::ranges::find(types.large, types.units[client],
                                                 [&](Index other) { return types.units[other]; });
            type_of_.push_back(alike != types.large.end() ? *alike : client);
        }
        for (Index facility = 0; facility < model.facility_count(); ++facility) {
            by_opening_cost_.emplace_back(model.facilities[facility].opening_cost, facility);
        }
        std::ranges::sort(by_opening_cost_);
        const std::int64_t units =
            std::accumulate(types.units.begin(), types.units.end(), std::int64_t{0});
        fewest_open_ = (units + types.capacity - 1) / types.capacity;
    }

    Table of(const Quadtree::Square& square) const {
        Table table{0, 0, {{{}, {}}}};
        for (const Quadtree::Square& child : square.children) {
            table = combined(table, of(child));
        }
        for (const Index point : square.children.empty() ? square.points : std::vector<Index>()) {
            const Index client = point - model_.facility_count();
            table = combined(table, client >= 0 ? client_leaf(client) : facility_leaf(point));
        }
        return table;
    }

    /// Serves the small pieces by a flow, and each tiny client from the nearest open facility.
    std::optional<PortalPlan> finish(const Exports& exports, const Paid& paid) const {
        PortalPlan plan{paid.cost};
        for (const Index client : types_.large) {
            plan.shares.push_back({Client(client), Site(paid.served_by[client]), 1});
        }
        for (const Index client : types_.tiny) {
            const std::span<const Arc> arcs = model_.arcs(client);
            const auto nearest = std::ranges::find_if(
                arcs, [&](const Arc& arc) { return exports.room[arc.facility] > 0; });
            if (nearest == arcs.end()) {
                return std::nullopt;
            }
            plan.shares.push_back({Client(client), nearest->facility, 1});
            plan.cost += nearest->cost;
        }
        const std::optional<Shipment> pieces = cheapest_shipment(small_pieces(exports), context_);
        if (!pieces) {
            return std::nullopt;
        }
        for (const auto& [route, amount] : pieces->loads) {
            const auto units = static_cast<double>(types_.units[route.source]);
            plan.shares.push_back(
                {Client(route.source), Site(route.target), static_cast<double>(amount) / units});
        }
        plan.cost += pieces->cost - pieces->error;
        return plan;
    }

private:
    double least_cost(Index client) const { return model_.arcs(client).front().cost; }

    Table client_leaf(Index client) const {
        const unsigned bit =
            std::ranges::count(types_.large, client) > 0 ? 1U << static_cast<unsigned>(client) : 0;
        return {bit, 0, {{{.waiting = bit}, {}}}};
    }

    /// Closed, or open with any slots that fit; the rest of the capacity goes to small pieces.
    Table facility_leaf(Index facility) const {
        Table table{0, 1U << static_cast<unsigned>(facility), {{{}, {}}}};
        const std::size_t count = types_.large.size();
        for (unsigned chosen = 0; chosen < 1U << count; ++chosen) {
            Exports exports;
            std::int64_t room = types_.capacity;
            for (Index i = 0; i < size_of(types_.large); ++i) {
                if (has_bit(chosen, i)) {
                    ++exports.slots[facility][type_of_[types_.large[i]]];
                    room -= types_.units[types_.large[i]];
                }
            }
            if (room >= 0) {
                exports.room[facility] =
                    static_cast<std::int32_t>(1 + std::min(room, types_.small_units));
                const double opening = model_.facilities[facility].opening_cost;
                keep(table, exports, {opening, opening});
            }
        }
        return table;
    }

    Table combined(const Table& one, const Table& other) const {
        constexpr std::uint64_t pairs_per_check = 64;
        std::uint64_t pairs = 0;
        Table table{one.clients | other.clients, one.facilities | other.facilities};
        for (const auto& [first, first_paid] : one.states) {
            for (const auto& [second, second_paid] : other.states) {
                if (pairs++ % pairs_per_check == 0 && context_.should_stop()) {
                    throw engines::GiveUp{};
                }
                Paid paid{first_paid.cost + second_paid.cost,
                          first_paid.excess + second_paid.excess};
                if (!affordable(paid)) {
                    continue;
                }
                Exports both{.waiting = first.waiting | second.waiting};
                for (Index site = 0; site < model_.facility_count(); ++site) {
                    const Exports& owner = first.room[site] > 0 ? first : second;
                    both.slots[site] = owner.slots[site];
                    both.room[site] = owner.room[site];
                }
                for (const Index client : types_.large) {
                    paid.served_by[client] =
                        (has_bit(one.clients, client) ? first_paid : second_paid).served_by[client];
                }
                match_from(0, {table, one.clients, first}, both, paid);
            }
        }
        return table;
    }

    /// Two states that are being combined.
    struct Meeting {
        Table& table;
        unsigned first_clients;
        const Exports& first;
    };

    /// Lets each waiting client, from `client` on, take a slot from the other side or go on
    /// waiting.
    void match_from(Index client, const Meeting& meeting, Exports& exports, Paid paid) const {
        while (client < model_.client_count() && !has_bit(exports.waiting, client)) {
            ++client;
        }
        if (client == model_.client_count()) {
            keep(meeting.table, exports, paid);
            return;
        }
        match_from(client + 1, meeting, exports, paid);
        const unsigned bit = 1U << static_cast<unsigned>(client);
        for (const Arc& arc : model_.arcs(client)) {
            std::uint8_t& slots = exports.slots[arc.facility][type_of_[client]];
            const bool across =
                has_bit(meeting.first_clients, client) != (meeting.first.room[arc.facility] > 0);
            Paid more{paid.cost + arc.cost, paid.excess + arc.cost - least_cost(client),
                      paid.served_by};
            if (slots > 0 && across && affordable(more)) {
                more.served_by[client] = static_cast<std::int8_t>(arc.facility);
                --slots;
                exports.waiting ^= bit;
                match_from(client + 1, meeting, exports, more);
                exports.waiting ^= bit;
                ++slots;
            }
        }
    }

    bool affordable(const Paid& paid) const { return least_service_ + paid.excess < budget_; }

    /// The least that a state will still add to its excess: for the clients outside that take its
    /// slots, for its waiting clients, and for the facilities that must yet open.
    double owed(const Exports& exports, const Table& table) const {
        std::array<int, most_table_clients> takers{};
        double total = 0;
        for (const Index client : types_.large) {
            takers[type_of_[client]] += has_bit(table.clients, client) ? 0 : 1;
            if (has_bit(exports.waiting, client)) {
                const std::span<const Arc> arcs = model_.arcs(client);
                const auto outside = std::ranges::find_if(
                    arcs, [&](const Arc& arc) { return !has_bit(table.facilities, arc.facility); });
                total += outside != arcs.end() ? outside->cost - least_cost(client) : infinity;
            }
        }
        std::int64_t missing = fewest_open_;
        for (Index facility = 0; facility < model_.facility_count(); ++facility) {
            missing -= exports.room[facility] > 0 ? 1 : 0;
            for (const Index type : types_.large) {
                if (const int slots = exports.slots[facility][type]; slots > 0) {
                    takers[type] -= slots;
                    total +=
                        takers[type] >= 0 ? slots * least_excess(type, facility, table) : infinity;
                }
            }
        }
        for (const auto& [cost, facility] : by_opening_cost_) {
            if (missing > 0 && !has_bit(table.facilities, facility)) {
                total += cost;
                --missing;
            }
        }
        return missing > 0 ? infinity : total;
    }

    /// Among the clients of that type outside the table.
    double least_excess(Index type, Index facility, const Table& table) const {
        double least = infinity;
        for (const Index client : types_.large) {
            if (type_of_[client] == type && !has_bit(table.clients, client)) {
                least = std::min(least,
                                 model_.cost(Client(client), Site(facility)) - least_cost(client));
            }
        }
        return least;
    }

    void keep(Table& table, const Exports& exports, const Paid& paid) const {
        if (affordable({paid.cost, paid.excess + owed(exports, table)})) {
            Paid& known = table.states.try_emplace(exports, paid).first->second;
            known = paid.cost < known.cost ? paid : known;
            if (table.states.size() > most_square_states) {
                throw engines::GiveUp{true};
            }
        }
    }

    Transport small_pieces(const Exports& exports) const {
        Transport transport{std::vector<std::int64_t>(model_.client_count())};
        for (Index facility = 0; facility < model_.facility_count(); ++facility) {
            transport.room.push_back(std::max(0, exports.room[facility] - 1));
        }
        for (const Index client : types_.small) {
            const std::int64_t pieces = transport.supply[client] = types_.units[client];
            for (const Arc& arc : model_.arcs(client)) {
                transport.routes.push_back(
                    {client, arc.facility, arc.cost / static_cast<double>(pieces)});
            }
        }
        return transport;
    }

    const Model& model_;
    const DemandTypes& types_;
    double budget_;
    const Context& context_;
    double least_service_ = 0;
    std::vector<Index> type_of_;
    std::vector<std::pair<double, Index>> by_opening_cost_;
    std::int64_t fewest_open_ = 0;
};

}  // namespace

std::optional<PortalPlan> best_portal_plan(const Model& model, const DemandTypes& types,
                                           const Quadtree& tree, double budget,
                                           const Context& context) {
    const SquareTables tables(model, types, budget, context);
    const Table root = tables.of(tree.root());
    std::vector<const std::pair<const Exports, Paid>*> complete;
    for (const auto& state : root.states) {
        if (state.first.waiting == 0) {
            complete.push_back(&state);
        }
    }
    engines::FirstBest<PortalPlan> best;
    engines::for_each_index(size_of(complete), [&](Index i) {
        if (context.should_stop()) {
            throw engines::GiveUp{};
        }
        const std::optional<PortalPlan> plan =
            tables.finish(complete[i]->first, complete[i]->second);
        if (plan && plan->cost < budget) {
            best.offer(plan->cost, i, *plan);
        }
    });
    return best.answer();
}

}  // namespace circa::ucflp
