#include "ucflp/exact/load_search.hpp"

#include "ucflp/exact/load_table.hpp"
#include "ucflp/exact/tuning.hpp"

#include <bit>
#include <cmath>

namespace circa::ucflp {
namespace {

/// The clients by position, so that one site after another has all of its own decided. Its load
/// then leaves the state, and its unused room shows in the bound. Large clients go first.
std::vector<Index> deciding_order(const Model& model, const Residual& residual) {
    std::vector<std::vector<Index>> clients(model.facility_count());
    std::vector<Index> left(clients.size());
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        for (const Residual::FreeArc& arc : residual.arcs_of(position)) {
            clients[arc.facility].push_back(position);
            ++left[arc.facility];
        }
    }
    std::vector<Index> sites;
    for (Index site = 0; site < size_of(left); ++site) {
        if (left[site] > 0) {
            sites.push_back(site);
        }
    }
    const auto rank = [&](Index site) {
        return std::tuple(left[site] == 0, site == model.outside,
                          left[site] == size_of(clients[site]), left[site]);
    };
    std::vector<Index> order;
    std::vector<bool> is_ordered(residual.clients.size());
    while (order.size() < is_ordered.size()) {
        const Index first = size_of(order);
        for (const Index position : clients[std::ranges::min(sites, {}, rank)]) {
            if (!is_ordered[position]) {
                is_ordered[position] = true;
                order.push_back(position);
                std::ranges::for_each(residual.arcs_of(position),
                                      [&](const Residual::FreeArc& arc) { --left[arc.facility]; });
            }
        }
        std::ranges::stable_sort(std::span(order).subspan(first), std::greater(),
                                 [&](Index each) { return model.demand(residual.clients[each]); });
    }
    return order;
}

class LoadSearch {
public:
    LoadSearch(const Relaxation& relaxation, const Prices& prices, double limit, double work)
        : relaxation_(relaxation),
          model_(relaxation.model()),
          residual_(relaxation.residual()),
          prices_(prices),
          order_(deciding_order(model_, residual_)),
          limit_(limit),
          most_work_(work),
          dropped_(limit),
          progress_(model_.facility_count()) {
        build_tables(relaxation);
        give_slots();
    }

    LoadSearchEnd run(const Context& context) && {
        loads_.assign(slots_, 0);
        for (Index layer = 0; layer < size_of(order_) && !bounds_.empty(); ++layer) {
            if (context.should_stop()) {
                return {-infinity, std::nullopt, work_};
            }
            work_ += work_per_state(layer) * size_of(bounds_);
            branch(order_[layer]);
            keep_best(width_of(layer));
            make_layer(order_[layer]);
        }
        if (bounds_.empty()) {
            return {dropped_, std::nullopt, work_};
        }
        return {std::min(dropped_, bounds_.front()), traced_back(), work_};
    }

private:
    /// The decision that leads to a state.
    struct Step {
        Index parent = 0;
        Site site{};
    };

    struct Child {
        double bound = 0;
        Step step{};
    };

    struct Progress {
        std::optional<LoadTable> table{};
        Index rows = 0;
        Index row = 0;
        Index slot = -1;  ///< Where a state has its load, if that matters.
    };

    /// Also the first state's bound.
    void build_tables(const Relaxation& relaxation) {
        std::vector<std::vector<Item>> items(progress_.size());
        double bound =
            residual_.fixed_cost + relaxation.price_of_pair_rows() + relaxation.supply().value();
        double magnitude = std::abs(bound);
        for (const Index position : order_) {
            const Client client = residual_.clients[position];
            const double price = prices_.clients[client];
            bound += price;
            magnitude += std::abs(price);
            for (const Residual::FreeArc& arc : residual_.arcs_of(position)) {
                items[arc.facility].push_back(
                    {price - relaxation.priced_cost(arc, model_.demand(client)),
                     model_.demand(client)});
            }
        }
        const double all_cells =
            std::min(load_tuning.all_cells, load_tuning.table_share * most_work_);
        const auto most_cells = static_cast<Index>(1 + all_cells / (size_of(residual_.arcs) + 1));
        for (Site site{0}; site < size_of(items); ++site) {
            if (relaxation.domain().facilities[site] == Choice::open) {
                const LoadTable& table =
                    progress_[site].table.emplace(relaxation, site, items[site], most_cells);
                progress_[site].rows = size_of(items[site]);
                bound -= table.earnings(0, 0);
                work_ += 200 + table.size() + 50.0 * size_of(items[site]);
            }
        }
        bound -= 1e-12 * magnitude;  // For the rounding of all sums to come.
        bounds_.clear();
        if (bound < limit_) {
            bounds_.push_back(bound);
        }
    }

    /// A site holds its slot from its first client to its last.
    void give_slots() {
        std::vector<Index> seen(progress_.size());
        std::vector<Index> free;
        for (const Index position : order_) {
            for (const Residual::FreeArc& arc : residual_.arcs_of(position)) {
                if (Progress& site = progress_[arc.facility];
                    seen[arc.facility]++ == 0 && site.table->is_limited()) {
                    if (free.empty()) {
                        free.push_back(slots_++);
                    }
                    site.slot = free.back();
                    free.pop_back();
                }
            }
            for (const Residual::FreeArc& arc : residual_.arcs_of(position)) {
                if (const Progress& site = progress_[arc.facility];
                    seen[arc.facility] == site.rows && site.slot >= 0) {
                    free.push_back(site.slot);
                }
            }
        }
    }

    double work_per_state(Index layer) const {
        return load_tuning.work_per_state + load_tuning.work_per_load * slots_ +
               load_tuning.work_per_arc * size_of(residual_.arcs_of(order_[layer]));
    }

