#include "linear/linear_program.hpp"

#include "search/work_clock.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>

#include <numeric>
#include <utility>

namespace circa::engines {
namespace {

/// Fitted to covering and cut programs. A pivot of a sparse program touches few of its entries.
double pivot_work(const ClpSimplex& model) {
    constexpr double per_pivot = 25000;
    constexpr double per_row = 5;
    constexpr double per_dense_entry = 2.5;
    constexpr double dense_row = 40;  // Entries.
    const double entries = model.getNumElements();
    const double density = std::min(1.0, entries / (dense_row * (model.numberRows() + 1)));
    return per_pivot + per_row * model.numberRows() + per_dense_entry * density * entries;
}

/// Setting up a solve takes as long as this many pivots.
constexpr double pivots_per_start = 10;

constexpr int stopped_by_handler = 5;  ///< A status of Clp.
constexpr int perturbation = 50;       ///< From the start: covering programs are highly degenerate.

class StopHandler final : public ClpEventHandler {
public:
    explicit StopHandler(std::function<bool()> should_stop)
        : should_stop_(std::move(should_stop)) {}

    int event(Event kind) override {
        constexpr int go_on = -1;
        if (kind != endOfIteration) {
            return go_on;
        }
        count_work(pivot_work(*model_));
        return should_stop_() ? 0 : go_on;
    }

