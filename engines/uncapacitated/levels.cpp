#include "uncapacitated/levels.hpp"

#include "search/threshold.hpp"

#include <map>

namespace circa::engines::uncapacitated {
namespace {

/// With more, one solve takes the simplex many seconds.
constexpr Threshold most_level_entries{"level_entries", 1'000'000};

struct Level {
    double step = 0;
    double paid = 0;  ///< The part of the step that lies below the prices.
};

}  // namespace

std::optional<BinaryProgram> program_of_levels(const Model& model, const Decisions& decisions,
                                               std::span<const double> prices) {
    BinaryProgram program{.offset = model.offset,
                          .choice_count = model.column_count(),
                          .fewest = decisions.least,
                          .most = decisions.most};
    std::vector<std::vector<std::pair<double, Index>>> pairs(model.row_count());
    std::int64_t entries = 0;
    for (Index column = 0; column < model.column_count() && entries <= most_level_entries.value();
         ++column) {
        program.costs.push_back(model.columns[column].opening);
        model.columns[column].for_each([&](Index row, double cost) {
            pairs[row].emplace_back(std::min(cost, model.caps[row]), column);
            entries += size_of(pairs[row]);
        });
    }
    if (most_level_entries.is_passed_by(entries)) {
        return std::nullopt;
    }
    std::map<std::vector<Index>, Level> levels;  // Neighbours share many.
    for (Index row = 0; row < model.row_count(); ++row) {
        std::ranges::sort(pairs[row]);
        pairs[row].emplace_back(model.caps[row], -1);
        program.offset += pairs[row].front().first;
        std::vector<Index> columns;
        for (auto pair = pairs[row].begin(); pair + 1 != pairs[row].end(); ++pair) {
            columns.insert(std::ranges::lower_bound(columns, pair->second), pair->second);
            if (const double step = pair[1].first - pair->first; step > 0) {
                Level& level = levels[columns];
                level.step += step;
                level.paid += std::clamp(prices[row] - pair->first, 0.0, step);
            }
        }
    }
    for (const auto& [columns, level] : levels) {
        if (columns.size() == 1) {
            program.offset += level.step;
            program.costs[columns[0]] -= level.step;
            continue;
        }
        Inequality& row = (level.paid > 0 ? program.rows : program.spare_rows).emplace_back();
        std::ranges::for_each(columns, [&](Index column) { row.terms.push_back({column}); });
        row.terms.push_back({size_of(program.costs)});
        if (level.paid > level.step / 2) {
            program.likely_penalties.push_back(size_of(program.costs));
        }
        program.costs.push_back(level.step);
    }
    return program;
}

}  // namespace circa::engines::uncapacitated
