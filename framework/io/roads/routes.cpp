#include "io/roads/routes.hpp"

#include <array>
#include <bit>
#include <numeric>

namespace circa::host {
namespace {

/// A queue whose least key never falls (Ahuja, Mehlhorn, Orlin and Tarjan 1990). An entry waits in
/// the bucket of the highest bit in which it differs from the last key. Doubles of at least 0 are
/// in the order of their bits. On roads it is faster than a binary heap.
class RadixHeap {
public:
    struct Entry {
        double key;
        Index vertex;
    };

    bool empty() const { return filled_ == 0; }

    void push(const Entry& entry) {
        const auto bucket = std::bit_width(std::bit_cast<std::uint64_t>(entry.key) ^ last_);
        buckets_[bucket].push_back(entry);
        filled_ |= std::uint64_t{1} << bucket;
    }

    Entry pop() {
        const int lowest = std::countr_zero(filled_);
        std::vector<Entry>& bucket = buckets_[lowest];
        if (lowest > 0) {
            std::swap(*std::ranges::min_element(bucket, {}, &Entry::key), bucket.back());
        }
        const Entry least = bucket.back();
        bucket.pop_back();
        last_ = std::bit_cast<std::uint64_t>(least.key);
        if (lowest > 0) {
            std::ranges::for_each(bucket, [&](const Entry& entry) { push(entry); });
            bucket.clear();
        }
        filled_ ^= bucket.empty() ? std::uint64_t{1} << lowest : 0;
        return least;
    }

private:
    std::array<std::vector<Entry>, 64> buckets_;
    std::uint64_t filled_ = 0;  ///< A bit for each bucket.
    std::uint64_t last_ = 0;
};

}  // namespace

Routes::Routes(const RoadGraph& graph, bool both_ways) : offsets_(graph.vertex_count + 1) {
    const auto for_each_arc = [&](const auto& visit) {
        for (const Road& road : graph.roads) {
            const double shorter = std::min(road.forward, road.backward);
            if (const double length = both_ways ? shorter : road.forward; length < infinity) {
                visit(road.from, Arc{road.to, length});
            }
            if (const double length = both_ways ? shorter : road.backward; length < infinity) {
                visit(road.to, Arc{road.from, length});
            }
        }
    };
    for_each_arc([&](Index start, const Arc& /*arc*/) { ++offsets_[start + 1]; });
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    arcs_.resize(offsets_.back());
    std::vector<std::int64_t> next = offsets_;
    for_each_arc([&](Index start, const Arc& arc) { arcs_[next[start]++] = arc; });
}

std::vector<bool> Routes::reached_from(std::span<const Index> sources) const {
    std::vector<bool> is_reached(size());
    std::vector<Index> stack(sources.begin(), sources.end());
    std::ranges::for_each(sources, [&](Index source) { is_reached[source] = true; });
    while (!stack.empty()) {
        const Index vertex = stack.back();
        stack.pop_back();
        for (const Arc& arc : arcs(vertex)) {
            if (!is_reached[arc.end]) {
                is_reached[arc.end] = true;
                stack.push_back(arc.end);
            }
        }
    }
    return is_reached;
}

std::vector<Index> Routes::local_numbers() const {
    constexpr Index patch_size = 512;  // Its arcs take a few pages.
    const Index count = size_of(offsets_) - 1;
    std::vector<Index> numbers(count, -1);
    std::vector<Index> seeds(count);  // A stack. The edge of a patch goes on top.
    std::iota(seeds.rbegin(), seeds.rend(), 0);
    std::vector<Index> patch;
    for (Index next = 0; !seeds.empty();) {
        patch.assign(1, seeds.back());
        seeds.pop_back();
        const Index end = next + patch_size;
        for (std::size_t head = 0; head < patch.size(); ++head) {
            const Index vertex = patch[head];
            if (numbers[vertex] < 0 && next == end) {
                seeds.push_back(vertex);
            } else if (numbers[vertex] < 0) {
                numbers[vertex] = next++;
                for (std::int64_t i = offsets_[vertex]; i < offsets_[vertex + 1]; ++i) {
                    patch.push_back(arcs_[i].end);
                }
            }
        }
    }
    return numbers;
}

Routes::Search::Search(const Routes& routes, std::span<const Index> targets)
    : routes_(routes),
      is_target_(routes.offsets_.size() - 1),
      distances_(is_target_.size(), infinity) {
    for (const Index target : targets) {
        target_count_ += is_target_[target] ? 0 : 1;
        is_target_[target] = true;
    }
}

const std::vector<Index>& Routes::Search::run(Index source, double limit) {
    for (const Index vertex : touched_) {
        distances_[vertex] = infinity;
    }
    touched_ = {source};
    reached_.clear();
    RadixHeap heap;
    heap.push({distances_[source] = 0, source});
    while (!heap.empty() && reached_.size() < target_count_) {
        const auto [length, vertex] = heap.pop();
        if (length > distances_[vertex]) {
            continue;
        }
        if (is_target_[vertex]) {
            reached_.push_back(vertex);
        }
        for (std::int64_t i = routes_.offsets_[vertex]; i < routes_.offsets_[vertex + 1]; ++i) {
            const Arc& arc = routes_.arcs_[i];
            if (const double longer = length + arc.length;
                longer < distances_[arc.end] && longer <= limit) {
                if (distances_[arc.end] == infinity) {
                    touched_.push_back(arc.end);
                }
                heap.push({distances_[arc.end] = longer, arc.end});
                __builtin_prefetch(routes_.arcs_.data() + routes_.offsets_[arc.end]);
            }
        }
    }
    return reached_;
}

}  // namespace circa::host
