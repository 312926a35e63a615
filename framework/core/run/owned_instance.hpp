#pragma once

#include <circa/instance.hpp>

#include <memory>

#include "core/loader/entries.hpp"

namespace circa::host {

/// An instance with a share of all that it borrows, so that a solver may outlive its caller.
struct OwnedInstance {
    Instance instance;
    std::shared_ptr<const void> storage{};
    AppliedRules rules{};  ///< Those that its rows stand for.
};

}  // namespace circa::host
