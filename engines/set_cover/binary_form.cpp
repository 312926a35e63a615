#include "set_cover/binary_form.hpp"

namespace circa::engines {
namespace {

constexpr std::int64_t most_entries_per_row = 30;

/// Longer cuts add a few percent to the gain, and make each solve several times slower.
constexpr std::size_t longest_cover_cut = 80;

}  // namespace

bool suits_cuts(const CoverModel& model) {
    return std::ranges::count(model.miss, infinity) == model.row_count() &&
           model.entry_count() <= most_entries_per_row * model.row_count();
}

BinaryProgram binary_form(const CoverModel& model, double ceiling) {
    BinaryProgram program{.costs = model.cost,
                          .choice_count = model.column_count(),
                          .most = model.column_count(),
                          .longest_cut = longest_cover_cut};
    for (const std::vector<Index>& columns : model.rows()) {
        Inequality& row = program.rows.emplace_back();
        std::ranges::for_each(columns, [&](Index column) { row.terms.push_back({column}); });
        row.terms.push_back({size_of(program.costs)});
        program.costs.push_back(2 * ceiling);
    }
    return program;
}

}  // namespace circa::engines
