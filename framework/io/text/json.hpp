#pragma once

#include <nlohmann/json.hpp>

#include <string>

#include <cmath>
#include <optional>

namespace circa::host {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

inline Json finite_or_null(double value) {
    return std::isfinite(value) ? Json(value) : Json();
}

/// On one line. Bytes that are not UTF-8, as in a file's name, are replaced.
inline std::string compact_json(const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// An object with one line for each field and for each record of a list, so that it is readable
/// and a million labels still take one line.
inline std::string json_text(const Json& object) {
    std::string text = "{";
    for (const auto& [key, value] : object.items()) {
        text += (text.size() > 1 ? ",\n  " : "\n  ") + compact_json(key) + ": ";
        if (!value.is_array() || value.empty() || !value.front().is_object()) {
            text += compact_json(value);
            continue;
        }
        for (const Json& record : value) {
            text += (&record == &value.front() ? "[\n    " : ",\n    ") + compact_json(record);
        }
        text += "\n  ]";
    }
    return text + "\n}\n";
}

}  // namespace circa::host
