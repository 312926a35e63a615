#pragma once

#include <circa/program.hpp>

#include <string>

namespace circa::host {

/// In free MPS format. A variable is called by its kind and its rows from 1, as in share_12_3.
std::string mps_text(const std::string& name, const Program& program);

}  // namespace circa::host
