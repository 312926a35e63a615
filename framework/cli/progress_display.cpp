#include "cli/progress_display.hpp"

#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::cli {
namespace {

std::string progress_text(const host::Progress& now) {
    const auto figure = [](double value) {
        return std::isfinite(value) ? host::brief(value) : "-";
    };
    const std::optional<double> gap = now.gap();
    return fmt::format("best {}  bound {}  gap {}  {:.1f} s", figure(now.objective),
                       figure(now.lower_bound), gap ? host::gap_text(*gap) : "-", now.seconds);
}

}  // namespace

ProgressDisplay::~ProgressDisplay() {
    show_live_line("");
}

void ProgressDisplay::update(const host::Progress& now) {
    const double waited = now.seconds - shown_.seconds;
    const bool news = now.objective != shown_.objective || now.lower_bound != shown_.lower_bound;
    if (errors_go_to_terminal() && waited >= 0.1) {
        show_live_line(progress_text(now));
        shown_ = now;
    } else if (news && waited >= std::max(1.0, now.seconds / 4)) {
        print_note(progress_text(now));
        shown_ = now;
    }
}

}  // namespace circa::cli
