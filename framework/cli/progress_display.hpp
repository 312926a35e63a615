#pragma once

#include "core/run/result.hpp"
#include "io/tables/read_watch.hpp"

namespace circa::cli {

/// Shows a solve's progress on standard error: as a live line on a terminal, and otherwise as a
/// line now and then, when there is news.
class ProgressDisplay {
public:
    ProgressDisplay() = default;
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;
    ~ProgressDisplay();

    void update(const host::Progress& now);

private:
    host::Progress shown_;
};

/// Shows the progress of a slow reading in the same way, unless it is `quiet`. Ends it at an
/// interrupt, or soon after so many seconds from now.
host::ReadWatch reading_watch(double time_limit, bool quiet);

}  // namespace circa::cli
