#include "io/tables/json_file.hpp"

#include "core/text/strings.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

namespace circa::host {

bool looks_like_json(const TextFile& file) {
    const std::string_view text = trim(file.text);
    return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

std::string cause_of(const Json::exception& error) {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    return printable(cause.substr(0, cause.find("; last read")));
}

Json parse_json(const TextFile& file, std::string_view kind, const Json::parser_callback_t& keep) {
    // An ordered object takes time in its size for each key.
    std::array<std::int64_t, limits::nesting + 2> keys{};
    const auto watch = [&](int depth, Json::parse_event_t event, Json& parsed) {
        if (depth > limits::nesting) {
            file.refuse(0, fmt::format("it nests more than the limit of {} deep", limits::nesting));
        }
        keys.at(depth + 1) = 0;
        if (event == Json::parse_event_t::key && ++keys.at(depth) > limits::properties) {
            file.refuse(0, fmt::format("an object has more than the limit of {} properties",
                                       limits::properties));
        }
        return !keep || keep(depth, event, parsed);
    };
    try {
        return Json::parse(file.text, watch);
    } catch (const Json::exception& error) {
        file.refuse(0, fmt::format("this is not {}: {}", kind, cause_of(error)));
    }
}

}  // namespace circa::host
