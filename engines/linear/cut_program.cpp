#include "linear/cut_program.hpp"

#include "linear/zero_half.hpp"
#include "search/rounding.hpp"

#include <array>
#include <climits>
#include <cmath>
#include <numeric>
#include <utility>

namespace circa::engines {
namespace {

struct CutProgramTuning {
    static constexpr double noise = 1e-5;  ///< A row with less slack, either way, is tight.
    static constexpr int most_idle_rounds = 2;
    /// Of the cuts that share a variable only the deepest few are taken, since they are alike.
    static constexpr int cuts_per_variable = 4;
    static constexpr double separation_work = 100;  ///< For each entry of the rows.
};

/// The simplex does not scale, so a row with large factors is divided by their mean.
double divisor_of(const Inequality& row) {
    constexpr double large = 16;
    double sum = 0;
    for (const Inequality::Term& term : row.terms) {
        sum += std::abs(term.factor);
    }
    return sum > large * size_of(row.terms) ? sum / size_of(row.terms) : 1;
}

/// What a variable adds on average, between the least conceivable cost and the ceiling.
double unit_of(const BinaryProgram& program, double ceiling) {
    double span = ceiling - program.offset;
    std::ranges::for_each(program.costs, [&](double cost) { span -= std::min(cost, 0.0); });
    return span > 0 ? span / std::max(1, size_of(program.costs)) : 1;
}

}  // namespace

CutProgram::CutProgram(BinaryProgram program, double ceiling, const ShouldStop& should_stop)
    : program_(std::move(program)),
      simplex_(should_stop),
      unit_(unit_of(program_, ceiling)),
      restriction_{std::vector(choice_count(), ColumnState::free)} {
    simplex_.add_rows({.starts = std::vector<int>(limit_rows + 1)},
                      std::array<double, limit_rows>{1.0 * program_.fewest, -1.0 * program_.most},
                      std::array{infinity, infinity});
    LinearProgram::Vectors columns;
    std::vector<double> costs;
    for (Index variable = 0; variable < size_of(program_.costs); ++variable) {
        if (variable < choice_count()) {
            columns.add(0, 1);
            columns.add(1, -1);
        }
        columns.finish_vector();
        costs.push_back(program_.costs[variable] / unit_);
    }
    // A dear column that meets both limits, so that the simplex always has a solution.
    columns.add(0);
    columns.add(1);
    columns.finish_vector();
    costs.push_back(2 * std::transform_reduce(costs.begin(), costs.end(), 1.0, std::plus(),
                                              [](double cost) { return std::abs(cost); }));
    simplex_.add_columns(columns, costs);
    for (Index variable = 0; variable < size_of(program_.costs); ++variable) {
        simplex_.set_bounds(variable, 0, 1);
    }
    add_rows(std::exchange(program_.rows, {}));
    simplex_.set_basis(first_basis());
}

CutProgram::CutProgram(const CutProgram& other, const ShouldStop& should_stop)
    : program_(other.program_),
      simplex_(other.simplex_, should_stop),
      unit_(other.unit_),
      restriction_(other.restriction_),
      idle_(other.idle_) {}

std::int64_t CutProgram::entry_count() const {
    std::int64_t entries = 0;
    for (const auto list : {&BinaryProgram::rows, &BinaryProgram::spare_rows}) {
        for (const Inequality& row : program_.*list) {
            entries += std::ssize(row.terms);
        }
    }
    return entries;
}

/// A likely penalty takes the place of its row's slack, which starts that row at the right price.
LinearProgram::Basis CutProgram::first_basis() const {
    LinearProgram::Basis basis{std::vector(limit_rows + program_.rows.size(), true),
                               std::vector(program_.costs.size() + 1, false)};
    std::vector<bool> waiting(program_.costs.size());
    std::ranges::for_each(program_.likely_penalties, [&](Index each) { waiting[each] = true; });
    for (Index row = 0; row < size_of(program_.rows); ++row) {
        const std::vector<Inequality::Term>& terms = program_.rows[row].terms;
        const auto penalty =
            std::ranges::lower_bound(terms, Inequality::Term{choice_count(), INT_MIN});
        if (terms.end() - penalty == 1 && waiting[penalty->variable]) {
            waiting[penalty->variable] = false;
            basis.columns[penalty->variable] = true;
            basis.rows[limit_rows + row] = false;
        }
    }
    return basis;
}

void CutProgram::add_rows(std::vector<Inequality> rows) {
    LinearProgram::Vectors vectors;
    std::vector<double> least;
    for (Inequality& row : rows) {
        const double divisor = divisor_of(row);
        for (const auto& [variable, factor] : row.terms) {
            vectors.add(variable, factor / divisor);
        }
        vectors.finish_vector();
        least.push_back(row.least / divisor);
        program_.rows.push_back(std::move(row));
        idle_.push_back(0);
    }
    simplex_.add_rows(vectors, least, std::vector(least.size(), infinity));
}

void CutProgram::restrict_to(const Restriction& wanted) {
    set_states(simplex_, restriction_.states, wanted.states);
}

double CutProgram::solve() {
    simplex_.solve();
    const auto price = [&, duals = simplex_.duals()](Index row) {
        return std::isfinite(duals[row]) ? std::max(0.0, duals[row] * unit_) : 0;
    };
    double bound = program_.offset;
    double size = std::abs(bound);
    const auto add = [&](double term) {
        bound += term;
        size += std::abs(term);
    };
    add(price(0) * program_.fewest);
    add(-price(1) * program_.most);
    reduced_ = program_.costs;
    for (double& reduced : std::span(reduced_).first(choice_count())) {
        reduced += price(1) - price(0);
    }
    for (Index row = 0; row < size_of(program_.rows); ++row) {
        if (price(limit_rows + row) > 0) {
            const double paid = price(limit_rows + row) / divisor_of(program_.rows[row]);
            add(paid * program_.rows[row].least);
            for (const auto& [variable, factor] : program_.rows[row].terms) {
                reduced_[variable] -= paid * factor;
            }
        }
    }
    for (Index variable = 0; variable < size_of(reduced_); ++variable) {
        const ColumnState own = state(variable);
        add(own == ColumnState::in || (own == ColumnState::free && reduced_[variable] < 0)
                ? reduced_[variable]
                : 0);
    }
    return less_rounding(bound, size);
}

bool CutProgram::add_broken_rows() {
    std::vector<Inequality>& spare = program_.spare_rows;
    const auto broken = std::ranges::partition(spare, [&, point = values()](const Inequality& row) {
        return row.slack(point) > -CutProgramTuning::noise;
    });
    const bool any = !broken.empty();
    add_rows({std::move_iterator(broken.begin()), std::move_iterator(broken.end())});
    spare.erase(broken.begin(), broken.end());
    return any;
}

void CutProgram::add_cuts(Random& random) {
    count_work(CutProgramTuning::separation_work * static_cast<double>(entry_count()));
    shed_rows();
    const std::span<const double> point = values();
    std::vector<std::pair<double, Inequality>> ranked;
    for (Inequality& cut : zero_half_cuts(program_.rows, point, random)) {
        ranked.emplace_back(cut.slack(point) / std::sqrt(1 + cut.terms.size()), std::move(cut));
    }
    std::ranges::sort(ranked);
    std::vector<int> uses(point.size());
    std::vector<Inequality> taken;
    for (auto& [depth, cut] : ranked) {
        const auto has_room = [&](const Inequality::Term& term) {
            return uses[term.variable] < CutProgramTuning::cuts_per_variable &&
                   std::abs(point[term.variable] - 0.5) < 0.5 - CutProgramTuning::noise;
        };
        if (depth < 0 && cut.terms.size() <= program_.longest_cut &&
            std::ranges::any_of(cut.terms, has_room)) {
            std::ranges::for_each(cut.terms, [&](const auto& term) { ++uses[term.variable]; });
            taken.push_back(std::move(cut));
        }
    }
    add_rows(std::move(taken));
}

/// Sets aside the rows that have long been slack.
void CutProgram::shed_rows() {
    std::vector<Index> shed;
    Index kept = 0;
    for (Index row = 0; row < size_of(program_.rows); ++row) {
        const bool is_slack = program_.rows[row].slack(values()) > CutProgramTuning::noise;
        if (const int idle = is_slack ? idle_[row] + 1 : 0;
            idle > CutProgramTuning::most_idle_rounds) {
            shed.push_back(limit_rows + row);
            program_.spare_rows.push_back(std::move(program_.rows[row]));
        } else {
            idle_[kept] = idle;
            std::swap(program_.rows[kept++], program_.rows[row]);
        }
    }
    program_.rows.resize(kept);
    idle_.resize(kept);
    simplex_.remove_rows(shed);
}

BinaryProgram CutProgram::rest() const {
    BinaryProgram rest{.offset = program_.offset,
                       .fewest = program_.fewest,
                       .most = program_.most,
                       .longest_cut = program_.longest_cut};
    std::vector<Index> renamed(program_.costs.size(), -1);
    const auto keep = [&](Index variable) {
        if (renamed[variable] < 0) {
            renamed[variable] = size_of(rest.costs);
            rest.costs.push_back(program_.costs[variable]);
            if (variable >= choice_count() &&
                reduced_[variable] < CutProgramTuning::noise * unit_) {
                rest.likely_penalties.push_back(renamed[variable]);
            }
        }
        return renamed[variable];
    };
    for (Index choice = 0; choice < choice_count(); ++choice) {
        if (state(choice) == ColumnState::free) {
            rest.choice_count = keep(choice) + 1;
        } else if (state(choice) == ColumnState::in) {
            rest.offset += program_.costs[choice];
            --rest.fewest;
            --rest.most;
        }
    }
    for (const auto list : {&BinaryProgram::rows, &BinaryProgram::spare_rows}) {
        for (const Inequality& row : program_.*list) {
            Inequality less{.least = row.least};
            int lowest = 0;
            for (const auto& [variable, factor] : row.terms) {
                less.least -= state(variable) == ColumnState::in ? factor : 0;
                if (state(variable) == ColumnState::free) {
                    less.terms.push_back({variable, factor});
                    lowest += std::min(factor, 0);
                }
            }
            if (lowest < less.least) {
                std::ranges::for_each(less.terms,
                                      [&](auto& term) { term.variable = keep(term.variable); });
                std::ranges::sort(less.terms);
                (rest.*list).push_back(std::move(less));
            }
        }
    }
    return rest;
}

}  // namespace circa::engines
