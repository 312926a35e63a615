#include "msd/exact/gaps/set_table.hpp"

#include "msd/exact/tuning.hpp"

namespace circa::msd {

Level KnownSet::beyond_the_last() const {
    return levels_.empty() ? Level{} : Level{0, levels_.back().cost, levels_.back().parts};
}

Level KnownSet::level(Index k) const {
    const tbb::spin_mutex::scoped_lock lock(levels_mutex_);
    return k <= size_of(levels_) ? levels_[k - 1] : beyond_the_last();
}

void KnownSet::learn(Index k, const Level& found) {
    const tbb::spin_mutex::scoped_lock lock(levels_mutex_);
    if (k > size_of(levels_)) {
        levels_.resize(k, beyond_the_last());
    }
    for (Level& fewer : std::span(levels_).first(k)) {
        fewer.bound = std::max(fewer.bound, found.bound);
    }
    for (Level& more : std::span(levels_).subspan(k - 1)) {
        if (found.cost < more.cost) {
            more = {more.bound, found.cost, found.parts};
        }
    }
}

FarthestPair KnownSet::ends(SetGeometry& geometry) {
    const std::scoped_lock lock(measuring_);
    if (!ends_) {
        ends_ = geometry.diameter(runs_);
    }
    return *ends_;
}

std::shared_ptr<GapList> KnownSet::line(Index count, SetGeometry& geometry) {
    const FarthestPair pair = ends(geometry);
    const std::scoped_lock lock(measuring_);
    if (!line_ || line_->asked_for < count) {
        line_ = std::make_shared<GapList>(geometry.widest_gaps(runs_, pair, count), count);
    }
    return line_;
}

std::size_t SetTable::Hash::operator()(Key runs) const {
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(runs.data()), runs.size_bytes()});  // NOLINT(*-cast)
}

KnownSet& SetTable::find_or_add(const Runs& runs) {
    if (const auto found = sets_.find(runs); found != sets_.end()) {
        return *found->second;
    }
    auto set = std::make_unique<KnownSet>(runs);
    const Key key = set->runs();
    // An estimate, since levels and gaps come later.
    bytes_ += sizeof(KnownSet) + key.size_bytes() + std::min(k_, set->size()) * sizeof(Level) +
              2 * sizeof(Gap) * std::min(gap_tuning.first_gaps, set->size());
    return *sets_.emplace(key, std::move(set)).first->second;
}

bool SetTable::is_full() const {
    return gap_tuning.most_bytes.is_passed_by(bytes_.load());
}

}  // namespace circa::msd
