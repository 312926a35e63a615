#include "set_cover/ruled_annealing.hpp"

namespace circa::engines {
namespace {

struct RuledAnnealingTuning {
    /// Of the first run, for each column that may be chosen. Each run is longer, since a long
    /// search means a hard instance.
    static constexpr double first_length = 20;
    static constexpr double lengthening = 1.3;
    /// A run's first temperature is drawn from this range, in worths of a column.
    static constexpr double least_heat = 0.01;
    static constexpr double most_heat = 0.3;
    static constexpr double cooling = 0.05;     ///< The last temperature over the first.
    static constexpr double swap_chance = 0.7;  ///< Otherwise a column is added, or dropped.
    static constexpr int draws = 8;             ///< In search of a client or a column of some kind.
    static constexpr int steps_per_weighing = 50;
    /// A row is then broken in about a third of the steps.
    static constexpr double weight_rise = 1.06;
    static constexpr double weight_fall = 0.97;
    static constexpr double weight_range = 1e6;  ///< Around the worth of a column.
    static constexpr double work_per_step = 100;
    static constexpr double work_per_client = 3;
};

}  // namespace

RuledAnnealing::RuledAnnealing(const RuledCover& model, const IndexSets& clients_of, Random random)
    : model_(model),
      clients_of_(clients_of),
      random_(random),
      place_(model.costs.size(), -1),
      counts_(model.clients.size()),
      excess_(model.limits.size() + 1) {
    std::ranges::transform(model.limits, excess_.begin(), std::negate());
    for (const RuledCover::Client& client : model.clients) {
        book_miss(client, 1);
    }
    double sum = 0;
    for (Index column = 0; column < size_of(place_); ++column) {
        sum += model.costs[column];
        for (const Index client : clients_of[column]) {
            sum += model.clients[client].cost < infinity ? model.clients[client].cost / model.times
                                                         : 0;
        }
    }
    worth_ = sum > 0 ? sum / size_of(place_) : 1;
    weights_.assign(excess_.size(), worth_);
    for (const Index column : model.forced) {
        flip(column);
    }
}

void RuledAnnealing::book_miss(const RuledCover::Client& client, double sign) {
    if (client.cost < infinity) {
        cost_ += sign * client.cost;
    } else {
        excess_.back() += sign;
    }
    add_terms(client.terms, sign, excess_);
}

void RuledAnnealing::flip(Index column) {
    const bool enters = place_[column] < 0;
    if (enters) {
        place_[column] = size_of(chosen_);
        chosen_.push_back(column);
    } else {
        place_[chosen_.back()] = place_[column];
        chosen_[place_[column]] = chosen_.back();
        chosen_.pop_back();
        place_[column] = -1;
    }
    const double sign = enters ? 1 : -1;
    cost_ += sign * model_.costs[column];
    add_terms(model_.terms[column], sign, excess_);
    for (const Index client : clients_of_[column]) {
        const Index larger = enters ? ++counts_[client] : counts_[client]--;
        if (larger == model_.times) {
            book_miss(model_.clients[client], -sign);
        }
    }
    count_work(RuledAnnealingTuning::work_per_client * size_of(clients_of_[column]));
}

double RuledAnnealing::penalty() const {
    double sum = 0;
    for (std::size_t row = 0; row < excess_.size(); ++row) {
        sum += weights_[row] * std::max(0.0, excess_[row]);
    }
    return sum;
}

/// Mostly one that helps a missed client. It may be chosen already.
Index RuledAnnealing::draw_entering() {
    for (int draw = random_.below(RuledAnnealingTuning::draws); draw > 0 && !counts_.empty();
         --draw) {
        const Index client = random_.below(size_of(counts_));
        if (counts_[client] < model_.times && !model_.clients[client].columns.empty()) {
            return random_.pick(model_.clients[client].columns);
        }
    }
    return random_.below(size_of(place_));
}

/// Half of the time, one that shares a client with the entering column.
Index RuledAnnealing::draw_leaving(Index entering) {
    if (!clients_of_[entering].empty() && random_.chance(0.5)) {
        const std::vector<Index>& rivals =
            model_.clients[random_.pick(clients_of_[entering])].columns;
        for (Index i = 0, first = random_.below(size_of(rivals)); i < size_of(rivals); ++i) {
            if (const Index rival = rivals[(first + i) % size_of(rivals)]; place_[rival] >= 0) {
                return rival;
            }
        }
    }
    return random_.pick(chosen_);
}

void RuledAnnealing::try_move(double temperature) {
    const Index entering = draw_entering();
    const bool swaps = random_.chance(RuledAnnealingTuning::swap_chance);
    const bool drops =
        !chosen_.empty() && (swaps || size_of(chosen_) >= model_.most || random_.chance(0.5));
    const Index leaving = drops ? draw_leaving(entering) : -1;
    const bool adds = (swaps || !drops) && place_[entering] < 0;
    if ((drops && !is_free(leaving)) || size_of(chosen_) + int{adds} - int{drops} > model_.most) {
        return;
    }
    const auto flip_both = [&] {
        if (drops) {
            flip(leaving);
        }
        if (adds) {
            flip(entering);
        }
    };
    const double before = cost_ + penalty();
    flip_both();
    if (cost_ + penalty() - before > tolerated_rise(temperature, random_)) {
        flip_both();
    }
}

void RuledAnnealing::adapt_weights() {
    using Tuning = RuledAnnealingTuning;
    for (std::size_t row = 0; row < excess_.size(); ++row) {
        weights_[row] = std::clamp(
            weights_[row] * (excess_[row] > 0 ? Tuning::weight_rise : Tuning::weight_fall),
            worth_ / Tuning::weight_range, worth_ * Tuning::weight_range);
    }
}

/// The sums are made anew, since they drift by rounding.
void RuledAnnealing::restart(const std::vector<Index>& columns) {
    using Tuning = RuledAnnealingTuning;
    const std::vector<Index> start = columns.empty() ? chosen_ : columns;
    for (const Index column : std::vector(chosen_)) {
        flip(column);
    }
    cost_ = excess_.back() = 0;
    std::ranges::transform(model_.limits, excess_.begin(), std::negate());
    for (const RuledCover::Client& client : model_.clients) {
        book_miss(client, 1);
    }
    for (const std::vector<Index>* list : {&model_.forced, &start}) {
        for (const Index column : *list) {
            if (place_[column] < 0 && size_of(chosen_) < model_.most) {
                flip(column);
            }
        }
    }
    const double hottest = worth_ * Tuning::least_heat *
                           std::pow(Tuning::most_heat / Tuning::least_heat, random_.uniform());
    const double length = std::max(Tuning::first_length * size_of(place_),
                                   Tuning::lengthening * static_cast<double>(schedule_.length));
    schedule_ = {static_cast<std::int64_t>(length), hottest, Tuning::cooling * hottest};
    step_ = 0;
}

std::optional<std::vector<Index>> RuledAnnealing::run(
    const Turn& turn, double cutoff, const std::function<std::vector<Index>()>& start) {
    using Tuning = RuledAnnealingTuning;
    std::optional<std::vector<Index>> best;
    do {
        if (step_ >= schedule_.length) {
            restart(start());
        }
        const double temperature = schedule_.temperature(step_);
        for (int step = 0; step < Tuning::steps_per_weighing; ++step, ++step_) {
            if (cost_ < cutoff && penalty() == 0) {
                best = chosen_;
                cutoff = cost_;
            }
            try_move(temperature);
        }
        count_work(Tuning::steps_per_weighing * (Tuning::work_per_step + size_of(excess_)));
        adapt_weights();
    } while (!turn.is_over());
    return best;
}

}  // namespace circa::engines
