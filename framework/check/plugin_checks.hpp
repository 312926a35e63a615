#pragma once

#include "check/samples.hpp"
#include "check/verdict.hpp"

namespace circa::host {

/// One check of one part of a plugin.
struct PluginCheck {
    std::string subject;
    std::string name;
    std::function<Verdict()> run;
};

/// All that is asked of a plugin, which the registry has. A check first saves each instance in
/// `folder`.
std::vector<PluginCheck> plugin_checks(const circa_plugin& plugin,
                                       const std::shared_ptr<Registry>& registry,
                                       const std::vector<std::string>& settings,
                                       const std::vector<OwnInstance>& own,
                                       const std::filesystem::path& folder);

}  // namespace circa::host
