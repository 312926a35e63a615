#pragma once

#include "io/tables/text_file.hpp"

namespace circa::host {

/// A table that was saved as JSON becomes comma-separated text, in which every format finds its
/// own layout: a list of objects or of lists, an object on each line, or a data frame by columns or
/// split. Any other file, GeoJSON too, is returned as it is.
TextFile with_json_as_rows(TextFile file);

}  // namespace circa::host
