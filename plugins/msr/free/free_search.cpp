#include "msr/free/free_search.hpp"

#include "clustering/clusters.hpp"
#include "search/annealing_schedule.hpp"

#include <circa/enclosing_ball.hpp>

#include <map>

namespace circa::msr {
namespace {

/// They trade time against cost. Temperatures are shares of the cost of an average ball.
struct FreeTuning {
    static constexpr double hottest = 0.01;         ///< Lets a few rim points change sides.
    static constexpr double coldest = 1e-5;         ///< Ends at a local optimum.
    static constexpr double dissolve_chance = 0.3;  ///< Frees a ball for another place.
    static constexpr Index most_dissolved =
        30;  ///< In points; a larger cluster never fits elsewhere.
    static constexpr double alone_chance =
        0.7;  ///< For a rim point, if a ball or an outlier is spare.
    static constexpr double go_on_chance =
        0.6;  ///< A ball often shrinks only once several points have left.
};

struct FreeCluster {
    std::vector<Index> members{};
    EnclosingBall ball{};
};

class FreeClustering {
public:
    FreeClustering(const ClusteringInstance& instance, std::span<const Index> first, Random random)
        : instance_(instance),
          points_(instance.metric.coordinates().value_or(Coordinates{})),
          random_(random) {
        for (std::vector<Index>& members : engines::clusters_of(first)) {
            clusters_.push_back({std::move(members)});
            refit(clusters_.back());
        }
        for (Index point = 0; point < size_of(first); ++point) {
            if (first[point] == outlier) {
                left_out_.push_back(point);
            }
        }
    }

    double cost() const {
        double total = 0;
        for (const FreeCluster& cluster : clusters_) {
            total += cluster.members.empty() ? 0 : instance_.cost(cluster.ball.radius);
        }
        return total;
    }

    Index count() const {
        return static_cast<Index>(std::ranges::count_if(
            clusters_, [](const auto& each) { return !each.members.empty(); }));
    }

    std::vector<Index> assignment() const {
        engines::Clusters members(clusters_.size());
        std::ranges::transform(clusters_, members.begin(), &FreeCluster::members);
        std::erase(members, std::vector<Index>());
        return engines::assignment_of(members, instance_.size());
    }

    /// Takes points off the rim of one ball, and perhaps dissolves a small cluster or takes back an
    /// outlier to make room for them. It is undone if the cost rises too far.
    void move(double temperature) {
        const double before = cost();
        const std::vector<Index> were_left_out = left_out_;
        saved_.clear();
        const Index label = random_.below(size_of(clusters_));
        std::vector<Index> loose;
        if (random_.chance(FreeTuning::dissolve_chance)) {
            loose = dissolve(random_.below(size_of(clusters_) + (left_out_.empty() ? 0 : 1)));
        }
        const Index peeled = random_.chance(0.5) ? dearest() : label;
        while (!clusters_[peeled].members.empty()) {
            peel(peeled);
            if (!random_.chance(FreeTuning::go_on_chance)) {
                break;
            }
        }
        std::ranges::for_each(loose, [&](Index point) { place(point, -1); });
        if (cost() > before + engines::tolerated_rise(temperature, random_)) {
            left_out_ = were_left_out;
            for (auto& [own, cluster] : saved_) {
                clusters_[own] = std::move(cluster);
            }
        }
    }

private:
    void refit(FreeCluster& cluster) const {
        cluster.ball =
            cluster.members.empty() ? EnclosingBall{} : enclosing_ball(points_, cluster.members);
    }

    FreeCluster& changed(Index label) {
        saved_.try_emplace(label, clusters_[label]);
        return clusters_[label];
    }

    Index dearest() const {
        const auto radius = [](const FreeCluster& cluster) { return cluster.ball.radius; };
        return static_cast<Index>(std::ranges::max_element(clusters_, {}, radius) -
                                  clusters_.begin());
    }

    /// The label after the last stands for one of the outliers.
    std::vector<Index> dissolve(Index label) {
        if (label == size_of(clusters_)) {
            const Index point = random_.pick(left_out_);
            std::erase(left_out_, point);
            return {point};
        }
        if (size_of(clusters_[label].members) > FreeTuning::most_dissolved) {
            return {};
        }
        return std::exchange(changed(label), {}).members;
    }

    void peel(Index label) {
        FreeCluster& cluster = changed(label);
        const Index point = random_.pick(cluster.ball.support);
        std::erase(cluster.members, point);
        refit(cluster);
        const bool is_alone = random_.chance(FreeTuning::alone_chance);
        if (is_alone && size_of(left_out_) < instance_.outliers) {
            left_out_.push_back(point);
        } else if (is_alone && count() < instance_.k) {
            join(spare_label(), point);
        } else {
            place(point, label);
        }
    }

    Index spare_label() {
        const auto spare = static_cast<Index>(
            std::ranges::find_if(clusters_, [](const auto& each) { return each.members.empty(); }) -
            clusters_.begin());
        clusters_.resize(std::max(size_of(clusters_), spare + 1));
        return spare;
    }

    /// Where the cost rises least, if a ball grows halfway towards it; in `last_resort` only if
    /// there is no other.
    void place(Index point, Index last_resort) {
        std::pair<double, Index> best(
            count() < instance_.k && last_resort < 0 ? instance_.opening_cost : infinity, -1);
        for (Index label = 0; label < size_of(clusters_); ++label) {
            const auto& [members, ball] = clusters_[label];
            if (!members.empty() && label != last_resort) {
                const double apart = std::sqrt(squared_distance(ball.center, points_[point]));
                best = std::min(best,
                                {instance_.cost(std::max(ball.radius, (ball.radius + apart) / 2)) -
                                     instance_.cost(ball.radius),
                                 label});
            }
        }
        const Index label = best.second >= 0 ? best.second : last_resort;
        join(label >= 0 ? label : spare_label(), point);
    }

    void join(Index label, Index point) {
        FreeCluster& cluster = changed(label);
        cluster.members.push_back(point);
        if (cluster.members.size() == 1 ||
            std::sqrt(squared_distance(cluster.ball.center, points_[point])) >
                cluster.ball.radius) {
            refit(cluster);
        }
    }

    const ClusteringInstance& instance_;
    Coordinates points_;
    Random random_;
    std::vector<FreeCluster> clusters_;  ///< Some may be empty.
    std::vector<Index> left_out_;
    std::map<Index, FreeCluster> saved_;  ///< As they were before this move.
};

}  // namespace

std::vector<Index> anneal_free_balls(const ClusteringInstance& instance,
                                     std::span<const Index> first, std::int64_t moves,
                                     Random random, const Context& context) {
    FreeClustering clustering(instance, first, random);
    std::vector<Index> best(first.begin(), first.end());
    double best_cost = clustering.cost();
    const double ball_cost = best_cost / std::max(1, clustering.count());
    const engines::AnnealingSchedule schedule{moves, FreeTuning::hottest, FreeTuning::coldest};
    for (std::int64_t step = 0; step < moves && best_cost > 0 && !context.should_stop(); ++step) {
        clustering.move(schedule.temperature(step) * ball_cost);
        if (clustering.cost() < best_cost) {
            best_cost = clustering.cost();
            best = clustering.assignment();
        }
    }
    return best;
}

}  // namespace circa::msr
