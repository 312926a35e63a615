#pragma once

#include "kcenter/exact/patterns.hpp"
#include "kcenter/exact/place_search.hpp"
#include "kcenter/exact/task.hpp"
#include "set_cover/weighting.hpp"

namespace circa::kcenter {

/// Any solution will do: every finite cost is within it.
inline constexpr double any_radius = std::numeric_limits<double>::max();

inline double just_below(double radius) {
    return std::nextafter(radius, 0);
}

/// Decides whether the sites can serve all clients within a radius, on a few clients, the
/// witnesses (Contardo, Iori and Kramer 2019). If they cannot serve those, the radius is too
/// small. If they can, the clients that those sites miss by the most become witnesses too.
class RadiusTest {
public:
    enum class Answer : std::uint8_t { enough, too_small, needs_proof, unknown };

    RadiusTest(Task& task, std::vector<Index> witnesses, Random random);

    /// Sites that are enough go to the task. With `prove`, it ends with `needs_proof` where a short
    /// local search fails. Without, that search goes on until `pause`. A later call with the same
    /// radius resumes.
    Answer decide(double radius, bool prove, const engines::ShouldStop& should_stop,
                  const engines::ShouldStop& pause);

    /// After `needs_proof`: whether places() columns of this model cover it is the question, whose
    /// answer the next call takes up.
    const engines::CoverModel& model() const { return posed_->model; }
    Index places() const { return task_.most_sites - size_of(task_.forced); }

    void take_verdict(CoverVerdict verdict) { posed_->verdict = std::move(verdict); }

    /// After `too_small`: no solution costs less than this.
    double proved_bound() const { return proved_bound_; }

private:
    /// The witnesses that the forced sites leave, as a covering problem at one radius.
    struct Posed {
        double radius = 0;
        bool has_all_sites = true;  ///< Or only the pool, and then it can prove nothing.
        std::vector<Index> clients{};
        std::vector<Index> sites{};  ///< Of each column.
        engines::CoverModel model{};
        CoverVerdict verdict{};
        std::optional<engines::WeightingSearch> search{};
    };

    void share_witnesses();
    bool pose(double radius, bool all_sites, const engines::ShouldStop& should_stop);
    std::vector<Index> columns_like(const std::vector<Index>& sites) const;
    std::optional<std::vector<Index>> search_locally(bool prove,
                                                     const engines::ShouldStop& should_stop);
    CoverVerdict glance(const engines::ShouldStop& should_stop);
    Answer cover_witnesses(bool prove, const engines::ShouldStop& should_stop,
                           const engines::ShouldStop& pause);
    bool serves_all(double radius);
    void add_witnesses(std::span<const Index> some, const engines::NearestSites& nearest,
                       double radius);
    void widen_suspects(const engines::NearestSites& nearest);

    Task& task_;
    Random random_;
    int glances_to_skip_ = 0;
    int failed_glances_ = 0;  ///< In a row.
    std::vector<Index> witnesses_;
    std::vector<bool> is_witness_;
    /// In a large input, the clients that have been far from their sites. They are checked first.
    std::vector<Index> suspects_;
    std::vector<Index> sites_;  ///< The last that served the witnesses.
    /// The sites of the last patterns. While they serve the witnesses, there is no need to look at
    /// all the others.
    std::vector<Index> pool_;
    std::unique_ptr<Posed> posed_;
    double proved_bound_ = 0;
};

}  // namespace circa::kcenter
