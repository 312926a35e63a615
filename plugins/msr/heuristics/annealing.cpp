#include "msr/heuristics/annealing.hpp"

#include "msr/heuristics/moves.hpp"
#include "msr/heuristics/tuning.hpp"
#include "search/annealing_schedule.hpp"

#include <cassert>
#include <limits>

namespace circa::msr {
namespace {

class Annealer {
public:
    Annealer(WitnessCover& cover, const SearchData& data, Random& random)
        : cover_(cover),
          data_(data),
          random_(random),
          moves_(cover, data, random),
          cost_(cover.repair(random)) {
        cover_.commit();
        note_if_best();
    }

    void run(const Schedule& schedule) {
        const bool is_whole = data_.extent == SearchData::Extent::whole;
        moves_per_step_ =
            std::clamp(is_whole ? schedule.length / move_tuning.enough_steps : 0,
                       move_tuning.fewest_moves_per_step, move_tuning.most_moves_per_step);
        const Schedule steps{schedule.length / moves_per_step_, schedule.hottest, schedule.coldest};
        for (std::int64_t step = 0;
             step < steps.length && best_cost_ > 0 && !data_.context.should_stop(); ++step) {
            const double temperature = steps.temperature(step) * cost_per_cluster();
            if (cover_.ball_count() > 0 && random_.chance(move_tuning.kick_chance)) {
                kick(temperature);
                continue;
            }
            for (int move = 0; move < moves_per_step_; ++move) {
                moves_.disturb();
                judge(temperature);
            }
        }
        assert(cover_.counts_match_keys());
        if (cost_ > best_cost_) {
            restore(best_);
        }
    }

private:
    double cost_per_cluster() const {
        const Index singletons = std::max(0, cover_.uncovered_count() - data_.instance.outliers);
        return best_cost_ / std::max(1, cover_.ball_count() + singletons);
    }

    bool acceptable(double cost, double old_cost, double temperature) {
        return cost < infinity && cost <= old_cost + engines::tolerated_rise(temperature, random_);
    }

    /// Repairs the cover after a move, and keeps or undoes it.
    void judge(double temperature) {
        const double changed = cover_.repair(random_);
        if (acceptable(changed, cost_, temperature)) {
            cover_.commit();
            cost_ = changed;
            note_if_best();
        } else {
            cover_.undo();
        }
    }

    /// A large move, judged only after the balls that it changed have had time to settle.
    void kick(double temperature) {
        const double old_cost = cost_;
        Balls old = cover_.stored_balls();
        std::ranges::sort(old);
        moves_.reseed();
        judge(std::numeric_limits<double>::max());
        for (int move = 0; move < moves_per_step_; ++move) {
            changed_.clear();
            for (Index i = 0; i < cover_.ball_count(); ++i) {
                if (!std::ranges::binary_search(old, cover_.ball(i))) {
                    changed_.push_back(i);
                }
            }
            if (changed_.empty()) {
                break;
            }
            moves_.shift(random_.pick(changed_));
            judge(move_tuning.kick_cooling * temperature);
        }
        if (!acceptable(cost_, old_cost, temperature)) {
            restore(std::move(old));
        }
    }

    void note_if_best() {
        if (cost_ < best_cost_) {
            best_cost_ = cost_;
            best_ = cover_.stored_balls();
        }
    }

    void restore(Balls balls) {
        for (Index i = cover_.ball_count() - 1; i >= 0; --i) {
            if (const auto kept = std::ranges::find(balls, cover_.ball(i)); kept != balls.end()) {
                balls.erase(kept);
            } else {
                cover_.remove(i);
            }
        }
        std::ranges::for_each(balls, [&](const Ball& ball) { cover_.add(ball); });
        cost_ = cover_.repair(random_);
        cover_.commit();
    }

    WitnessCover& cover_;
    const SearchData& data_;
    Random& random_;
    Moves moves_;
    double cost_;
    std::int64_t moves_per_step_ = 0;
    double best_cost_ = infinity;
    Balls best_;
    std::vector<Index> changed_;
};

}  // namespace

void anneal(WitnessCover& cover, const SearchData& data, const Schedule& schedule, Random& random) {
    Annealer(cover, data, random).run(schedule);
}

}  // namespace circa::msr
