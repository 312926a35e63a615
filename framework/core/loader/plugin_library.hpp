#pragma once

#include "core/loader/entries.hpp"

#include <circa/ext/rules.h>
#include <filesystem>

namespace circa::host {

/// Loads a library for good, and returns its plugin once it has passed check_plugin(). Throws a
/// Fault that says why not.
const circa_plugin& load_plugin(const std::filesystem::path& library);

/// Throws a Fault unless every struct is long enough, and every name and function is usable.
void check_plugin(const circa_plugin& plugin);

/// What the plugin's extensions list; nothing if it lacks them.
std::span<const circa_problem* const> problems_of(const circa_plugin& plugin);
std::span<const circa_reader* const> readers_of(const circa_plugin& plugin);
std::span<const circa_rule* const> rules_of(const circa_plugin& plugin);

/// What another program supplies, if it runs the host inside itself. Set it before any plugin
/// loads.
struct Embedder {
    std::filesystem::path bundled_plugins{};
    /// Makes the plugin of a file NAME.py, for good. Throws a Fault.
    const circa_plugin& (*load_script)(const std::filesystem::path&) = nullptr;
};

Embedder& embedder();

/// Where the bundled plugins are: the embedder's, or else those beside the running program.
std::filesystem::path bundled_plugin_folder();

}  // namespace circa::host
