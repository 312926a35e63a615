#include "kcenter/exact/place_search.hpp"

#include "kcenter/exact/propagation.hpp"
#include "search/shared_values.hpp"
#include "search/tree.hpp"

namespace circa::kcenter {
namespace {

/// A node of the shared tree is a subtree, which one thread searches for so many steps. It then
/// hands back the branches that are left. A single step would be too short to share.
constexpr int steps_per_node = 100;

template <std::size_t Size>
class SizedPlaceSearch final : public PlaceSearch {
public:
    SizedPlaceSearch(const engines::CoverModel& model, Index places)
        : model_(model), places_(places), failures_(model.row_count(), 1) {}

    void run(const engines::Turn& turn) override {
        Lane& lane = lanes_.at(turn.lane, [&] { return Lane(model_, places_); });
        const auto expand = [&](const Node& node, const engines::Raise& raise) {
            std::vector<Node> rest = has_ended_ ? std::vector<Node>() : explore(lane, node);
            if (rest.empty() && !has_ended_) {
                raise(infinity);
            }
            return rest;
        };
        tree_.grow(turn, expand);
    }

    int width() const override { return has_ended_ ? 0 : tree_.width(); }

    CoverVerdict verdict() const override {
        const std::shared_ptr<std::vector<Index>> columns = cover_.get();
        return {tree_.bound() == infinity, columns ? std::optional(*columns) : std::nullopt};
    }

private:
    using Lane = Propagation<Size>;
    using State = typename Lane::State;

    struct Node {
        double bound = 0;  ///< Infinity once it is refuted.
        std::vector<PlaceDecision> path{};

        std::size_t bytes() const { return sizeof(PlaceDecision) * path.size(); }
    };

    static void go_to(Lane& lane, const std::vector<PlaceDecision>& path) {
        const auto common = std::ranges::mismatch(path, lane.path()).in1;
        while (std::ssize(lane.path()) > common - path.begin()) {
            lane.pop();
        }
        std::for_each(common, path.end(), [&](const PlaceDecision& next) { lane.push(next); });
    }

    /// Goes to the next branch below `depth` that is untried. False if there is none.
    static bool backtrack(Lane& lane, std::size_t depth) {
        while (lane.path().size() > depth) {
            const PlaceDecision last = lane.path().back();
            lane.pop();
            if (last.covers) {
                lane.push({last.place, last.row, false});
                return true;
            }
        }
        return false;
    }

    /// The present branch last, and before it the untried ones on its path below `depth`.
    static std::vector<Node> branches_left(const std::vector<PlaceDecision>& path,
                                           std::size_t depth) {
        std::vector<Node> left;
        for (auto next = path.begin() + static_cast<std::ptrdiff_t>(depth); next != path.end();
             ++next) {
            if (next->covers) {
                left.push_back({0, {path.begin(), next + 1}});
                left.back().path.back().covers = false;
            }
        }
        left.push_back({0, path});
        return left;
    }

    std::vector<Node> explore(Lane& lane, const Node& node) {
        {
            const std::scoped_lock lock(mutex_);
            lane.share_failures(failures_);
        }
        go_to(lane, node.path);
        for (int step = 0; step < steps_per_node; ++step) {
            const State state = lane.state();
            if (state == State::covered) {
                cover_.set(std::make_shared<std::vector<Index>>(lane.columns()));
            }
            if (state == State::open) {
                lane.push(lane.next_decision());
            } else if (state != State::refuted) {
                has_ended_ = true;
                return {};
            } else if (!backtrack(lane, node.path.size())) {
                return {};
            }
        }
        return branches_left(lane.path(), node.path.size());
    }

    const engines::CoverModel& model_;
    Index places_;
    std::mutex mutex_;
    std::vector<double> failures_;
    engines::PerLane<Lane> lanes_;
    engines::Tree<Node> tree_{Node(), engines::NodeOrder::depth_first};
    engines::Latest<std::vector<Index>> cover_;
    std::atomic<bool> has_ended_ = false;  ///< With a cover, or on a path that is too long.
};

}  // namespace

std::unique_ptr<PlaceSearch> PlaceSearch::of(const engines::CoverModel& model, Index places) {
    constexpr Index few_rows = 640;
    constexpr Index most_rows = 2048;
    constexpr engines::Threshold narrow_rows{"narrow_place_rows", few_rows};
    // A step copies the list of places.
    constexpr engines::Threshold most_places{"searched_places", 256};
    if (model.miss_budget > 0 || model.row_count() > most_rows ||
        most_places.is_passed_by(places)) {
        return nullptr;
    }
    if (narrow_rows.is_passed_by(model.row_count())) {
        return std::make_unique<SizedPlaceSearch<most_rows>>(model, places);
    }
    return std::make_unique<SizedPlaceSearch<few_rows>>(model, places);
}

}  // namespace circa::kcenter
