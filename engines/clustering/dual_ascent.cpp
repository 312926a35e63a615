#include "clustering/dual_ascent.hpp"

#include <numeric>
#include <queue>

namespace circa::engines {
namespace {

/// Raises the duals of all uncovered points alike. A ball is tight when its points' duals add up
/// to its cost and the price; they then stop rising.
class RisingDuals {
public:
    RisingDuals(const BallTable& table, const Remainder& remainder, double price)
        : table_(table),
          remainder_(remainder),
          price_(price),
          value_(table.size()),
          rising_(remainder.has) {}

    /// The tight balls, each with the points that it stopped as its cluster.
    std::vector<Selected> raise() {
        // A centre's next tight ball only gets later as points stop, so old entries are bounds.
        std::priority_queue<Event, std::vector<Event>, std::greater<>> queue;
        for (Index center = 0; center < table_.size(); ++center) {
            queue.push(next_event(center));
        }
        std::vector<Selected> tight;
        for (auto left = std::ranges::count(rising_, 1); left > 0;) {
            const Index center = queue.top().ball.center;
            queue.pop();
            Event event = next_event(center);
            if (queue.empty() || event.time <= queue.top().time) {
                left -= std::ssize(tight.emplace_back(freeze(event)).cluster);
            }
            queue.push(event);
        }
        return tight;
    }

    double bound() const {
        const double total = std::accumulate(value_.begin(), value_.end(), 0.0);
        const double spent = remainder_.balls * price_;
        return total - spent - 1e-11 * (total + spent);  // The two can nearly cancel.
    }

private:
    struct Event {
        double time = infinity;
        Ball ball{};

        auto operator<=>(const Event&) const = default;
    };

    Event next_event(Index center) const {
        Event first{infinity, {center, 0}};
        double paid = 0;
        double rising = 0;
        for (const auto& [distance, point] : table_.around(center)) {
            if (distance > remainder_.largest_radius) {
                break;
            }
            paid += value_[point];
            rising += rising_[point];
            if (const double open = remainder_.cost(distance) + price_ - paid;
                rising > 0 && open < first.time * rising) {
                first = {open / rising, {center, distance}};
            }
        }
        return first;
    }

    Selected freeze(const Event& event) {
        Selected tight{event.ball};
        for (const auto& [distance, point] : table_.around(event.ball.center)) {
            if (distance > event.ball.radius) {
                break;
            }
            if (remainder_.has[point] != 0) {
                tight.inside.push_back(point);
            }
            if (std::exchange(rising_[point], 0) != 0) {
                value_[point] = std::max(0.0, event.time);
                tight.cluster.push_back(point);
            }
        }
        return tight;
    }

    const BallTable& table_;
    const Remainder& remainder_;
    double price_;
    std::vector<double> value_;  ///< 0 while a point rises.
    std::vector<std::uint8_t> rising_;
};

}  // namespace

Ascent ascend(const BallTable& table, const Remainder& remainder, double price) {
    RisingDuals duals(table, remainder, price);
    std::vector<Selected> tight = duals.raise();
    std::ranges::stable_sort(tight, std::greater(),
                             [](const Selected& s) { return s.ball.radius; });
    Ascent ascent{.bound = duals.bound()};
    std::vector<Index> owner(table.size(), -1);
    for (Selected& ball : tight) {
        const auto shared =
            std::ranges::find_if(ball.inside, [&](Index p) { return owner[p] >= 0; });
        if (shared != ball.inside.end()) {
            std::ranges::copy(ball.cluster,
                              std::back_inserter(ascent.selected[owner[*shared]].cluster));
            continue;
        }
        for (const Index point : ball.inside) {
            owner[point] = size_of(ascent.selected);
        }
        ascent.selected.push_back(std::move(ball));
    }
    return ascent;
}

}  // namespace circa::engines
