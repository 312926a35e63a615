#include "msd/exact/projections.hpp"

namespace circa::msd {

Projections::Projections(const SearchData& data, std::span<const Index> origins)
    : power_(data.instance.power), k_(data.instance.k) {
    const ClusteringInstance& instance = data.instance;
    const Metric& metric = instance.metric;
    if (metric.triangle_slack() == infinity || !metric.connected()) {
        return;
    }
    // An outlier saves no more than a cluster.
    const std::size_t cuts = instance.k - 1 + instance.outliers;
    for (const Index origin : origins) {
        if (data.context.should_stop()) {
            break;
        }
        Line line{engines::line_of(metric.row(origin), 4 * cuts + 1)};
        const double error = instance.k * engines::stretch(metric, 2 * line.length);
        line.least = line.length = line.length * (1 - 1e-9) - error;
        for (const engines::Gap& gap :
             std::span(line.gaps).first(std::min(cuts, line.gaps.size()))) {
            line.least -= gap.width();
        }
        lines_.push_back(std::move(line));
        std::ranges::stable_sort(lines_, std::greater(), &Line::least);
        lines_.resize(std::min(lines_.size(), most_lines));
    }
}

double Projections::bound() const {
    // A given sum of diameters costs least in one cluster for a power up to 1, else in k equal
    // ones.
    const double shares = power_ > 1 ? k_ : 1;
    return lines_.empty() ? 0 : shares * std::pow(std::max(0.0, lines_[0].least) / shares, power_);
}

Projections::Spans Projections::widened(Spans spans, Index point) const {
    for (std::size_t line = 0; line < lines_.size(); ++line) {
        const double place = lines_[line].places[point];
        spans[line] = {std::min(spans[line].low, place), std::max(spans[line].high, place)};
    }
    return spans;
}

/// What two clusters both cover is paid twice, and a gap inside a cluster is paid too.
double Projections::sum_of_diameters(std::size_t line, std::span<Span> spans, Index cuts) const {
    std::ranges::sort(spans);
    double sum = lines_[line].length;
    std::size_t pieces = 0;
    for (const Span span : spans) {
        if (pieces > 0 && span.low <= spans[pieces - 1].high) {
            sum += std::min(span.high, spans[pieces - 1].high) - span.low;
            spans[pieces - 1].high = std::max(span.high, spans[pieces - 1].high);
        } else {
            spans[pieces++] = span;
        }
    }
    cuts += std::max(0, static_cast<Index>(pieces) - 1);
    double width = 0;
    for (auto gap = lines_[line].gaps.begin(); gap != lines_[line].gaps.end() && cuts > 0; ++gap) {
        width = gap->width();
        const auto holds = [&](const Span& piece) {
            return piece.low <= gap->low && gap->high <= piece.high;
        };
        if (std::ranges::none_of(spans.first(pieces), holds)) {
            sum -= width;
            --cuts;
        }
    }
    return sum - cuts * width;  // The gaps that were not kept are no wider than the last.
}

}  // namespace circa::msd
