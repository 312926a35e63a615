#pragma once

#include "io/tables/text_file.hpp"
#include "io/text/json.hpp"

namespace circa::host {

/// Throws a Refusal if the file is not JSON, or nests too deep. `kind` is like "GeoJSON". If `keep`
/// is given, it sees each part as it is parsed, and returns false to drop it.
Json parse_json(const TextFile& file, std::string_view kind,
                const Json::parser_callback_t& keep = {});

/// Whether the text starts like a JSON object.
bool looks_like_json(const TextFile& file);

/// The library's message, without its code.
std::string cause_of(const Json::exception& error);

}  // namespace circa::host
