/// Sends small instances down the paths for large input; see engines/search/threshold.hpp.
#pragma once

#include "support/solving.hpp"

#include <unistd.h>
#include <circa/random.hpp>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace circa::test {

inline int set_variable(const char* name, const std::string& value) {
    return setenv(name, value.c_str(), 1);  // NOLINT(concurrency-mt-unsafe): no solve is running.
}

/// The plugins look for the variable only once, so it must be there before any test.
inline const int thresholds_announced = set_variable("CIRCA_THRESHOLDS", "");

/// By name, the highest value to which each is lowered.
using Thresholds = std::map<std::string, Index>;

/// For as long as it lives, most of the thresholds have random low values.
class LoweredThresholds {
public:
    LoweredThresholds(const Thresholds& thresholds, const std::string& log, Random random) {
        for (const auto& [name, most] : thresholds) {
            if (random.chance(0.75)) {
                words_ += name + "=" + std::to_string(1 + random.below(most)) + " ";
            }
        }
        set_variable("CIRCA_THRESHOLDS", words_);
        set_variable("CIRCA_THRESHOLD_LOG", log);
    }
    LoweredThresholds(const LoweredThresholds&) = delete;
    LoweredThresholds& operator=(const LoweredThresholds&) = delete;
    ~LoweredThresholds() { set_variable("CIRCA_THRESHOLDS", ""); }

    const std::string& words() const { return words_; }

private:
    std::string words_;
};

/// Runs `trials` seeded trials, and more until every threshold has been passed. It fails if one
/// never is.
inline void with_lowered_thresholds(const Thresholds& thresholds, int trials,
                                    const std::function<void(Random&)>& check) {
    constexpr int most_rounds = 20;
    const std::string log = testing::TempDir() + "circa-thresholds-" + std::to_string(getpid());
    Thresholds unpassed = thresholds;
    for (int trial = 0; trial < trials * (unpassed.empty() ? 1 : most_rounds); ++trial) {
        const LoweredThresholds lowered(thresholds, log, Random(trial, 1));
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + lowered.words());
        Random random(trial);
        check(random);
        std::ifstream passed(log);
        for (std::string name; passed >> name;) {
            unpassed.erase(name);
        }
        std::filesystem::remove(log);
    }
    EXPECT_THAT(unpassed, testing::IsEmpty());
}

/// For the paths that give up the proof, and so may never end. It interrupts the solver once the
/// host has looked at it; or with `needs_plan`, once it has a plan then.
inline host::Result run_briefly(const std::string& solver, const Instance& instance, int threads,
                                bool needs_plan = false) {
    static const std::shared_ptr<host::Registry> registry = registry_with();
    return host::solve(
        registry, {instance},
        {.solver = solver, .threads = threads, .watch = [&](const host::Progress& now) {
             return needs_plan && now.objective == infinity;
         }});
}

}  // namespace circa::test
