#include "uncapacitated/dense_candidates.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <circa/metric_source.hpp>
#include <utility>

namespace circa::engines::uncapacitated {
namespace {

struct CandidateTuning {
    static constexpr std::size_t heirs = 2;  ///< Near each middle, and each dear client.
    static constexpr Index columns_per_dear_client = 16;
    /// The first sample has this many rows for each column of the table.
    static constexpr Index sampled_per_column = 2;
    /// Each stage has this many times fewer sites than the last, and as many times more rows.
    static constexpr Index thinning = 5;
    static constexpr Index rows_at_once = 1000;  ///< Their coordinates stay in the cache.
};

/// For each open site, the weighted mean of its clients. For the cosine, the site nearest to it is
/// exactly the best one for them.
Products::Places middles_of(const Task& task, const Products& products, const DenseSwaps& swaps) {
    const std::size_t axes = products.dimension();
    Products::Places middles(swaps.places().size() * axes);
    std::vector<double> weights(swaps.places().size());
    for (Index row = 0; row < task.row_count(); ++row) {
        if (const Index place = swaps.holder(row); place >= 0) {
            const double weight = task.costs.weight(task.map.client(row));
            weights[place] += weight;
            for (std::size_t axis = place * axes;
                 const double value : products.point(task.site_count() + task.map.client(row))) {
                middles[axis++] += weight * value;
            }
        }
    }
    for (std::size_t i = 0; i < middles.size(); ++i) {
        middles[i] /= weights[i / axes] > 0 ? weights[i / axes] : 1;
    }
    return middles;
}

/// Some of the rows that pay most. A sample may miss a small group of them.
std::vector<Index> dear_clients(const Task& task, const DenseSwaps& swaps, Index count,
                                Random& random) {
    constexpr std::size_t drawn_among = 4;  // Times as many.
    std::vector<Index> rows = MetricSource::first_points(task.row_count());
    std::ranges::stable_sort(rows, std::greater(), [&](Index row) { return swaps.paid(row); });
    rows.resize(std::min(rows.size(), drawn_among * count));
    random.shuffle(rows);
    rows.resize(std::min(size_of(rows), count));
    std::ranges::for_each(rows,
                          [&](Index& row) { row = task.site_count() + task.map.client(row); });
    return rows;
}

/// The few sites nearest to each place.
std::vector<Index> sites_near(const Task& task, const Products& products,
                              const Products::Places& places) {
    const std::size_t count = places.size() / products.dimension();
    using Nearest = std::array<std::pair<float, Index>, CandidateTuning::heirs>;
    Nearest none;
    none.fill({std::numeric_limits<float>::max(), -1});
    const auto offer = [](Nearest& nearest, std::pair<float, Index> site) {
        if (site < nearest.back()) {
            nearest.back() = site;
            std::ranges::sort(nearest);
        }
    };
    tbb::enumerable_thread_specific<std::vector<Nearest>> found(count, none);
    products.measure(MetricSource::first_points(task.site_count()), places,
                     [&](Index site, std::span<const float> distances) {
                         for (std::size_t place = 0; Nearest & nearest : found.local()) {
                             offer(nearest, {distances[place++], site});
                         }
                     });
    std::vector<Index> heirs;
    for (std::size_t place = 0; place < count; ++place) {
        Nearest nearest = none;
        for (const std::vector<Nearest>& part : found) {
            std::ranges::for_each(part[place], [&](const auto& site) { offer(nearest, site); });
        }
        std::ranges::transform(nearest, std::back_inserter(heirs),
                               [](const auto& site) { return site.second; });
    }
    std::erase(heirs, -1);
    return heirs;
}

/// What the swaps of some sites would change on a growing sample of the rows.
class SampledSwaps {
public:
    SampledSwaps(const Task& task, const Products& products, const DenseSwaps& swaps)
        : task_(task),
          products_(products),
          swaps_(swaps),
          width_(swaps.places().size()),
          savings_(task.site_count()),
          losses_(savings_.size() * width_) {}

