/// The solvers' hot loops, beside a plain vector sum over as many bytes. That is the most that the
/// caches and the memory can deliver to one thread. Each benchmark takes the size of its data.
#include "capacitated/knapsack_table.hpp"
#include "search/vectorize.hpp"
#include "uncapacitated/relaxation.hpp"

#include <benchmark/benchmark.h>
#include <tbb/global_control.h>

namespace circa::engines {
namespace {

using uncapacitated::Block;
using uncapacitated::lanes;

template <class Pass>
void time_passes(benchmark::State& state, const Pass& pass) {
    const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    while (state.KeepRunning()) {
        pass();
        benchmark::ClobberMemory();
    }
    state.SetBytesProcessed(state.iterations() * state.range(0));
}

CIRCA_VECTORIZED float sum_of(std::span<const Block> blocks) {
    // Four sums, so that one addition need not wait for the last.
    std::array<Block, 4> sums{};
    for (std::size_t i = 0; i + sums.size() <= blocks.size(); i += sums.size()) {
        sums[0].values += blocks[i].values;
        sums[1].values += blocks[i + 1].values;
        sums[2].values += blocks[i + 2].values;
        sums[3].values += blocks[i + 3].values;
    }
    return (sums[0].values + sums[1].values + sums[2].values + sums[3].values)[0];
}

void plain_sum(benchmark::State& state) {
    const std::vector<Block> blocks(state.range(0) / sizeof(Block), Block{Block::Vector{} + 1});
    time_passes(state, [&] { benchmark::DoNotOptimize(sum_of(blocks)); });
}

/// One evaluation of the relaxation without capacities.
void reduced_costs(benchmark::State& state) {
    constexpr Index rows = 512;
    constexpr std::size_t column_bytes = rows / lanes * (sizeof(Block) + sizeof(Index));
    const auto columns = static_cast<Index>(state.range(0) / column_bytes);
    Random random(1);
    uncapacitated::Model model{.caps = std::vector(rows, 2.0)};
    for (Index site = 0; site < columns; ++site) {
        uncapacitated::Column& column = model.columns.emplace_back(site, 0);
        for (Index row = 0; row < rows; ++row) {
            column.add(row, static_cast<float>(random.uniform()));
        }
    }
    uncapacitated::Relaxation relaxation(model, {std::vector(columns, ColumnState::free), 0, 2});
    Volume volume = relaxation.ascent({std::vector(rows, 0.5)});
    time_passes(state, [&] { volume.restart(0); });
}

/// One step of the volume algorithm, without its relaxation. It holds seven numbers for each price.
void ascent_step(benchmark::State& state) {
    const std::vector<double> caps(state.range(0) / (7 * sizeof(double)), infinity);
    const auto relaxation = [](std::span<const double> /*prices*/, std::span<double> subgradient,
                               std::vector<Index>& /*chosen*/) {
        subgradient.front() = 1;
        return 0.0;
    };
    Volume volume(relaxation, 0, caps, {std::vector(caps.size(), 1.0)});
    time_passes(state, [&] { volume.step(1); });
}

/// The table of one knapsack with whole weights. Its first rows are shorter.
void knapsack_table(benchmark::State& state) {
    constexpr Index capacity = 500;
    constexpr Index lightest = 100;
    Random random(1);
    std::vector<capacitated::Item> items(state.range(0) / (capacity * sizeof(double)));
    for (capacitated::Item& item : items) {
        item = {random.uniform(), 1.0 * (lightest + random.below(lightest))};
    }
    time_passes(state, [&] { benchmark::DoNotOptimize(pack_by_table(items, {capacity}, 1)); });
}

constexpr std::int64_t in_cache = 256'000;
constexpr std::int64_t in_memory = 160'000'000;

BENCHMARK(plain_sum)->Arg(in_cache)->Arg(in_memory);
BENCHMARK(reduced_costs)->Arg(in_cache)->Arg(in_memory);
BENCHMARK(ascent_step)->Arg(in_cache)->Arg(in_memory);
BENCHMARK(knapsack_table)->Arg(in_cache);

}  // namespace
}  // namespace circa::engines
