#include "ucflp/exact/part_search.hpp"

#include "search/shared_values.hpp"
#include "ucflp/exact/brancher.hpp"
#include "ucflp/exact/tuning.hpp"

namespace circa::ucflp {

class PartSearch::PartTree {
public:
    PartTree(Part part, const Context& context, Random random)
        : model_(std::move(part.model)),
          best_(model_, model_.ceiling()),
          experience_(model_),
          brancher_(model_, best_, context, random, experience_),
          tree_(root_of(std::move(part.prices)), engines::NodeOrder::best_first) {
        best_.offer(part.start);
    }

    void grow(const engines::Turn& turn) {
        tree_.grow(turn, std::bind_front(&Brancher::expand_in_proof, &brancher_));
    }

    double bound() const { return std::min(tree_.bound(), best_.limit()); }
    double slack() const { return is_solved() ? 0 : best_.limit() - bound(); }
    bool is_solved() const { return tree_.is_exhausted() || tree_.bound() >= best_.limit(); }

private:
    Node root_of(Prices prices) const {
        Relaxation relaxation(model_);
        const double bound =
            relaxation.restrict_to(Domain::whole(model_)) ? relaxation.evaluate(prices) : 0;
        engines::count_work(relaxation.work());
        return {Domain::whole(model_), std::make_shared<const Prices>(std::move(prices)), bound,
                part_tuning.step_size};
    }

    Model model_;
    Incumbent best_;
    Experience experience_;
    Brancher brancher_;
    engines::Tree<Node> tree_;
};

PartSearch::PartSearch(const Model& model, std::function<std::shared_ptr<const Root>()> root,
                       std::function<double()> rival, const Incumbent& incumbent,
                       const Context& context)
    : model_(model),
      root_(std::move(root)),
      rival_(std::move(rival)),
      incumbent_(incumbent),
      context_(context),
      open_count_(model.client_count() / root_()->clients_per_site),
      most_open_(
          std::max(static_cast<double>(part_tuning.least_open.value()),
                   static_cast<double>(part_tuning.clients.value()) / root_()->clients_per_site)),
      width_(int{can_be_cut(model) &&
                 part_tuning.fewest_parts.is_passed_by(open_count_ / most_open_)}) {}

PartSearch::~PartSearch() = default;

engines::Worker PartSearch::worker() {
    return {.run = [this](const engines::Turn& turn) { take_turn(turn); },
            .width = [this] { return incumbent_.best() ? width_.load() : 0; },
            .progress = [this] { return std::max(bound(), root_()->bound); },
            .effort = part_tuning.effort,
            .waits_for = static_cast<double>(part_tuning.waits_for.value())};
}

void PartSearch::start_pass(Random random) {
    Partition cut = partition(model_, *root_(), incumbent_.value(), most_open_, random);
    most_open_ *= part_tuning.growth;
    waiting_.clear();
    trees_.clear();
    sum_ = cut.offset;
    slack_ = 0;
    for (Part& part : cut.parts) {
        PartTree& tree = *trees_.emplace_back(
            std::make_unique<PartTree>(std::move(part), context_, Random(random.bits())));
        sum_ += tree.bound();
        slack_ += tree.slack();
        waiting_.push_back(&tree);
    }
    first_sum_ = sum_;
}

bool PartSearch::is_spent() const {
    return slack_ <= part_tuning.spent * (sum_ - first_sum_) || (waiting_.empty() && running_ == 0);
}

void PartSearch::judge_trial(double work) {
    const bool was_over = trial_work_ > part_tuning.trial_work;
    trial_work_ += work;
    if (!was_over && trial_work_ > part_tuning.trial_work) {
        const double rival = rival_();
        has_given_up_ = bound_ - rival < part_tuning.least_lead * (incumbent_.limit() - rival);
    }
}

void PartSearch::take_turn(const engines::Turn& turn) {
    std::unique_lock lock(mutex_);
    if (is_spent() && running_ == 0) {
        start_pass(Random(turn.seed));
    } else if (!is_spent() && !waiting_.empty()) {
        PartTree& tree = *waiting_.front();
        waiting_.pop_front();
        ++running_;
        const double bound = tree.bound();
        const double slack = tree.slack();
        lock.unlock();
        tree.grow(turn);
        lock.lock();
        --running_;
        sum_ += tree.bound() - bound;
        slack_ += tree.slack() - slack;
        if (!tree.is_solved()) {
            waiting_.push_back(&tree);
        }
    }
    engines::raise_to(bound_, sum_ * (1 - part_tuning.rounding_margin));
    state_bound(context_, incumbent_, bound_);
    judge_trial(turn.clock.elapsed());
    const bool has_next_pass = most_open_ < open_count_;
    width_ = has_given_up_
                 ? 0
                 : std::max(int{has_next_pass}, running_ + (is_spent() ? 0 : size_of(waiting_)));
}

}  // namespace circa::ucflp
