#include "io/tables/result_columns.hpp"

#include <algorithm>

namespace circa::host {
namespace {

using Keys = std::span<const std::string>;
using ResultNames = std::initializer_list<std::string_view>;

bool drop_last_names(Keys& keys, ResultNames names) {
    const bool ends_so = keys.size() > names.size() &&
                         std::ranges::equal(keys.last(names.size()), names, is_result_name);
    keys = ends_so ? keys.first(keys.size() - names.size()) : keys;
    return ends_so;
}

}  // namespace

bool is_result_name(std::string_view key, std::string_view name) {
    return key.starts_with(name) &&
           key.find_first_not_of("_0123456789", name.size()) == std::string_view::npos;
}

Index start_of_site_columns(Keys keys) {
    const ResultNames names{"site", "open", "state", "clients", "load"};
    const auto found = std::ranges::find_end(keys, names, is_result_name);
    return found.empty() ? -1 : static_cast<Index>(found.begin() - keys.begin());
}

Index share_column(Keys keys) {
    const ResultNames names{"facility", "distance", "cost", "share"};
    const auto found = std::ranges::find_end(keys, names, is_result_name);
    return found.empty() ? -1 : static_cast<Index>(found.end() - 1 - keys.begin());
}

Index width_before_results(Keys keys) {
    if (const Index start = start_of_site_columns(keys); start > 0) {
        keys = keys.first(start);
    }
    for (Keys rest = keys;; keys = rest) {
        drop_last_names(rest, {"next_nearest", "next_nearest_distance"});
        drop_last_names(rest, {"nearest", "nearest_distance"});
        if (!drop_last_names(rest, {"facility", "distance", "cost", "share"}) &&
            !drop_last_names(rest, {"facility", "distance", "cost"}) &&
            !drop_last_names(rest, {"cluster", "center", "distance"})) {
            return size_of(keys);
        }
    }
}

}  // namespace circa::host