    Index width_of(Index layer) const {
        const double share = std::min(1.0, load_tuning.layer_allowance / (size_of(order_) - layer));
        const double affordable = share * (most_work_ - work_) / work_per_state(layer);
        return static_cast<Index>(std::max(
            load_tuning.least_width, std::min(affordable, load_tuning.most_loads / (slots_ + 1))));
    }

    /// Lists the children of all states that stay below the limit.
    void branch(Index position) {
        const Client client = residual_.clients[position];
        const auto arcs = residual_.arcs_of(position);
        std::vector<double> without(arcs.size());
        std::vector<double> with(arcs.size());
        std::vector<double> costs(arcs.size());
        std::ranges::transform(arcs, costs.begin(), [&](const Residual::FreeArc& arc) {
            return relaxation_.priced_cost(arc, model_.demand(client));
        });
        children_.clear();
        for (Index state = 0; state < size_of(bounds_); ++state) {
            double bound = bounds_[state] - prices_.clients[client];
            Index starved = 0;  // Sites that cannot do without the client.
            for (Index i = 0; i < size_of(arcs); ++i) {
                const Progress& site = progress_[arcs[i].facility];
                const double load = site.slot >= 0 ? loads_[state * slots_ + site.slot] : 0;
                without[i] = site.table->earnings(site.row + 1, load);
                with[i] = site.table->earnings(site.row + 1, load + model_.demand(client));
                starved += without[i] == -infinity ? 1 : 0;
                bound += site.table->earnings(site.row, load) -
                         (without[i] > -infinity ? without[i] : 0);
            }
            for (Index i = 0; i < size_of(arcs); ++i) {
                const bool is_starved = without[i] == -infinity;
                const double own = bound + costs[i] + (is_starved ? 0 : without[i]) - with[i];
                if (own < limit_ && starved == (is_starved ? 1 : 0)) {
                    children_.push_back({own, {state, arcs[i].facility}});
                }
            }
        }
    }

    void keep_best(Index kept) {
        if (size_of(children_) > kept) {
            std::ranges::nth_element(children_, children_.begin() + kept, {}, &Child::bound);
            dropped_ = std::min(dropped_, children_[kept].bound);
            children_.resize(kept);
        }
    }

    std::span<const double> next_loads(Index state) const {
        return std::span(next_loads_).subspan(static_cast<std::size_t>(state) * slots_, slots_);
    }

    /// The place in the hash table of the first state with the same loads, or else a free one.
    Index& place_of(Index state) {
        constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
        std::uint64_t hash = 0;
        for (const double load : next_loads(state)) {
            hash = std::rotl((hash ^ std::bit_cast<std::uint64_t>(load)), 21) * golden_ratio;
        }
        for (hash = (hash ^ (hash >> 29U)) * golden_ratio >> 32U;; ++hash) {
            Index& other = places_[hash & (places_.size() - 1)];
            if (other < 0 || std::ranges::equal(next_loads(other), next_loads(state))) {
                return other;
            }
        }
    }

    /// Children with the same loads have the same future, so only the cheapest becomes a state.
    void make_layer(Index position) {
        std::vector<Index> freed;
        for (const Residual::FreeArc& arc : residual_.arcs_of(position)) {
            if (Progress& site = progress_[arc.facility];
                ++site.row == site.rows && site.slot >= 0) {
                freed.push_back(site.slot);
            }
        }
        places_.assign(std::bit_ceil(2 * children_.size()), -1);
        next_loads_.resize(children_.size() * slots_);
        bounds_.clear();
        std::vector<Step>& steps = steps_.emplace_back();
        for (const Child& child : children_) {
            const Index state = size_of(steps);
            const auto loads = next_loads_.begin() + std::ptrdiff_t{state} * slots_;
            std::copy_n(loads_.begin() + std::ptrdiff_t{child.step.parent} * slots_, slots_, loads);
            if (const Index slot = progress_[child.step.site].slot; slot >= 0) {
                loads[slot] += model_.demand(residual_.clients[position]);
            }
            std::ranges::for_each(freed, [&](Index slot) { loads[slot] = 0; });
            if (Index& same = place_of(state); same < 0) {
                same = state;
                steps.push_back(child.step);
                bounds_.push_back(child.bound);
            } else if (child.bound < bounds_[same]) {
                steps[same] = child.step;
                bounds_[same] = child.bound;
            }
        }
        loads_.swap(next_loads_);
    }

    /// From the last layer, which has one state.
    Assignment traced_back() const {
        Assignment plan = residual_.settled;
        for (Index layer = size_of(order_) - 1, state = 0; layer >= 0; --layer) {
            plan[residual_.clients[order_[layer]]] = steps_[layer][state].site;
            state = steps_[layer][state].parent;
        }
        return plan;
    }

    const Relaxation& relaxation_;
    const Model& model_;
    const Residual& residual_;
    const Prices& prices_;
    std::vector<Index> order_;
    double limit_;
    double most_work_;
    double dropped_;  ///< The least bound of a state that was left out.
    std::vector<Progress> progress_;
    Index slots_ = 0;

    std::vector<double> bounds_;  ///< Of the states of the last layer.
    std::vector<double> loads_;   ///< Theirs, by slot.
    std::vector<double> next_loads_;
    std::vector<Child> children_;
    std::vector<Index> places_;
    std::vector<std::vector<Step>> steps_;  ///< By layer and state.
    double work_ = 0;
};

}  // namespace

LoadSearchEnd search_loads(const Relaxation& relaxation, const Prices& prices, double limit,
                           double work, const Context& context) {
    return LoadSearch(relaxation, prices, limit, work).run(context);
}

}  // namespace circa::ucflp
