#pragma once

#include "ucflp/engine.hpp"
#include "ucflp/heuristics/neighbourhood.hpp"
#include "ucflp/heuristics/site_market.hpp"
#include "ucflp/heuristics/tuning.hpp"

#include <array>
#include <mutex>

namespace circa::ucflp {

/// Large-neighbourhood search. Each step sets some clients free, and solves that part by a short
/// branch and bound. Neighbourhoods grow while such solves finish, and shrink when they do not.
///
/// Once that stalls, some steps must close a site, and may make the plan slightly worse
/// (record-to-record travel, Dueck 1993). If that stalls too, a new episode starts from the best
/// plan, with a large part of it planned afresh by a dive.
class Improvement {
public:
    Improvement(const Model& model, Incumbent& incumbent, const Context& context)
        : model_(model), incumbent_(incumbent), context_(context) {}

    /// Several threads may take steps at once, each at its own pace. There must be a plan.
    void take_step(const Root& root);

    /// Spends about that much work in lockstep, so that the outcome does not depend on the number
    /// of threads.
    void run_repeatably(const Root& root, double work);

private:
    using SharedPlan = std::shared_ptr<const Assignment>;

    struct Step {
        NeighbourhoodKind kind;
        Client first;
        Index size;
        Random random;
        SharedPlan base{};
        /// How much worse the plan may get. Above 0, and without a restart, a site must close.
        double allowance = 0;
        bool restarts = false;
        double most_work = 0;
        double site_price = 0;  ///< If above 0, it stands for the limit on the sites.
        Index more_sites = 0;   ///< That the changes then open.
        std::vector<std::pair<Client, Site>> changes{};
        std::vector<std::pair<Site, bool>>
            sites{};  ///< Under rules, whether each of the part is open.
        std::optional<std::vector<Index>>
            plants{};  ///< The open ones, if it found a plan with plants.
        bool finished = false;
        double work = 0;
    };

    Step next_step(const Root& root);
    double effort_of_a_step(const Root& root) const;
    void solve(const Root& root, Step& step) const;
    std::optional<Assignment> search(const Model& part, const Prices& prices, double to_beat,
                                     Step& step) const;
    std::optional<Assignment> plan_afresh(const Neighbourhood& part, double to_beat,
                                          Step& step) const;
    void conclude(Step& step);
    bool has_market(const Root& root) const;
    void learn_from(const Step& step);
    void start_episode(SharedPlan plan, double cost);

    const Model& model_;
    Incumbent& incumbent_;
    Context context_;
    std::mutex mutex_;
    SiteMarket market_;
    SharedPlan current_;
    std::vector<Client> focus_;  ///< The clients that the last restart moved.
    double current_cost_ = infinity;
    double episode_best_ = infinity;
    double best_seen_ = infinity;
    /// Of the next neighbourhoods, by kind.
    std::array<double, 2> sizes_{improvement_tuning.first_size, improvement_tuning.first_size};
    std::array<double, 2> work_by_kind_{};
    std::array<double, 2> successes_{1, 1};  ///< By kind; older ones count less.
    std::int64_t steps_ = 0;
    std::int64_t last_progress_ = 0;
    double work_ = 0;
};

}  // namespace circa::ucflp