    void add(std::span<const Index> sites, std::vector<Index> rows) {
        constexpr double largest_weight = 1e30;
        std::ranges::stable_sort(rows, {}, [&](Index row) { return swaps_.holder(row); });
        std::vector<Index> clients;
        std::vector<Row> sample;
        for (const Index row : rows) {
            const Index client = task_.map.client(row);
            clients.push_back(task_.site_count() + client);
            sample.push_back(
                {static_cast<float>(std::min(task_.costs.weight(client), largest_weight)),
                 swaps_.paid(row), swaps_.second_cost(row), std::max(0, swaps_.holder(row))});
        }
        products_.measure(sites, products_.places_of(clients),
                          [&](Index position, std::span<const float> distances) {
                              float* losses = &losses_[sites[position] * width_];
                              for (std::size_t i = 0; i < sample.size();) {
                                  const Index place = sample[i].place;
                                  float saving = 0;
                                  float loss = 0;
                                  for (; i < sample.size() && sample[i].place == place; ++i) {
                                      const float cost = sample[i].weight * distances[i];
                                      const float paid = std::min(cost, sample[i].first);
                                      saving += sample[i].first - paid;
                                      loss += std::min(cost, sample[i].second) - paid;
                                  }
                                  savings_[sites[position]] += saving;
                                  losses[place] += loss;
                              }
                          });
        share_ += 1.0 * size_of(rows) / task_.row_count();
    }

    /// By turns, the site with the best swap and the one that would save most if one more might
    /// open.
    /// The first kind is mostly like an open site, and the second leads the tabu search farther.
    void rank(std::vector<Index>& sites) const {
        std::vector<Index> ranks(savings_.size(), size_of(savings_));
        std::vector<double> changes(savings_.size());
        for (const bool closes_one : {false, true}) {
            for (const Index site : sites) {
                const double loss =
                    closes_one ? std::ranges::min(std::span(losses_).subspan(site * width_, width_))
                               : 0;
                changes[site] = task_.opening[site] + (loss - savings_[site]) / share_;
            }
            std::ranges::stable_sort(sites, {}, [&](Index site) { return changes[site]; });
            for (Index rank = 0; const Index site : sites) {
                ranks[site] = std::min(ranks[site], rank++);
            }
        }
        std::ranges::stable_sort(sites, {}, [&](Index site) { return ranks[site]; });
    }

private:
    struct Row {
        float weight;
        float first;
        float second;
        Index place;
    };

    const Task& task_;
    const Products& products_;
    const DenseSwaps& swaps_;
    std::size_t width_;
    std::vector<float> savings_;  ///< By site.
    std::vector<float>
        losses_;  ///< By site and place: what the rows of that place lose if it closes.
    double share_ = 0;
};

}  // namespace

/// The swaps are priced by successive halving (Karnin, Koren and Somekh 2013): the more a site
/// promises, the larger its sample of the rows.
std::vector<Index> next_candidates(const Task& task, const Products& products,
                                   const DenseTable& table, const DenseSwaps& swaps,
                                   Random& random) {
    using Tuning = CandidateTuning;
    std::vector<Index> rows = MetricSource::first_points(task.row_count());
    random.shuffle(rows);
    std::vector<Index> sites = MetricSource::first_points(task.site_count());
    SampledSwaps sampled(task, products, swaps);

    Index seen = 0;
    for (Index sample = Tuning::sampled_per_column * table.width();; sample *= Tuning::thinning) {
        sample = std::min(sample, task.row_count());
        while (seen < sample) {
            if (task.should_stop()) {
                return {};
            }
            const Index first = std::exchange(seen, std::min(sample, seen + Tuning::rows_at_once));
            sampled.add(sites, {rows.begin() + first, rows.begin() + seen});
        }
        sampled.rank(sites);
        if (sample == task.row_count() || size_of(sites) <= table.width()) {
            break;
        }
        sites.resize(std::max(table.width(), size_of(sites) / Tuning::thinning));
    }
    Products::Places places = middles_of(task, products, swaps);
    std::ranges::copy(products.places_of(dear_clients(
                          task, swaps, table.width() / Tuning::columns_per_dear_client, random)),
                      std::back_inserter(places));
    std::vector<Index> candidates = sites_near(task, products, places);
    candidates.insert(candidates.end(), sites.begin(), sites.end());
    // The rest of the table is drawn at random, which lets the tabu search leave a local optimum.
    candidates.resize(std::min(size_of(candidates), table.width() / 2));
    return candidates;
}

}  // namespace circa::engines::uncapacitated
