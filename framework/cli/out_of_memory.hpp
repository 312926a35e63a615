/// What the program does when memory runs out where no exception can pass: in a destructor, or in
/// one of TBB's threads. Freeing a JSON document is such a place, since that allocates.
#pragma once

#include <functional>
#include <string>

namespace circa::cli {

/// From now on, that ends a solve with its best solution if it happens on a solver's thread. On the
/// main thread it ends the program as a fault, with a plain message.
void handle_fatal_lack_of_memory();

/// Calls `write`, which makes and writes one output and may throw a Refusal. Returns whether it
/// succeeded; if not, `complain` is given the reason, in which the output is called `name`.
///
/// Under a limit on memory, both are called in a copy of the process, so that nothing else is lost
/// if it runs out. They must therefore change nothing but files and streams.
bool try_output(const std::string& name, const std::function<void()>& write,
                const std::function<void(const std::string& reason)>& complain);

}  // namespace circa::cli
