#include "report/page/map_views.hpp"

#include "report/page/assets.hpp"
#include "report/page/html.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Objects are compared field by field, and a field that is gone becomes null.
Json changed_fields(const Json& before, const Json& after) {
    Json patch = Json::object();
    for (const auto& [key, value] : before.items()) {
        if (!after.contains(key)) {
            patch[key] = nullptr;
        }
    }
    for (const auto& [key, value] : after.items()) {
        if (!before.contains(key) || before[key] != value) {
            const bool are_objects =
                before.contains(key) && before[key].is_object() && value.is_object();
            patch[key] = are_objects ? changed_fields(before[key], value) : value;
        }
    }
    return patch;
}

}  // namespace

bool MapViews::add(const std::string& name, MapData data) {
    constexpr std::size_t most_bytes = 9'200'000;
    Json view{{"name", name},
              {"patch", views_.empty() ? Json::object() : changed_fields(first_, data.fields)}};
    const std::size_t bytes = script_json(views_.empty() ? data.fields : view).size();
    if (views_.empty()) {
        first_ = std::move(data.fields);
        remarks_ = std::move(data.remarks);
    } else if (bytes_ + bytes > most_bytes) {
        return false;
    }
    bytes_ += bytes;
    views_.push_back(std::move(view));
    return true;
}

std::string MapViews::markup(const std::string& still) const {
    std::string text = fmt::format(
        "<style>{}</style>\n<div id=\"still\">{}</div>\n<div id=\"map\" hidden></div>\n"
        "<div id=\"legend\" class=\"legend\"></div>\n<p id=\"tile-note\" role=\"status\"></p>\n<p "
        "id=\"members\"></p>\n",
        assets::leaflet_css, still.empty() ? element("p", "The map needs JavaScript.") : still);
    for (const std::string& remark : remarks_) {
        text += element("p", remark);
    }
    return text;
}

std::string MapViews::scripts() const {
    return fmt::format(
        "<script id=\"data\" type=\"application/json\">{}</script>\n"
        "<script id=\"views\" type=\"application/json\">{}</script>\n"
        "<script>// Leaflet, (c) Vladimir Agafonkin and CloudMade, BSD-2-Clause "
        "licence\n{}\n</script>\n"
        "<script>\"use strict\";\n{}{}{}</script>\n",
        script_json(first_), script_json(views_), assets::leaflet_js, assets::backdrop_js,
        assets::map_js, assets::views_js);
}

bool MapViews::can_be_drawn() {
    return !assets::leaflet_js.empty();
}

}  // namespace circa::host
