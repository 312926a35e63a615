#include "capacitated/exchanges.hpp"

#include "geometry/domain.hpp"

namespace circa::engines::capacitated {
namespace {

/// The papers round costs to make their knapsacks polynomial. These solve them exactly, and give up
/// after about a second.
constexpr std::int64_t most_knapsack_steps = 100'000'000;

/// Sites that close, and send their load to one site.
struct Closing {
    double load = 0;
    double gain = 0;
    std::vector<Index> sites{};
};

/// A site that can take load from one that closes.
struct Receiver {
    Index site = 0;
    double room = 0;
    double opening = 0;
    double unit_cost = 0;

    double rate() const { return unit_cost + opening / room; }
};

/// The covering knapsack: the cheapest receivers for a load, by branch and bound.
class Placing {
public:
    Placing(std::vector<Receiver> receivers, std::int64_t& steps)
        : receivers_(std::move(receivers)), steps_(steps) {}

    /// The receivers, if they cost less than `limit`. They come by rising rate().
    std::optional<std::vector<Receiver>> below(double load, double limit) {
        return extend(0, load, 0, limit) ? std::optional(chosen_) : std::nullopt;
    }

private:
    /// With the chosen ones paid for, and the others charged only for the share that is used.
    double bound(std::size_t next, double load) const {
        double cost = 0;
        for (auto own = chosen_.begin(); load > 0; ++steps_) {
            const bool has_other = next < receivers_.size();
            if (own == chosen_.end() && !has_other) {
                return infinity;
            }
            const bool is_own =
                own != chosen_.end() && (!has_other || own->unit_cost <= receivers_[next].rate());
            const Receiver& receiver = is_own ? *own++ : receivers_[next++];
            cost += std::min(load, receiver.room) * (is_own ? receiver.unit_cost : receiver.rate());
            load -= receiver.room;
        }
        return cost;
    }

    bool extend(std::size_t next, double load, double opening, double limit) {
        if (opening + bound(receivers_.size(), load) < limit) {
            return true;
        }
        for (; next < receivers_.size() && steps_ < most_knapsack_steps &&
               opening + bound(next, load) < limit;
             ++next) {
            const Receiver& added = receivers_[next];
            const auto place =
                std::ranges::upper_bound(chosen_, added.unit_cost, {}, &Receiver::unit_cost) -
                chosen_.begin();
            chosen_.insert(chosen_.begin() + place, added);
            if (extend(next + 1, load, opening + added.opening, limit)) {
                return true;
            }
            chosen_.erase(chosen_.begin() + place);
            if (added.opening == 0) {
                break;  // To leave out a free one never helps.
            }
        }
        return false;
    }

    std::vector<Receiver> receivers_;
    std::vector<Receiver> chosen_;  ///< By rising unit cost.
    std::int64_t& steps_;
};

class ExchangeSearch {
public:
    ExchangeSearch(const Model& model, const RoutedPlan& plan, double least_gain,
                   const std::function<bool(const std::vector<bool>&)>& confirms)
        : model_(model),
          plan_(plan),
          least_gain_(least_gain),
          confirms_(confirms),
          loads_(model.facility_count()),
          detours_(model.facility_count()) {
        for (const Portion& share : plan.shares) {
            note(share);
        }
        for (Index site = 0; site < model.facility_count(); ++site) {
            if (plan.open[site] && !model.facilities[site].required) {
                closable_.push_back(site);
                detours_[site].resize(loads_.size());
            }
        }
    }

    Exchange run(const Context& context) {
        for (const Index source : closable_) {
            stop_if_asked(context);
            try_both(source, -1, {});
        }
        for (Index target = 0; target < model_.facility_count(); ++target) {
            const std::vector<Closing> front = closings(target, -1);
            if (front.back().gain - opening_of(target) > least_gain_) {
                propose(front.back().sites, {{target}});
            }
            for (auto source = closable_.begin(); source != closable_.end() && goes_on();
                 ++source) {
                stop_if_asked(context);
                // If even the largest gain with no room used does not pay, no closing does.
                if (*source != target && receivers_for(*source, target, {0, front.back().gain})) {
                    for (const Closing& closing : closings(target, *source)) {
                        try_both(*source, target, closing);
                    }
                }
            }
        }
        found_.is_certain = found_.is_certain && steps_ < most_knapsack_steps;
        return found_;
    }

private:
    bool goes_on() const { return found_.open.empty() && steps_ < most_knapsack_steps; }
    double opening_of(Index site) const {
        return plan_.open[site] ? 0 : model_.facilities[site].opening_cost;
    }
    double room_of(Index site) const { return model_.facilities[site].capacity - loads_[site]; }

