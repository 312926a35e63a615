#pragma once

#include "report/output_file.hpp"
#include "run/input.hpp"
#include "run/result.hpp"

namespace circa::cli {

/// Writes the results of a solve that is still running to the JSON files among its outputs, so that
/// even a kill leaves a plan. A failure to write is a warning: the solve goes on.
class Checkpoints {
public:
    Checkpoints(std::vector<host::OutputFile> files, const host::Input& input);

    void write(const host::Result& so_far);

    /// After a solver's fault: keeps the verified solution, without the solver's bound.
    void withdraw_claims();

private:
    std::vector<host::OutputFile> files_;
    const host::Input* input_;
    host::Result last_;
    bool warned_ = false;
};

}  // namespace circa::cli
