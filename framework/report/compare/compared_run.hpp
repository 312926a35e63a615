#pragma once

#include "core/run/result.hpp"
#include "io/text/json.hpp"

namespace circa::host {

/// One solver on one file with one seed, and its outcome without the assignment.
struct ComparedRun {
    std::string file{};
    Result result{};  ///< Its solver has the run's own settings too: "msr/greedy:rounds=2".
    std::optional<double> fullest{};  ///< The largest load over its capacity.
    bool within_allowed_load = true;
    bool refused = false;
    std::string failure{};  ///< If it refused or failed, why.

    static ComparedRun of(const Instance& instance, const Result& result);

    const char* status() const;

    /// How it ended, if that was not by finishing.
    std::string remark() const;

    /// For the way from the process that solved to the one that compares, and for the journal.
    Json to_message() const;

    /// Throws a Json::exception or a Refusal if it is not such a message.
    static ComparedRun from_message(const Json& message);
};

}  // namespace circa::host
