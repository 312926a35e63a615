#pragma once

#include "io/tables/text_file.hpp"

namespace circa::host {

/// Replaces the file's bytes by their unpacked form, if they are gzip's.
void unpack_gzip(TextFile& file);

}  // namespace circa::host