    ClpEventHandler* clone() const override { return new StopHandler(*this); }

private:
    std::function<bool()> should_stop_;
};

/// Clp aborts the process on a cost that is huge or not a number.
double within_range(double cost) {
    constexpr double largest = LinearProgram::largest_cost;
    return cost < largest ? std::max(cost, -largest) : largest;
}

std::span<const double> view(const double* values, int count) {
    return {values, static_cast<std::size_t>(count)};
}

}  // namespace

LinearProgram::LinearProgram(std::function<bool()> should_stop)
    : model_(std::make_unique<ClpSimplex>()) {
    model_->setLogLevel(0);
    model_->scaling(0);  // The entries are nearly all 1.
    model_->setPerturbation(perturbation);
    const StopHandler handler(std::move(should_stop));
    model_->passInEventHandler(&handler);
}

LinearProgram::LinearProgram(const LinearProgram& other, std::function<bool()> should_stop)
    : model_(std::make_unique<ClpSimplex>(*other.model_)) {
    const StopHandler handler(std::move(should_stop));
    model_->passInEventHandler(&handler);
}

LinearProgram::~LinearProgram() = default;

void LinearProgram::add_rows(const Vectors& rows, std::span<const double> lower,
                             std::span<const double> upper) {
    if (lower.empty()) {
        return;
    }
    const int first = model_->numberRows();
    model_->addRows(size_of(lower), lower.data(), upper.data(), rows.starts.data(),
                    rows.indices.data(), rows.values.data());
    for (int row = first; row < model_->numberRows() && model_->statusExists(); ++row) {
        model_->setRowStatus(row, ClpSimplex::basic);
    }
    rows_changed_ = true;
}

void LinearProgram::add_columns(const Vectors& columns, std::span<const double> costs) {
    if (costs.empty()) {
        return;
    }
    const int first = model_->numberColumns();
    std::vector<double> capped(costs.size());
    std::ranges::transform(costs, capped.begin(), within_range);
    model_->addColumns(size_of(costs), nullptr, nullptr, capped.data(), columns.starts.data(),
                       columns.indices.data(), columns.values.data());
    for (int column = first; column < model_->numberColumns() && model_->statusExists(); ++column) {
        model_->setColumnStatus(column, ClpSimplex::atLowerBound);
    }
}

void LinearProgram::remove_rows(std::span<const Index> rows) {
    model_->deleteRows(size_of(rows), rows.data());
}

void LinearProgram::remove_columns(std::span<const Index> columns) {
    model_->deleteColumns(size_of(columns), columns.data());
}

void LinearProgram::set_column(Index column, double cost, double upper) {
    model_->setObjectiveCoefficient(column, within_range(cost));
    model_->setColumnUpper(column, upper);
}

void LinearProgram::set_bounds(Index column, double lower, double upper) {
    model_->setColumnBounds(column, lower, upper);
    rows_changed_ = true;
}

/// A pivot takes a pass over all columns, even those that are fixed at 0. Where most are, the dual
/// simplex runs on a copy without them. False if it did not.
bool LinearProgram::solve_without_fixed_columns() {
    constexpr double most_kept = 0.6;
    std::vector<int> columns;
    for (int column = 0; column < model_->numberColumns() && model_->statusExists(); ++column) {
        if (model_->columnUpper()[column] > 0 ||
            model_->getColumnStatus(column) == ClpSimplex::basic) {
            columns.push_back(column);
        }
    }
    if (columns.empty() || size_of(columns) > most_kept * model_->numberColumns()) {
        return false;
    }
    std::vector<int> rows(model_->numberRows());
    std::iota(rows.begin(), rows.end(), 0);
    ClpSimplex small(model_.get(), size_of(rows), rows.data(), size_of(columns), columns.data());
    small.setPerturbation(perturbation);
    small.passInEventHandler(model_->eventHandler());
    small.dual();
    std::fill_n(model_->primalColumnSolution(), model_->numberColumns(), 0);
    for (int column = 0; column < size_of(columns); ++column) {
        model_->setColumnStatus(columns[column], small.getColumnStatus(column));
        model_->primalColumnSolution()[columns[column]] = small.primalColumnSolution()[column];
    }
    for (const int row : rows) {
        model_->setRowStatus(row, small.getRowStatus(row));
        model_->dualRowSolution()[row] = small.dualRowSolution()[row];
        model_->primalRowSolution()[row] = small.primalRowSolution()[row];
    }
    count_work(pivots_per_start * pivot_work(small));
    return small.isProvenOptimal() || small.status() == stopped_by_handler;
}

void LinearProgram::resolve() {
    if (!rows_changed_ || !solve_without_fixed_columns()) {
        solve();
    }
}

bool LinearProgram::solve() {
    // New rows and bounds leave the basis dual feasible, and new columns leave it primal feasible.
    if (std::exchange(rows_changed_, false)) {
        model_->dual();
    } else {
        model_->primal();
    }
    if (!model_->isProvenOptimal() && model_->status() != stopped_by_handler) {
        model_->allSlackBasis(true);
        model_->primal();
    }
    count_work(pivots_per_start * pivot_work(*model_));
    work_ += (model_->numberIterations() + pivots_per_start) * (model_->getNumElements() + 5000.0);
    return model_->isProvenOptimal();
}

double LinearProgram::objective() const {
    return model_->objectiveValue();
}

std::span<const double> LinearProgram::values() const {
    return view(model_->primalColumnSolution(), model_->numberColumns());
}

std::span<const double> LinearProgram::duals() const {
    return view(model_->dualRowSolution(), model_->numberRows());
}

std::span<const double> LinearProgram::reduced_costs() const {
    return view(model_->dualColumnSolution(), model_->numberColumns());
}

LinearProgram::Basis LinearProgram::basis() const {
    Basis basis;
    for (int row = 0; row < model_->numberRows(); ++row) {
        basis.rows.push_back(model_->getRowStatus(row) == ClpSimplex::basic);
    }
    for (int column = 0; column < model_->numberColumns(); ++column) {
        basis.columns.push_back(model_->getColumnStatus(column) == ClpSimplex::basic);
    }
    return basis;
}

void LinearProgram::set_basis(const Basis& basis) {
    model_->createStatus();
    for (int row = 0; row < size_of(basis.rows); ++row) {
        const auto bound = model_->rowLower()[row] > -COIN_DBL_MAX ? ClpSimplex::atLowerBound
                                                                   : ClpSimplex::atUpperBound;
        model_->setRowStatus(row, basis.rows[row] ? ClpSimplex::basic : bound);
    }
    for (int column = 0; column < size_of(basis.columns); ++column) {
        model_->setColumnStatus(
            column, basis.columns[column] ? ClpSimplex::basic : ClpSimplex::atLowerBound);
    }
}

}  // namespace circa::engines
