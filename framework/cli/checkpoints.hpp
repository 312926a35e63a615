/// Writing the outputs of a run that goes on, so that even a kill leaves what it has found.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"
#include "report/output_file.hpp"

#include <functional>

namespace circa::cli {

/// A failure to write these is a warning, given once: the run goes on.
class RefreshedFiles {
public:
    explicit RefreshedFiles(std::vector<host::OutputFile> files) : files_(std::move(files)) {}

    void write(const std::function<std::string(const std::string& extension)>& text_for);

private:
    std::vector<host::OutputFile> files_;
    bool warned_ = false;
};

/// Writes the results of a solve that is still running to the JSON files among its outputs.
class Checkpoints {
public:
    Checkpoints(std::vector<host::OutputFile> files, const host::Input& input);

    void write(const host::Result& so_far);

    /// After a solver's fault: keeps the verified solution, without the solver's bound.
    void withdraw_claims();

private:
    RefreshedFiles files_;
    const host::Input* input_;
    host::Result last_;
};

}  // namespace circa::cli
