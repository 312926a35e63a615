/// A RuledCover as a BinaryProgram. Each client has a penalty for missing it, and each side row a
/// dear one for breaking it.
#include "set_cover/ruled_cover.hpp"

#include "search/threshold.hpp"

#include <cmath>

namespace circa::engines {
namespace {

struct RuledProgramTuning {
    /// With more, the simplex's first solve outlasts any usual time limit.
    static constexpr Threshold most_entries{"ruled_cover_entries", 5'000'000};
    /// Of the rows that strengthen a cover by several columns.
    static constexpr std::int64_t most_spare_entries = 2'000'000;
    /// The factors of a side row become whole numbers with at most this sum, so that sums of rows
    /// fit an int.
    static constexpr double largest_sum = 2e7;
    /// Of a side row's penalty, in ceilings. Beyond that the simplex loses its precision.
    static constexpr double dearest_breach = 1e4;
};

using Factors = std::vector<std::pair<Index, double>>;

Index add_penalty(double cost, BinaryProgram& program) {
    program.costs.push_back(cost);
    return size_of(program.costs) - 1;
}

/// Rounds so that no solution is lost. `unit` is tried first, since whole counts make the best
/// cuts.
void add_side_row(const Factors& factors, double limit, double unit, double ceiling,
                  BinaryProgram& program) {
    using Tuning = RuledProgramTuning;
    constexpr double rounding = 1e-9;
    double sum = 0;
    bool is_exact = true;
    for (const auto& [variable, factor] : factors) {
        sum += std::abs(factor);
        is_exact = is_exact && std::abs(factor / unit - std::round(factor / unit)) <=
                                   rounding * std::abs(factor / unit);
    }
    if (limit >= sum) {
        return;
    }
    is_exact = is_exact && sum / unit <= Tuning::largest_sum;
    unit = is_exact ? unit : sum / Tuning::largest_sum;
    const double most = std::max(limit / unit, -2 * Tuning::largest_sum);
    Inequality row{.least = -static_cast<int>(std::floor(most + rounding * (sum / unit + 1)))};
    int breach = row.least;
    for (const auto& [variable, factor] : factors) {
        if (const auto whole =
                static_cast<int>(is_exact ? std::round(factor / unit) : std::floor(factor / unit));
            whole != 0) {
            row.terms.push_back({variable, -whole});
            breach += std::max(whole, 0);
        }
    }
    if (breach > 0) {
        row.terms.push_back(
            {add_penalty(ceiling * std::min<double>(breach, Tuning::dearest_breach), program),
             breach});
        program.rows.push_back(std::move(row));
    }
}

Inequality covering_row(std::span<const Index> columns, Index penalty, Index times) {
    Inequality row{.least = times};
    for (const Index column : columns) {
        row.terms.push_back({column});
    }
    row.terms.push_back({penalty, times});
    return row;
}

/// Whichever columns are set aside, a covered client needs the rest of its count from the others.
/// It sets aside those from `first` on.
void add_backup_rows(const std::vector<Index>& columns, Index first, Index penalty, Index times,
                     std::int64_t& room, BinaryProgram& program) {
    for (Index place = first; place < size_of(columns) && times > 1 && room > 0; ++place) {
        std::vector<Index> others = columns;
        others.erase(others.begin() + place);
        program.spare_rows.push_back(covering_row(others, penalty, times - 1));
        room -= size_of(columns);
        add_backup_rows(others, place, penalty, times - 1, room, program);
    }
}

}  // namespace

std::optional<BinaryProgram> program_of(const RuledCover& model) {
    std::int64_t entries = 0;
    for (const RuledCover::Client& client : model.clients) {
        entries += size_of(client.columns) + 1;
    }
    if (RuledProgramTuning::most_entries.is_passed_by(entries)) {
        return std::nullopt;
    }
    const double ceiling = model.ceiling();
    BinaryProgram program{
        .costs = model.costs, .choice_count = size_of(model.costs), .most = model.most};
    std::vector<Factors> side_rows(model.limits.size());
    for (Index column = 0; column < program.choice_count; ++column) {
        for (const auto& [row, factor] : model.terms[column]) {
            side_rows[row].emplace_back(column, factor);
        }
    }
    for (const Index column : model.forced) {
        program.rows.push_back(covering_row({&column, 1}, add_penalty(ceiling, program), 1));
    }
    std::int64_t room = 0;
    for (const RuledCover::Client& client : model.clients) {
        const Index penalty = add_penalty(std::min(client.cost, ceiling), program);
        program.rows.push_back(covering_row(client.columns, penalty, model.times));
        for (const auto& [row, factor] : client.terms) {
            side_rows[row].emplace_back(penalty, factor);
        }
        room += RuledProgramTuning::most_spare_entries / size_of(model.clients);
        add_backup_rows(client.columns, 0, penalty, model.times, room, program);
    }
    for (Index row = 0; row < size_of(side_rows); ++row) {
        add_side_row(side_rows[row], model.limits[row], model.scales[row], ceiling, program);
    }
    return program;
}

}  // namespace circa::engines
