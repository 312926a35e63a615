#pragma once

#include "core/run/result.hpp"
#include "io/text/json.hpp"

namespace circa::host {

/// At most a few hundred moments, each as its seconds, its cost and its bound.
inline Json history_json(std::span<const Progress> history) {
    constexpr std::size_t most_moments = 300;
    const std::size_t stride = 1 + history.size() / most_moments;
    Json moments = Json::array();
    for (std::size_t i = 0; i < history.size(); ++i) {
        if (i % stride == 0 || i + 1 == history.size()) {
            moments.push_back({std::round(history[i].seconds * 1e6) / 1e6,
                               finite_or_null(history[i].objective),
                               finite_or_null(history[i].lower_bound)});
        }
    }
    return moments;
}

}  // namespace circa::host
