#pragma once

#include <circa/context.hpp>

namespace circa::cover {

/// For an instance with rows, or in which it takes several sites to cover a client. It holds every
/// pair within reach.
void solve_under_rules(const Instance& instance, const Context& context);

}  // namespace circa::cover
