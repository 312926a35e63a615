#pragma once

#include "interpreter.hpp"

#include <circa/abi.h>

#include <string>

namespace circa::python {

/// A plugin of the solvers, rules and problems behind these adapters. It lives for good, as a
/// library does.
const circa_plugin& plugin_of(const std::string& name, const nb::list& adapters);

}  // namespace circa::python
