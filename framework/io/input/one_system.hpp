#pragma once

#include "io/input/request.hpp"

namespace circa::host {

/// Reads one of the two tables again in the coordinate system of the other, if they differ.
void bring_into_one_system(InputFiles& files, Table& clients, Table& sites);

}  // namespace circa::host
