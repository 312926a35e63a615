#pragma once

#include "linear/side_rows.hpp"

namespace circa::engines::capacitated {

/// The terms that sites and arcs have in the side rows. A site or an arc names its list by a
/// number, so a model of a part shares these with the model of the whole. The list 0 is empty.
class TermLists {
public:
    std::span<const RowTerm> operator[](Index list) const {
        return {terms_.data() + starts_[list], terms_.data() + starts_[list + 1]};
    }

    /// Returns the list's number, which is that of the last one if the two are alike.
    Index add(std::span<const RowTerm> terms) {
        if (terms.empty()) {
            return 0;
        }
        if (!std::ranges::equal(terms, (*this)[last()])) {
            terms_.insert(terms_.end(), terms.begin(), terms.end());
            starts_.push_back(terms_.size());
        }
        return last();
    }

private:
    Index last() const { return size_of(starts_) - 2; }

    std::vector<RowTerm> terms_;
    std::vector<std::size_t> starts_{0, 0};
};

/// The side rows of a model.
struct ModelRows {
    enum class Kind : std::uint8_t {
        over_sites,
        over_pairs,
        partial  ///< The model lacks pairs that would help it, so no bound may rest on it.
    };

    std::vector<double> limits{};
    std::vector<Kind> kinds{};
    std::shared_ptr<const TermLists> lists = std::make_shared<const TermLists>();
    bool has_pairs = false;

    Index size() const { return size_of(limits); }
    std::span<const RowTerm> terms(Index list) const { return (*lists)[list]; }
};

}  // namespace circa::engines::capacitated
