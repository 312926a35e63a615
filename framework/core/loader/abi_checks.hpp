/// Checks on what a plugin hands to the host while it runs.
#pragma once

#include <circa/instance.hpp>

#include <functional>

namespace circa::host {

/// Throws a Fault unless the metric keeps the structural rules of abi.h.
void check_metric(const circa_metric* metric);

/// The instance that a solver passes to another. Throws a Fault unless it keeps the rules.
Instance checked_instance(const circa_instance* raw);

/// Throws a Fault unless the rows keep the rules of ext/rows.h. Their terms over pairs are checked
/// as they are listed.
Rows checked_rows(Rows rows, Index site_count);

/// Makes a call into a plugin. Throws a Refusal or a Fault that starts with `who` if the call
/// returns that code, or lets an exception out.
void call_plugin(const std::string& who, const std::function<circa_code(circa_message*)>& call);

}  // namespace circa::host
