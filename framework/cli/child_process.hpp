#pragma once

#include "io/text/json.hpp"

#include <functional>

namespace circa::cli {

/// What a child process reported, or why it did not.
struct ChildReport {
    host::Json report{};
    std::string failure{};  ///< A phrase such as "it crashed (Segmentation fault)"; or empty.
};

/// Runs `work` in a copy of this process, so that a plugin's crash or hang cannot take the caller
/// with it. The caller must not have started a thread. What the child prints goes to standard
/// error, an exception becomes its failure, and Ctrl-C is passed on.
ChildReport run_in_child(const std::function<host::Json()>& work, double time_limit);

}  // namespace circa::cli
