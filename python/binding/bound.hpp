/// What the parts of the module share.
#pragma once

#include "core/loader/registry.hpp"
#include "core/run/result.hpp"
#include "interpreter.hpp"
#include "io/input/input.hpp"

namespace circa::python {

using Texts = std::vector<std::string>;

struct Plugins {
    std::shared_ptr<host::Registry> registry;
};

/// One that Python has made.
struct MadePlugin {
    const circa_plugin* raw;
};

struct Outcome {
    host::Input input;
    host::Result result;
    Texts warnings{};
    nb::object interrupt = nb::none();  ///< The exception that ended the solve.
};

/// The registry, with what loads and tests plugins.
nb::class_<Plugins> bind_plugins(nb::module_& module);

void bind_comparison(nb::module_& module);

}  // namespace circa::python
