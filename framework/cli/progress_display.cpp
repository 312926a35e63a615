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

host::ReadWatch reading_watch(double time_limit, bool quiet) {
    // A small network is read even under a limit of 0, like any other small file.
    constexpr double overtime = 0.5;
    return {[=, start = host::Clock::now(), shown = 0.0](std::string_view step,
                                                         double done) mutable {
        const double seconds = host::seconds_since(start);
        if (interrupt_requested() || seconds > time_limit + overtime) {
            throw host::ReadingStopped(
                interrupt_requested()
                    ? fmt::format("interrupted while {}", step)
                    : fmt::format("the time limit of {} s was reached while {}; raise --time-limit",
                                  time_limit, step));
        }
        const bool is_live = errors_go_to_terminal();
        if (!quiet && seconds >= overtime &&
            seconds - shown >= (is_live ? 0.1 : std::max(2.0, seconds / 4))) {
            (is_live ? show_live_line : print_note)(
                fmt::format("{}{}  {:.1f} s", step,
                            done > 0 ? fmt::format(", {:.0f}%", 100 * done) : "", seconds));
            shown = seconds;
        }
    }};
}

}  // namespace circa::cli
