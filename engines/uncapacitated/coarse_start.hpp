#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// For very many clients: merges near ones, and solves that smaller instance roughly. Its sites are
/// a good start. And since no client has moved far, its bound less the cost of those moves holds
/// here (Francis, Lowe and Tamir 2000). It does nothing where that would not pay or not hold.
void start_coarsely(Task& task);

}  // namespace circa::engines::uncapacitated
