/// What the commands that read an instance share.
#pragma once

#include "cli/command_line.hpp"
#include "core/run/result.hpp"
#include "io/input/input.hpp"
#include "io/input/read_input.hpp"

namespace circa::cli {

/// A command line with an operand PROBLEM, which is followed by its FILE.
struct ProblemLine {
    CommandLine line;
    std::shared_ptr<host::Registry> registry;
    host::ProblemEntry problem;
    std::string path;

    /// Adds the options of the problems to those of `syntax`. Prints the help and returns nothing
    /// if --help is among the words.
    static std::optional<ProblemLine> parse(const Syntax& syntax, const Words& words);

    /// For the instance. A slow reading shows its progress, and ends after `time_limit`.
    host::InputRequest request(double time_limit = infinity) const;

    /// Reads the instance, and prints the readers' warnings.
    host::Input read_input(host::InputRequest asked) const;
    host::Input read_input() const { return read_input(request()); }

    /// Reads a plan for that instance.
    host::Plan read_plan(const std::string& plan_path, const host::Input& input) const;

    /// Which no output may replace.
    Words input_paths() const;
};

}  // namespace circa::cli
