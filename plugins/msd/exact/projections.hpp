#pragma once

#include "clustering/line.hpp"
#include "msd/search_data.hpp"

namespace circa::msd {

/// Bounds from lines of distances. On a line, the least sum of diameters is the range less the
/// widest gaps.
class Projections {
public:
    static constexpr std::size_t most_lines = 2;

    /// The part of a line that a cluster covers.
    struct Span {
        double low = infinity;
        double high = -infinity;

        auto operator<=>(const Span&) const = default;
    };

    using Spans = std::array<Span, most_lines>;

    /// No lines, and so no bound.
    Projections() = default;

    /// Keeps the lines from those `origins` that give the best bounds; none without the triangle
    /// inequality.
    Projections(const SearchData& data, std::span<const Index> origins);

    /// A lower bound on the cost of any clustering.
    double bound() const;

    /// Whether sum_of_diameters() says anything about the cost.
    bool prunes() const { return !lines_.empty() && power_ == 1; }

    Spans widened(Spans spans, Index point) const;

    /// A lower bound for the clusterings that extend clusters with these spans on that line, and
    /// leave at most `cuts` more gaps open. It sorts the spans.
    double sum_of_diameters(std::size_t line, std::span<Span> spans, Index cuts) const;

    std::size_t line_count() const { return lines_.size(); }

private:
    /// Its length is less a margin for rounding.
    struct Line : engines::Line {
        double least = 0;  ///< That, less all the gaps that can stay open.
    };

    std::vector<Line> lines_;
    double power_ = 1;
    Index k_ = 1;
};

}  // namespace circa::msd
