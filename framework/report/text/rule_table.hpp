#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

/// Each rule's limit and the value that the plan reaches, group by group. Of more than `most`,
/// those that are broken or bind come first.
RecordList rule_table(const Verified& plan, Index most);

}  // namespace circa::host
