#include "ucflp/thesis/configurations/packing.hpp"

#include "geometry/domain.hpp"

#include <map>

namespace circa::ucflp {
namespace {

class Packer {
public:
    Packer(std::span<const ClientType> types, double capacity, const Context& context)
        : types_(types), capacity_(capacity), context_(context) {
        std::ranges::for_each(
            types, [&](const ClientType& type) { left_.push_back(size_of(type.clients)); });
    }

    std::vector<SiteType> chosen;

    /// Whether so many further sites hold the clients that are left. The next takes the largest.
    bool holds(Index sites) {
        constexpr std::size_t most_entries = 2'000'000;
        const auto largest = std::ranges::find_if(left_, [](Index count) { return count > 0; });
        if (largest == left_.end()) {
            return true;
        }
        double demand = 0;
        for (std::size_t type = 0; type < left_.size(); ++type) {
            demand += left_[type] * types_[type].size;
        }
        if (demand > sites * capacity_ || too_few_[left_] >= sites) {
            return false;
        }
        if (too_few_.size() > most_entries || context_.should_stop()) {
            throw engines::GiveUp{too_few_.size() > most_entries};
        }
        chosen.emplace_back(left_.size());
        if (fill(largest - left_.begin(), 1, capacity_, sites - 1)) {
            return true;
        }
        chosen.pop_back();
        too_few_[left_] = sites;
        return false;
    }

private:
    /// Tries each count of this type, and of the smaller ones, for the last site.
    bool fill(std::size_t type, Index least, double room, Index sites) {
        if (type == left_.size()) {
            return holds(sites);
        }
        const std::size_t site = chosen.size() - 1;
        for (Index count = std::min(left_[type], static_cast<Index>(room / types_[type].size));
             count >= least; --count) {
            left_[type] -= chosen[site][type] = count;
            if (fill(type + 1, 0, room - count * types_[type].size, sites)) {
                return true;
            }
            left_[type] += count;
        }
        return false;
    }

    std::span<const ClientType> types_;
    double capacity_;
    const Context& context_;
    SiteType left_;
    std::map<SiteType, Index> too_few_;
};

}  // namespace

std::optional<std::vector<SiteType>> pack(std::span<const ClientType> types, double capacity,
                                          Index sites, const Context& context) {
    Packer packer(types, capacity, context);
    if (!packer.holds(sites)) {
        return std::nullopt;
    }
    packer.chosen.resize(sites, SiteType(types.size()));
    return packer.chosen;
}

}  // namespace circa::ucflp