    /// A site's detour to another is the most that a unit of its load would cost more there. In a
    /// metric that is at most their distance, which the papers use.
    void note(const Portion& share) {
        const double demand = model_.demand(share.client);
        loads_[share.facility] += share.fraction * demand;
        std::vector<double>& detours = detours_[share.facility];
        detours.resize(loads_.size());
        const double now = model_.cost(share.client, share.facility);
        for (Site other{0}; other < size_of(detours) && demand > 0; ++other) {
            detours[other] =
                std::max(detours[other], (model_.cost(share.client, other) - now) / demand);
        }
    }

    /// The packing knapsack: the sets that fit the target, but for `spared`, by rising load and
    /// gain.
    std::vector<Closing> closings(Index target, Index spared) {
        std::vector<Closing> front(1);
        for (const Index site : closable_) {
            const double gain =
                model_.facilities[site].opening_cost - loads_[site] * detours_[site][target];
            if (site == target || site == spared || !(gain > 0) || !goes_on()) {
                continue;
            }
            std::vector<Closing> all = front;
            for (Closing& closing : front) {
                if (closing.load + loads_[site] <= room_of(target)) {
                    closing.sites.push_back(site);
                    all.push_back({closing.load + loads_[site], closing.gain + gain,
                                   std::move(closing.sites)});
                }
            }
            constexpr std::int64_t steps_per_set = 20;
            steps_ += steps_per_set * size_of(all);
            std::ranges::sort(all, {},
                              [](const Closing& each) { return std::pair(each.load, -each.gain); });
            front.clear();
            for (Closing& closing : all) {
                if (front.empty() || closing.gain > front.back().gain) {
                    front.push_back(std::move(closing));
                }
            }
        }
        return front;
    }

    /// Those that take the source's load at a gain, once the target, if any, has opened for
    /// `closing`.
    std::optional<std::vector<Receiver>> receivers_for(Index source, Index target,
                                                       const Closing& closing) {
        const double limit = model_.facilities[source].opening_cost + closing.gain -
                             (target >= 0 ? opening_of(target) : 0) - least_gain_;
        std::vector<Receiver> receivers;
        for (Index site = 0; site < model_.facility_count() && limit > 0; ++site) {
            const Receiver receiver{site, room_of(site) - (site == target ? closing.load : 0),
                                    site == target ? 0 : opening_of(site), detours_[source][site]};
            if (site != source && receiver.room > 0 && receiver.opening < limit &&
                receiver.unit_cost < infinity && std::ranges::count(closing.sites, site) == 0) {
                receivers.push_back(receiver);
            }
        }
        steps_ += model_.facility_count();
        std::ranges::sort(receivers, {}, &Receiver::rate);
        return Placing(std::move(receivers), steps_).below(loads_[source], limit);
    }

    void try_both(Index source, Index target, Closing closing) {
        if (auto receivers = goes_on() ? receivers_for(source, target, closing) : std::nullopt) {
            if (target >= 0) {
                receivers->push_back({target});
            }
            closing.sites.push_back(source);
            propose(closing.sites, *receivers);
        }
    }

    void propose(const std::vector<Index>& closed, const std::vector<Receiver>& opened) {
        std::vector<bool> open = plan_.open;
        std::ranges::for_each(closed, [&](Index site) { open[site] = false; });
        std::ranges::for_each(opened,
                              [&](const Receiver& receiver) { open[receiver.site] = true; });
        if (goes_on() && confirms_(open)) {
            found_.open = std::move(open);
        } else {
            found_.is_certain = false;
        }
    }

    const Model& model_;
    const RoutedPlan& plan_;
    double least_gain_;
    const std::function<bool(const std::vector<bool>&)>& confirms_;
    std::vector<double> loads_;
    std::vector<std::vector<double>> detours_;  ///< From each open site to any.
    std::vector<Index> closable_;
    std::int64_t steps_ = 0;
    Exchange found_;
};

}  // namespace

Exchange find_exchange(const Model& model, const RoutedPlan& plan, double least_gain,
                       const std::function<bool(const std::vector<bool>&)>& confirms,
                       const Context& context) {
    return ExchangeSearch(model, plan, least_gain, confirms).run(context);
}

}  // namespace circa::engines::capacitated
