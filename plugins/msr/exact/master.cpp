#include "msr/exact/master.hpp"

#include "geometry/searched_rows.hpp"
#include "msr/exact/tuning.hpp"

namespace circa::msr {
namespace {

using Vectors = engines::LinearProgram::Vectors;

template <class Item>
void erase_at(std::vector<Item>& items, const std::vector<Index>& sorted_positions) {
    std::size_t kept = 0;
    std::size_t next = 0;
    for (Index i = 0; i < size_of(items); ++i) {
        if (next < sorted_positions.size() && sorted_positions[next] == i) {
            ++next;
        } else {
            items[kept++] = items[i];
        }
    }
    items.resize(kept);
}

}  // namespace

Master::Master(const SearchData& data, std::vector<Branch> branches, const WarmStart& start,
               double best_cost)
    : data_(data),
      branches_(std::move(branches)),
      unit_(best_cost / 1e5),
      program_([&data] { return data.context.should_stop(); }),
      witnesses_(data.instance.metric, {}) {
    add_limit_rows(2 * best_cost);
    add_witnesses(start.witnesses);
    add_balls(start.balls);
    if (!start.basic_limits.empty() && !data.context.should_stop()) {
        restore_basis(start);
    }
}

void Master::add_limit_rows(double fallback_cost) {
    std::vector<double> lower{-infinity, -infinity};
    std::vector<double> upper{static_cast<double>(data_.instance.k),
                              static_cast<double>(data_.instance.outliers)};
    for (const Branch& branch : branches_) {
        lower.push_back(branch.at_least ? branch.count : -infinity);
        upper.push_back(branch.at_least ? infinity : branch.count);
    }
    Vectors fallback;
    for (Index row = 0; row < size_of(lower); ++row) {
        if (const double limit = upper[row] < infinity ? upper[row] : lower[row]; limit != 0) {
            fallback.add(row, limit);
        }
    }
    fallback.finish_vector();
    program_.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
    program_.add_columns(fallback, std::array{fallback_cost / unit_});
    columns_.push_back({Kind::fallback, {}});
}

void Master::add_witnesses(std::span<const Index> points) {
    const auto searched = engines::searched_rows(data_.instance.metric, points, data_.context);
    if (!searched) {
        return;
    }
    const Index first_row = first_witness_row() + witnesses_.size();
    const Targets added(data_.instance.metric, {points.begin(), points.end()});
    std::vector<std::vector<Index>> holders(points.size(), {0});
    std::vector<double> distances(points.size());
    for (Index column = 0; column < column_count(); ++column) {
        if (columns_[column].kind == Kind::ball && !data_.context.should_stop()) {
            added.distances(columns_[column].ball.center, distances.data());
            for (std::size_t i = 0; i < points.size(); ++i) {
                if (distances[i] <= columns_[column].ball.radius) {
                    holders[i].push_back(column);
                }
            }
        }
    }
    Vectors rows;
    for (const std::vector<Index>& columns : holders) {
        std::ranges::for_each(columns, [&](Index column) { rows.add(column); });
        rows.finish_vector();
    }
    program_.add_rows(rows, std::vector(points.size(), 1.0), std::vector(points.size(), infinity));
    add_witness_columns(points, first_row);
    std::vector<Index> all = witnesses_.points();
    all.insert(all.end(), points.begin(), points.end());
    witnesses_ = Targets(data_.instance.metric, std::move(all));
    for (const Index point : points) {
        witness_set_.insert(point);
        histories_[point] = {histories_[point].entries + 1, 0};
    }
}

void Master::add_witness_columns(std::span<const Index> points, Index first_row) {
    const Index first_column = column_count();
    Vectors columns;
    for (Index i = 0; i < size_of(points); ++i) {
        for (const Kind kind : {Kind::shortfall, Kind::excess, Kind::outlier}) {
            if (kind == Kind::outlier && data_.instance.outliers == 0) {
                continue;
            }
            if (kind == Kind::outlier) {
                columns.add(outlier_row);
            }
            columns.add(first_row + i, kind == Kind::excess ? -1 : 1);
            columns.finish_vector();
            columns_.push_back({kind, {points[i], 0}});
        }
    }
    program_.add_columns(columns, std::vector(column_count() - first_column, 0.0));
    for (Index column = first_column; column < column_count(); ++column) {
        if (columns_[column].kind != Kind::outlier) {
            program_.set_column(column, 0, 0);
        }
    }
}

void Master::add_balls(const Balls& balls) {
    Vectors columns;
    std::vector<double> costs;
    std::vector<double> distances(witnesses_.size());
    for (const Ball& ball : balls) {
        if (!ball_set_.insert(ball).second) {
            continue;
        }
        columns.add(ball_row);
        for (Index branch = 0; branch < size_of(branches_); ++branch) {
            if (branches_[branch].counts(data_.tree.position(ball.center), ball.radius)) {
                columns.add(first_branch_row + branch);
            }
        }
        const bool in_time = !data_.context.should_stop();
        if (in_time) {
            witnesses_.distances(ball.center, distances.data());
        }
        for (Index witness = 0; witness < witnesses_.size() && in_time; ++witness) {
            if (distances[witness] <= ball.radius) {
                columns.add(first_witness_row() + witness);
            }
        }
        columns.finish_vector();
        costs.push_back(data_.instance.cost(ball.radius) / unit_);
        columns_.push_back({Kind::ball, ball});
    }
    program_.add_columns(columns, costs);
}

void Master::anchor(const Duals& center, double pull) {
    Index witness = 0;
    for (Index column = 0; column < column_count(); ++column) {
        if (columns_[column].kind == Kind::shortfall) {
            const double price = center.witnesses[witness++] / unit_;
            program_.set_column(column, price, pull);
            program_.set_column(column + 1, -price, price > 0 ? pull : 0);
        }
    }
}

Duals Master::duals() const {
    const std::span<const double> raw = program_.duals();
    Duals duals{.ball = std::max(0.0, -raw[ball_row] * unit_)};
    for (Index branch = 0; branch < size_of(branches_); ++branch) {
        const double value = raw[first_branch_row + branch] * unit_;
        duals.branches.push_back(branches_[branch].at_least ? std::max(0.0, value)
                                                            : std::min(0.0, value));
    }
    for (const double value : raw.subspan(first_witness_row())) {
        duals.witnesses.push_back(value > 1e-11 ? value * unit_ : 0);
    }
    return duals;
}

WeightedBalls Master::support() const {
    WeightedBalls support;
    for (Index column = 0; column < column_count(); ++column) {
        if (columns_[column].kind == Kind::ball && program_.values()[column] > 1e-9) {
            support.balls.push_back(columns_[column].ball);
            support.weights.push_back(program_.values()[column]);
        }
    }
    return support;
}

double Master::reduced_cost(const Ball& ball, const Duals& duals) const {
    std::vector<double> distances(witnesses_.size());
    witnesses_.distances(ball.center, distances.data());
    double cost = data_.instance.cost(ball.radius) + duals.ball;
    for (Index witness = 0; witness < witnesses_.size(); ++witness) {
        cost -= distances[witness] <= ball.radius ? duals.witnesses[witness] : 0;
    }
    for (Index branch = 0; branch < size_of(branches_); ++branch) {
        cost -= branches_[branch].counts(data_.tree.position(ball.center), ball.radius)
                    ? duals.branches[branch]
                    : 0;
    }
    return cost;
}

void Master::prune(Duals& center) {
    prune_columns();
    prune_rows(center);
}

void Master::remove_columns(const std::vector<Index>& doomed) {
    for (const Index column : doomed) {
        if (columns_[column].kind == Kind::ball) {
            ball_set_.erase(columns_[column].ball);
        }
    }
    program_.remove_columns(doomed);
    erase_at(columns_, doomed);
}

void Master::prune_columns() {
    const std::vector<bool> basic = program_.basis().columns;
    std::vector<Index> idle;
    for (Index column = 0; column < column_count(); ++column) {
        const Column& entry = columns_[column];
        // Singletons cost the simplex method next to nothing, and pricing finds them slowly.
        if (entry.kind == Kind::ball && !basic[column] &&
            (entry.ball.radius > 0 || !witness_set_.contains(entry.ball.center))) {
            idle.push_back(column);
        }
    }
    const Index kept = master_tuning.idle_columns + witnesses_.size() / 3;
    if (size_of(idle) > kept + kept / 2) {
        std::ranges::stable_sort(idle, {},
                                 [&](Index column) { return program_.reduced_costs()[column]; });
        idle.erase(idle.begin(), idle.begin() + kept);
        std::ranges::sort(idle);
        remove_columns(idle);
    }
}

void Master::prune_rows(Duals& center) {
    const std::vector<bool> basic = program_.basis().rows;
    std::vector<Index> slack;
    for (Index witness = 0; witness < witnesses_.size(); ++witness) {
        RowHistory& history = histories_[witnesses_[witness]];
        const bool idle = basic[first_witness_row() + witness] && center.witnesses[witness] == 0;
        history.idle_rounds = idle ? history.idle_rounds + 1 : 0;
        if (history.idle_rounds >
            master_tuning.idle_row_rounds * history.entries * history.entries) {
            slack.push_back(witness);
        }
    }
    if (size_of(slack) <= master_tuning.fewest_dropped_rows + witnesses_.size() / 16) {
        return;
    }
    std::vector<Index> rows;
    for (const Index witness : slack) {
        witness_set_.erase(witnesses_[witness]);
        rows.push_back(first_witness_row() + witness);
    }
    program_.remove_rows(rows);
    std::vector<Index> points = witnesses_.points();
    erase_at(points, slack);
    erase_at(center.witnesses, slack);
    witnesses_ = Targets(data_.instance.metric, std::move(points));
    std::vector<Index> orphans;
    for (Index column = 0; column < column_count(); ++column) {
        if (column > 0 && columns_[column].kind != Kind::ball &&
            !witness_set_.contains(columns_[column].ball.center)) {
            orphans.push_back(column);
        }
    }
    remove_columns(orphans);
}

WarmStart Master::warm_start(Duals center) const {
    const engines::LinearProgram::Basis basis = program_.basis();
    const auto first_witness = basis.rows.begin() + first_witness_row();
    WarmStart start{.witnesses = witnesses_.points(),
                    .center = std::move(center),
                    .basic_limits = {basis.rows.begin(), first_witness},
                    .basic_witnesses = {first_witness, basis.rows.end()}};
    Index witness = 0;
    for (Index column = 0; column < column_count(); ++column) {
        if (columns_[column].kind == Kind::shortfall) {
            start.basic_witnesses[witness] = start.basic_witnesses[witness] ||
                                             basis.columns[column] || basis.columns[column + 1];
            ++witness;
        } else if (columns_[column].kind == Kind::ball) {
            start.balls.push_back(columns_[column].ball);
            start.basic_balls.push_back(basis.columns[column]);
        } else if (columns_[column].kind == Kind::outlier && basis.columns[column]) {
            start.left_out.push_back(columns_[column].ball.center);
        }
    }
    return start;
}

/// The columns are in the constructor's order: the fallback, the witnesses' own, the balls.
void Master::restore_basis(const WarmStart& start) {
    engines::LinearProgram::Basis basis{start.basic_limits, {}};
    basis.rows.resize(first_witness_row(), true);
    basis.rows.insert(basis.rows.end(), start.basic_witnesses.begin(), start.basic_witnesses.end());
    const std::unordered_set<Index> left_out(start.left_out.begin(), start.left_out.end());
    for (const Column& column : columns_) {
        if (column.kind != Kind::ball) {
            basis.columns.push_back(column.kind == Kind::outlier &&
                                    left_out.contains(column.ball.center));
        }
    }
    basis.columns.insert(basis.columns.end(), start.basic_balls.begin(), start.basic_balls.end());
    program_.set_basis(basis);
}

}  // namespace circa::msr
