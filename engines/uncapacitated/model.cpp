#include "uncapacitated/model.hpp"

#include "search/parallel.hpp"
#include "search/work_clock.hpp"

#include <bit>

namespace circa::engines::uncapacitated {
namespace {

/// Sums of such values still fit in single precision.
constexpr double largest_cap = 1e30;

/// These share one walk over the rows, which then stay in the cache.
constexpr Index sites_per_batch = 16;

void fill_columns(const Task& task, const std::vector<double>& caps,
                  const ClientMap::Horizon& horizon, std::span<Column> columns) {
    std::vector<ClientMap::Probe> probes;
    std::ranges::for_each(columns, [&](const Column& column) { probes.push_back({column.site}); });
    task.scan(probes, horizon, [&](Index probe, Index first_row, std::span<double> costs) {
        for (Index i = 0; i < size_of(costs); ++i) {
            if (costs[i] < caps[first_row + i]) {
                columns[probe].add(first_row + i, rounded_down(costs[i]));
            }
        }
    });
    for (Column& column : columns) {
        column.costs.shrink_to_fit();
    }
}

}  // namespace

float rounded_down(double cost) {
    const auto nearest = static_cast<float>(cost);
    return std::bit_cast<float>(std::bit_cast<std::uint32_t>(nearest) - (nearest > cost ? 1U : 0U));
}

void Column::add(Index row, float cost) {
    if (blocks.empty() || blocks.back() != row / lanes) {
        blocks.push_back(row / lanes);
        costs.push_back({Block::Vector{} + std::numeric_limits<float>::infinity()});
    }
    costs.back().values[row % lanes] = cost;
}

double Column::cost_to(Index row) const {
    const auto block = std::ranges::lower_bound(blocks, row / lanes);
    return block != blocks.end() && *block == row / lanes
               ? costs[block - blocks.begin()].values[row % lanes]
               : infinity;
}

std::int64_t Model::block_count() const {
    std::int64_t count = 0;
    std::ranges::for_each(columns, [&](const Column& column) { count += size_of(column.blocks); });
    return count;
}

std::vector<Index> Model::sites_of(std::span<const Index> open) const {
    std::vector<Index> sites = taken;
    std::ranges::for_each(open, [&](Index column) { sites.push_back(columns[column].site); });
    return sites;
}

std::vector<Index> Model::columns_of(std::span<const Index> sites) const {
    std::vector<bool> wanted(sites.empty() ? 0 : std::ranges::max(sites) + 1);
    std::ranges::for_each(sites, [&](Index site) { wanted[site] = true; });
    std::vector<Index> found;
    for (Index column = 0; column < column_count(); ++column) {
        if (columns[column].site < size_of(wanted) && wanted[columns[column].site]) {
            found.push_back(column);
        }
    }
    return found;
}

Model build_model(const Task& task, std::vector<double> caps, std::span<const Index> sites,
                  Index essential, std::int64_t most_blocks) {
    for (Index row = 0; row < task.row_count(); ++row) {
        // With free service a lower cap would save no pair.
        caps[row] = std::min(
            {task.has_free_service() ? infinity : caps[row], task.penalty(row), largest_cap});
    }
    const ClientMap::Horizon horizon = task.horizon(caps);
    Model model{.caps = std::move(caps)};
    // Each wave takes at most half of the room that is left, as far as those before it tell.
    for (std::int64_t blocks = 0; model.column_count() < size_of(sites);
         blocks = model.block_count()) {
        const Index done = model.column_count();
        if (done >= essential && (blocks >= most_blocks || task.should_stop())) {
            break;
        }
        constexpr std::int64_t growth = 4;  // At most, since a few columns tell little.
        constexpr Index least_wave = 2 * sites_per_batch;
        const std::int64_t fitting =
            std::min((most_blocks - blocks) * done / (2 * blocks + 1), growth * done);
        const Index wave =
            std::min(std::max({essential - done, static_cast<Index>(fitting), least_wave}),
                     size_of(sites) - done);
        for (const Index site : sites.subspan(done, wave)) {
            model.columns.push_back({site, task.opening[site]});
        }
        constexpr std::int64_t worth_threads = 300'000;
        for_each_index((wave + sites_per_batch - 1) / sites_per_batch,
                       [&](Index batch) {
                           const Index first = batch * sites_per_batch;
                           fill_columns(
                               task, model.caps, horizon,
                               std::span(model.columns)
                                   .subspan(done + first, std::min(sites_per_batch, wave - first)));
                       },
                       std::int64_t{wave} * task.row_count() > worth_threads);
    }
    return model;
}

Decisions no_decisions(const Model& model) {
    return {std::vector(model.columns.size(), ColumnState::free), 0, model.column_count()};
}

Decisions first_decisions(const Task& task, const Model& model) {
    Decisions decisions{std::vector(model.columns.size(), ColumnState::free), task.least_open(),
                        task.most_open};
    for (const Index column : model.columns_of(task.forced)) {
        decisions.states[column] = ColumnState::in;
    }
    return decisions;
}

std::vector<double> caps_after(const Model& model, const Decisions& decisions) {
    std::vector<double> caps = model.caps;
    for (Index column = 0; column < model.column_count(); ++column) {
        if (decisions.states[column] == ColumnState::in) {
            model.columns[column].for_each(
                [&](Index row, double cost) { caps[row] = std::min(caps[row], cost); });
        }
    }
    return caps;
}

std::vector<double> Reduction::of_rows(std::span<const double> values) const {
    std::vector<double> kept(rows.size());
    std::ranges::transform(rows, kept.begin(), [&](Index row) { return values[row]; });
    return kept;
}

Reduction reduce(const Model& model, const Decisions& decisions, std::span<const double> ceilings,
                 std::span<const double> handicaps) {
    constexpr double work_per_block = 15;
    count_work(work_per_block * static_cast<double>(model.block_count()));
    Reduction less{{.taken = model.taken, .offset = model.offset},
                   {{}, decisions.least, decisions.most},
                   {},
                   {}};
    for (Index column = 0; column < model.column_count(); ++column) {
        if (decisions.states[column] == ColumnState::free) {
            less.columns.push_back(column);
        } else if (decisions.states[column] == ColumnState::in) {
            less.model.taken.push_back(model.columns[column].site);
            less.model.offset += model.columns[column].opening;
            --less.decisions.least;
            --less.decisions.most;
        }
    }
    less.decisions.states.resize(less.columns.size());
    std::vector<double> caps = caps_after(model, decisions);
    for (std::size_t row = 0; row < ceilings.size(); ++row) {
        caps[row] = std::min(caps[row], ceilings[row]);
    }
    const auto for_each_pair = [&](Index column, const auto& visit) {
        model.columns[column].for_each([&](Index row, float cost) {
            if (cost < caps[row] &&
                (handicaps.empty() || cost + handicaps[column] < ceilings[row])) {
                visit(row, cost);
            }
        });
    };
    std::vector<Index> new_row(caps.size(), -1);
    for (const Index column : less.columns) {
        for_each_pair(column, [&](Index row, float /*cost*/) { new_row[row] = 0; });
    }
    for (Index row = 0; row < model.row_count(); ++row) {
        if (new_row[row] < 0) {
            less.model.offset += caps[row];
        } else {
            new_row[row] = size_of(less.rows);
            less.rows.push_back(row);
        }
    }
    less.model.caps = less.of_rows(caps);
    for (const Index column : less.columns) {
        Column& kept = less.model.columns.emplace_back(
            Column{model.columns[column].site, model.columns[column].opening});
        for_each_pair(column, [&](Index row, float cost) { kept.add(new_row[row], cost); });
        kept.costs.shrink_to_fit();
    }
    return less;
}

}  // namespace circa::engines::uncapacitated
