#include "uncapacitated/part_pass.hpp"

namespace circa::engines::uncapacitated {
namespace {

struct PassTuning {
    static constexpr std::size_t most_sweeps = 3;  ///< Each takes a longer step than the last.
    /// In the plane, 1.5% more on the price opens 1% fewer sites. Twice that gets past the count.
    static constexpr double price_per_count = 3;
};

/// Rounded down, since the two may cancel.
double sum_of(double own, double others) {
    return less_rounding(own + others, std::abs(own) + std::abs(others));
}

}  // namespace

PartPass::PartPass(const Reduction& core, std::span<const double> prices, Partition partition,
                   std::span<const Index> start)
    : core_(core), prices_(prices), partition_(std::move(partition)) {
    std::vector<bool> is_open(core.columns.size());
    std::ranges::for_each(start, [&](Index column) { is_open[column] = true; });
    for (const Part& part : partition_.parts) {
        std::vector<Index>& own = starts_.emplace_back();
        for (Index column = 0; column < size_of(part.columns); ++column) {
            if (is_open[part.columns[column]]) {
                own.push_back(column);
            }
        }
    }
    start_sweep(partition_.surcharge);
}

Model PartPass::priced(Index part) const {
    Model model = partition_.parts[part].model;
    std::ranges::for_each(model.columns,
                          [&](Column& column) { column.opening += sweeps_.back().surcharge; });
    return model;
}

/// Until a part is solved, it counts with its bound at the prices.
void PartPass::start_sweep(double surcharge) {
    Sweep& sweep = sweeps_.emplace_back(Sweep{surcharge});
    const Decisions& limits = core_.decisions;
    sweep.bound =
        sum_of(partition_.offset, -surcharge * (surcharge > 0 ? limits.most : limits.least));
    for (Index part = 0; part < part_count(); ++part) {
        const auto [model, request] = pose(part);
        sweep.results.push_back({Relaxation(model, no_decisions(model)).prove(request.prices)});
        sweep.bound += sweep.results.back().bound;
    }
}

std::pair<Model, PartRequest> PartPass::pose(Index part) const {
    return {priced(part), {partition_.parts[part].of_rows(prices_), starts_[part]}};
}

void PartPass::record(Index part, PartResult result) {
    Sweep& sweep = sweeps_.back();
    sweep.bound += result.bound - sweep.results[part].bound;
    sweep.count += size_of(result.open);
    starts_[part] = result.open;
    sweep.results[part] = std::move(result);
}

/// The sites that it has too few, or below 0 too many. A priced limit should be met exactly.
Index PartPass::lack_in(const Sweep& sweep) const {
    const Decisions& limits = core_.decisions;
    const Index least = sweep.surcharge > 0 ? limits.most : limits.least;
    const Index most = sweep.surcharge < 0 ? limits.least : limits.most;
    return std::clamp(sweep.count, std::min(least, most), most) - sweep.count;
}

bool PartPass::start_next_sweep() {
    const Sweep& last = sweeps_.back();
    const Index lack = lack_in(last);
    const double change = PassTuning::price_per_count * size_of(sweeps_) * lack *
                          std::abs(last.surcharge) / (last.count + 1);
    // The bound can rise by this much, which is of no use while unsolved parts lose more.
    const bool may_gain = change * lack > slack() / 2;
    const bool goes_on = may_gain && (lack > 0) == (lack_in(sweeps_.front()) > 0) &&
                         sweeps_.size() < PassTuning::most_sweeps;
    if (goes_on) {
        start_sweep(last.surcharge - change);
    }
    return goes_on;
}

const PartPass::Sweep& PartPass::best_sweep() const {
    return *std::ranges::max_element(sweeps_, {}, &Sweep::bound);
}

double PartPass::bound() const {
    return sum_of(best_sweep().bound - partition_.offset, partition_.offset);
}

double PartPass::slack() const {
    double slack = 0;
    for (const PartResult& result : best_sweep().results) {
        slack += result.cost - result.bound;
    }
    return slack;
}

std::vector<Index> PartPass::joined_solution() const {
    std::vector<Index> open;
    for (Index part = 0; part < part_count(); ++part) {
        for (const Index column : starts_[part]) {
            open.push_back(partition_.parts[part].columns[column]);
        }
    }
    return open;
}

std::vector<ColumnState> PartPass::states_below(double cutoff) const {
    std::vector<ColumnState> states = core_.decisions.states;
    const Sweep& sweep = best_sweep();
    const double all = bound();
    for (Index part = 0; part < part_count(); ++part) {
        const PartResult& result = sweep.results[part];
        for (std::size_t column = 0; column < result.if_taken.size(); ++column) {
            ColumnState& state = states[partition_.parts[part].columns[column]];
            if (sum_of(result.if_taken[column], all - result.bound) >= cutoff) {
                state = ColumnState::out;
            } else if (sum_of(result.if_dropped[column], all - result.bound) >= cutoff) {
                state = ColumnState::in;
            }
        }
    }
    return states;
}

}  // namespace circa::engines::uncapacitated
