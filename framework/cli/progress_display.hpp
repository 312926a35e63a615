#pragma once

#include "core/run/result.hpp"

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

}  // namespace circa::cli
