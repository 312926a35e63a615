#include "kcenter/exact/radius_test.hpp"

#include "search/parallel.hpp"
#include "search/threshold.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <map>
#include <unordered_map>

namespace circa::kcenter {
namespace {

using engines::NearestSites;

struct RadiusTuning {
    /// Above this many clients, a pass over all is dear enough to check the suspects first.
    static constexpr engines::Threshold most_without_suspects{"unsuspected_clients", 20'000};
    static constexpr engines::Threshold suspects_per_site{"suspects_per_site", 100};
    /// A pool is kept if the sites are this many times as many.
    static constexpr std::int64_t pool_saving = 4;
    /// Local search gets this many swaps for each site before a proof is tried. It gets fewer,
    /// down to the second number, the more threads wait for that proof.
    static constexpr std::int64_t swaps_per_site = 150;
    static constexpr std::int64_t fewest_swaps_per_site = 20;
    static constexpr double glance_work = 5e6;  ///< About as dear as one local search.
    static constexpr int longest_pause = 6;     ///< Up to 2 to this power glances are skipped.
};

/// The positions of the `count` dearest clients of each site, among those that pass the test.
template <class Test>
std::vector<Index> farthest_of_each_site(const NearestSites& nearest, Index count,
                                         const Test& test) {
    const auto dearer = [&](Index a, Index b) { return nearest.cost[a] > nearest.cost[b]; };
    std::unordered_map<Index, std::vector<Index>> heaps;
    for (Index i = 0; i < size_of(nearest.cost); ++i) {
        if (!test(i)) {
            continue;
        }
        std::vector<Index>& heap = heaps[nearest.site[i]];
        if (size_of(heap) < count || dearer(i, heap.front())) {
            heap.push_back(i);
            std::ranges::push_heap(heap, dearer);
            if (size_of(heap) > count) {
                std::ranges::pop_heap(heap, dearer);
                heap.pop_back();
            }
        }
    }
    std::vector<Index> positions;
    for (const auto& [site, heap] : heaps) {
        positions.insert(positions.end(), heap.begin(), heap.end());
    }
    std::ranges::sort(positions);
    return positions;
}

}  // namespace

RadiusTest::RadiusTest(Task& task, std::vector<Index> witnesses, Random random)
    : task_(task),
      random_(random),
      witnesses_(std::move(witnesses)),
      is_witness_(task.clients.size()) {
    std::erase_if(witnesses_, [&](Index client) {
        const bool repeat = is_witness_[client];
        is_witness_[client] = true;
        return repeat;
    });
}

void RadiusTest::share_witnesses() {
    const std::shared_ptr<const std::vector<Index>> longest = task_.witnesses.get();
    if (!longest || longest->size() < witnesses_.size()) {
        task_.witnesses.set(std::make_shared<const std::vector<Index>>(witnesses_));
    } else if (longest->size() > witnesses_.size()) {
        std::ranges::for_each(witnesses_, [&](Index client) { is_witness_[client] = false; });
        witnesses_ = *longest;
        std::ranges::for_each(witnesses_, [&](Index client) { is_witness_[client] = true; });
    }
}

bool RadiusTest::pose(double radius, bool all_sites, const engines::ShouldStop& should_stop) {
    share_witnesses();
    auto posed = std::make_unique<Posed>(Posed{radius, all_sites});
    const NearestSites forced = engines::nearest_sites(task_.costs, witnesses_, task_.forced);
    double next_radius = infinity;
    for (std::size_t i = 0; i < witnesses_.size(); ++i) {
        if (forced.cost[i] > radius) {
            posed->clients.push_back(witnesses_[i]);
            next_radius = std::min(next_radius, forced.cost[i]);
        }
    }
    std::optional<Patterns> patterns =
        all_sites ? find_patterns(task_.costs, posed->clients, radius, should_stop)
                  : find_patterns_among(pool_, task_.costs, posed->clients, radius, should_stop);
    if (!patterns) {
        return false;
    }
    proved_bound_ = std::min(next_radius, patterns->next_radius);
    engines::CoverModel& model = posed->model;
    model.columns = std::move(patterns->sets);
    model.cost.assign(model.columns.size(), 1);
    model.miss_budget = task_.outliers;
    for (const Index client : posed->clients) {
        model.miss.push_back(task_.may_be_left_out(client) ? 1 : infinity);
    }
    // More of the witnesses may be beyond every site than may be left out.
    posed->verdict.refuted =
        model.cost_of(MetricSource::first_points(model.column_count())) == infinity;
    posed->sites = std::move(patterns->sites);
    if (all_sites && RadiusTuning::pool_saving * size_of(posed->sites) < task_.costs.site_count()) {
        pool_ = posed->sites;
    }
    posed_ = std::move(posed);
    return true;
}

/// For each site the column that shares the most witnesses with it.
std::vector<Index> RadiusTest::columns_like(const std::vector<Index>& sites) const {
    const NearestSites nearest = engines::nearest_sites(task_.costs, posed_->clients, sites);
    std::map<Index, std::pair<Index, Index>> likest;  // By site: the number shared, and the column.
    std::map<Index, Index> shared;
    for (Index column = 0; column < posed_->model.column_count(); ++column) {
        shared.clear();
        for (const Index row : posed_->model.columns[column]) {
            ++shared[nearest.site[row]];
        }
        for (const auto& [site, count] : shared) {
            likest[site] = std::max(likest[site], std::pair(count, column));
        }
    }
    std::vector<Index> columns;
    for (const auto& [site, like] : likest) {
        columns.push_back(like.second);
    }
    return columns;
}

std::optional<std::vector<Index>> RadiusTest::search_locally(
    bool prove, const engines::ShouldStop& should_stop) {
    if (!posed_->search) {
        posed_->search.emplace(
            posed_->model,
            columns_like((prove || !pool_.empty()) && !sites_.empty() ? sites_
                                                                      : task_.best.value()),
            Random(random_.bits()));
    }
    const std::int64_t swaps =
        std::max(RadiusTuning::fewest_swaps_per_site,
                 RadiusTuning::swaps_per_site / (prove ? engines::half_of_threads() : 1));
    return posed_->search->find(places() + 0.5,
                                prove || !posed_->has_all_sites
                                    ? swaps * (places() + 1)
                                    : std::numeric_limits<std::int64_t>::max(),
                                should_stop);
}

/// A little propagation, for as long as that tends to decide.
CoverVerdict RadiusTest::glance(const engines::ShouldStop& should_stop) {
    const std::unique_ptr<PlaceSearch> search =
        glances_to_skip_-- > 0 ? nullptr : PlaceSearch::of(posed_->model, places());
    if (!search) {
        return {};
    }
    search->run({.budget = RadiusTuning::glance_work, .should_stop = should_stop});
    CoverVerdict verdict = search->verdict();
    failed_glances_ =
        verdict.is_known() ? 0 : std::min(failed_glances_ + 1, RadiusTuning::longest_pause);
    glances_to_skip_ = (1 << failed_glances_) - 1;
    return verdict;
}

RadiusTest::Answer RadiusTest::cover_witnesses(bool prove, const engines::ShouldStop& should_stop,
                                               const engines::ShouldStop& pause) {
    CoverVerdict& verdict = posed_->verdict;
    if (!verdict.is_known() && !posed_->search) {
        verdict = glance(should_stop);
    }
    if (!verdict.is_known()) {
        const bool may_pause = !prove && posed_->has_all_sites;
        verdict.columns =
            search_locally(prove, [&] { return should_stop() || (may_pause && pause()); });
    }
    if (!verdict.is_known() && prove && posed_->has_all_sites) {
        return Answer::needs_proof;
    }
    if (!verdict.columns) {
        return verdict.refuted && posed_->has_all_sites ? Answer::too_small : Answer::unknown;
    }
    sites_ = task_.forced;
    std::ranges::transform(*verdict.columns, std::back_inserter(sites_),
                           [&](Index column) { return posed_->sites[column]; });
    return Answer::enough;
}

void RadiusTest::add_witnesses(std::span<const Index> some, const NearestSites& nearest,
                               double radius) {
    // Outliers absorb witnesses, so more are needed at a time.
    const Index count = 1 + task_.outliers / task_.most_sites;
    for (const Index i : farthest_of_each_site(nearest, count, [&](Index j) {
             return nearest.cost[j] > radius && !is_witness_[some[j]];
         })) {
        is_witness_[some[i]] = true;
        witnesses_.push_back(some[i]);
    }
}

void RadiusTest::widen_suspects(const NearestSites& nearest) {
    const std::vector<Index> far = farthest_of_each_site(
        nearest, RadiusTuning::suspects_per_site.cap(size_of(nearest.cost)) + task_.outliers,
        [](Index) { return true; });
    std::vector<Index> both;
    std::ranges::set_union(suspects_, far, std::back_inserter(both));
    suspects_ = std::move(both);
}

/// Whether `sites_` are enough for all clients. If not, there are new witnesses.
bool RadiusTest::serves_all(double radius) {
    const NearestSites suspected = engines::nearest_sites(task_.costs, suspects_, sites_);
    if (task_.radius_of(suspects_, suspected) > radius) {
        add_witnesses(suspects_, suspected, radius);
        return false;
    }
    const NearestSites nearest = task_.try_sites(sites_);
    if (RadiusTuning::most_without_suspects.is_passed_by(size_of(task_.clients))) {
        widen_suspects(nearest);
    }
    add_witnesses(task_.clients, nearest, radius);
    return task_.best.cost() <= radius;
}

RadiusTest::Answer RadiusTest::decide(double radius, bool prove,
                                      const engines::ShouldStop& should_stop,
                                      const engines::ShouldStop& pause) {
    while (!should_stop()) {
        if ((!posed_ || posed_->radius != radius) && !pose(radius, pool_.empty(), should_stop)) {
            break;
        }
        Answer answer = cover_witnesses(prove, should_stop, pause);
        if (answer == Answer::unknown && !posed_->has_all_sites &&
            pose(radius, true, should_stop)) {
            answer = cover_witnesses(prove, should_stop, pause);
        }
        if (answer != Answer::enough) {
            return answer;
        }
        posed_.reset();
        // A column's own site may be at the edge of its witnesses; their centre serves more others.
        sites_ = task_.recentered(sites_, witnesses_,
                                  engines::nearest_sites(task_.costs, witnesses_, sites_), radius,
                                  should_stop);
        if (!pool_.empty()) {
            pool_.insert(pool_.end(), sites_.begin(), sites_.end());
        }
        if (serves_all(radius)) {
            return Answer::enough;
        }
        if (pause()) {
            break;
        }
    }
    return Answer::unknown;
}

}  // namespace circa::kcenter
