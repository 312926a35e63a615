#pragma once

#include "io/input/request.hpp"

namespace circa::host {

/// Reads one of the two tables again in the coordinate system of the other, if they differ.
void bring_into_one_system(InputFiles& files, Table& clients, Table& sites);

/// The same for a further table, which is the file `key`.
void bring_into_system_of(const Table& reference, InputFiles& files, const std::string& key,
                          Table& table);

}  // namespace circa::host
