#include "set_cover/state.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <numeric>

namespace circa::engines {
namespace {

void take_from_list(std::vector<Index>& list, std::vector<Index>& places, Index item) {
    places[list.back()] = places[item];
    list[places[item]] = list.back();
    list.pop_back();
    places[item] = -1;
}

}  // namespace

CoverState::CoverState(const CoverModel& model, std::vector<double> weights)
    : model_(model),
      rows_(model.rows()),
      weights_(std::move(weights)),
      cover_(model.row_count()),
      score_(model.column_count()),
      place_(model.column_count(), -1),
      uncovered_(MetricSource::first_points(model.row_count())),
      row_place_(uncovered_) {
    for (Index column = 0; column < model.column_count(); ++column) {
        for (const Index row : model.columns[column]) {
            score_[column] += weights_[row];
        }
    }
}

void CoverState::add(Index column) {
    const double alone = score_[column];
    for (const Index row : model_.columns[column]) {
        RowCover& cover = cover_[row];
        const double weight = weights_[row];
        if (cover.count == 0) {
            for (const Index other : rows_[row]) {
                score_[other] -= weight;
            }
            take_from_list(uncovered_, row_place_, row);
        } else if (cover.count == 1) {
            score_[cover.columns] -= weight;
        }
        cover = {cover.count + 1, cover.columns ^ column};
    }
    score_[column] = alone;
    place_[column] = size_of(chosen_);
    chosen_.push_back(column);
}

void CoverState::remove(Index column) {
    const double alone = score_[column];
    for (const Index row : model_.columns[column]) {
        RowCover& cover = cover_[row];
        const double weight = weights_[row];
        cover = {cover.count - 1, cover.columns ^ column};
        if (cover.count == 0) {
            for (const Index other : rows_[row]) {
                score_[other] += weight;
            }
            row_place_[row] = size_of(uncovered_);
            uncovered_.push_back(row);
        } else if (cover.count == 1) {
            score_[cover.columns] += weight;
        }
    }
    score_[column] = alone;
    take_from_list(chosen_, place_, column);
}

void CoverState::raise_weight(Index uncovered_row, double by) {
    weights_[uncovered_row] += by;
    for (const Index column : rows_[uncovered_row]) {
        score_[column] += by;
    }
}

bool CoverState::is_consistent() const {
    const double rounding = 1e-9 * std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (Index column = 0; column < model_.column_count(); ++column) {
        double score = 0;
        for (const Index row : model_.columns[column]) {
            score += cover_[row].count == (is_chosen(column) ? 1 : 0) ? weights_[row] : 0;
        }
        if (std::abs(score - score_[column]) > rounding) {
            return false;
        }
    }
    return true;
}

}  // namespace circa::engines
