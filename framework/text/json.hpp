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

/// An object with one line for each field and for each record of a list, so that it is readable
/// and a million labels still take one line.
inline std::string json_text(const Json& object) {
    const auto compact = [](const Json& value) {
        return value.dump(-1, ' ', false, Json::error_handler_t::replace);
    };
    std::string text = "{";
    for (const auto& [key, value] : object.items()) {
        text += (text.size() > 1 ? ",\n  " : "\n  ") + compact(key) + ": ";
        if (!value.is_array() || value.empty() || !value.front().is_object()) {
            text += compact(value);
            continue;
        }
        for (const Json& record : value) {
            text += (&record == &value.front() ? "[\n    " : ",\n    ") + compact(record);
        }
        text += "\n  ]";
    }
    return text + "\n}\n";
}

}  // namespace circa::host
