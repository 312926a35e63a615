#include "kcenter/exact/under_rules.hpp"

#include "kcenter/exact/radius_test.hpp"
#include "search/threshold.hpp"
#include "set_cover/ruled_search.hpp"

namespace circa::kcenter {
namespace {

struct RuledTuning {
    /// The witnesses that a round adds, beside as many as may be left out. More make each question
    /// harder, and fewer make more rounds.
    static constexpr engines::Threshold new_witnesses{"ruled_witnesses", 20};
    /// The first limit on the work for one question, and its growth whenever that was not enough.
    static constexpr double first_patience = 2e8;
    static constexpr double patience_growth = 1.5;
    /// Within this part of the best radius, the proof is tried at once.
    static constexpr double small_gap = 0.01;
    /// A count of missed clients is whole, so a bound this far above one proves the next.
    static constexpr double proof_margin = 0.05;
};

class RuledBisection {
public:
    RuledBisection(Task& task, const Instance& instance, const Context& context)
        : task_(task), rows_(instance), random_(context.seed()), is_witness_(task.clients.size()) {
        if (const std::optional<Solution> draft = context.draft()) {
            last_sites_ = engines::open_sites(task.costs, *draft);
        }
    }

    bool run() {
        while (task_.bound() < task_.best.cost() && !task_.best.should_stop()) {
            const double radius = next_radius();
            const std::optional<double> refuted = ask(radius);
            if (refuted && radius == any_radius) {
                return false;
            }
            if (refuted) {
                task_.raise_bound(*refuted);
            }
            task_.best.submit_if_due();
        }
        return true;
    }

private:
    double next_radius() {
        const double best = task_.best.cost();
        if (best == infinity) {
            return any_radius;
        }
        if (too_hard_ >= (1 - RuledTuning::small_gap) * best) {
            too_hard_ = 0;
        }
        const double low = std::max(task_.bound(), too_hard_);
        return best - low <= RuledTuning::small_gap * best ? just_below(best)
                                                           : low + (best - low) / 2;
    }

    /// Sets `next` to the least larger radius at which the model would differ.
    engines::RuledCover model_at(double radius, double& next) const {
        const Index sites = task_.costs.site_count();
        engines::RuledCover model(rows_, std::vector<double>(sites), task_.forced,
                                  task_.most_sites);
        std::vector<double> row(sites);
        for (const Index client : witnesses_) {
            task_.costs.instance().service_costs(client, 0, row);
            model.clients.push_back(
                {.cost = task_.outliers == 0 || task_.may_be_left_out(client) ? 1 : infinity});
            for (Index site = 0; site < sites; ++site) {
                if (row[site] <= radius) {
                    model.clients.back().columns.push_back(site);
                } else {
                    next = std::min(next, row[site]);
                }
            }
        }
        model.merge_clients();
        return model;
    }

    /// If the radius is too small, returns a bound.
    std::optional<double> ask(double radius) {
        double next = infinity;
        const engines::RuledCover model = model_at(radius, next);
        const double cutoff = task_.outliers + RuledTuning::proof_margin;
        engines::Latest<const std::vector<Index>> found;
        const double bound = engines::search_ruled_cover(
            model, {.goal = {[&] { return cutoff; },
                             [&](const std::vector<Index>& sites) {
                                 found.set(std::make_shared<const std::vector<Index>>(sites));
                             }},
                    .start = [&] { return last_sites_; },
                    .should_stop = [&] { return found.get() || task_.best.should_stop(); },
                    .seed = random_.bits(),
                    .most_work = patience_});
        if (const auto sites = found.get()) {
            last_sites_ = *sites;
            add_witnesses(task_.try_sites(*sites), radius);
        } else if (bound >= cutoff) {
            return next;
        } else {
            too_hard_ = radius;
            patience_ *= RuledTuning::patience_growth;
        }
        return std::nullopt;
    }

    /// The farthest of the clients beyond the radius, and then others of them at random, which lie
    /// in other places.
    void add_witnesses(const engines::NearestSites& nearest, double radius) {
        std::vector<Index> missed = task_.clients;
        std::erase_if(missed, [&](Index client) {
            return is_witness_[client] || nearest.cost[client] <= radius;
        });
        if (missed.empty()) {
            return;
        }
        random_.shuffle(missed);
        std::swap(missed[0], *std::ranges::max_element(
                                 missed, {}, [&](Index client) { return nearest.cost[client]; }));
        missed.resize(std::min(size_of(missed),
                               RuledTuning::new_witnesses.cap(size_of(missed)) + task_.outliers));
        for (const Index client : missed) {
            is_witness_[client] = true;
            witnesses_.push_back(client);
        }
    }

    Task& task_;
    engines::SideRows rows_;
    Random random_;
    std::vector<Index> witnesses_;
    std::vector<bool> is_witness_;
    std::vector<Index> last_sites_;
    double too_hard_ = 0;
    double patience_ = RuledTuning::first_patience;
};

}  // namespace

bool close_gap_under_rules(Task& task, const Instance& instance, const Context& context) {
    return RuledBisection(task, instance, context).run();
}

}  // namespace circa::kcenter
