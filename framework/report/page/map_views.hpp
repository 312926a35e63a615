#pragma once

#include "report/page/map_data.hpp"

namespace circa::host {

/// The maps of one page, of which the reader sees one at a time. An element with the attribute
/// data-view="N" shows the one that was added as number N.
class MapViews {
public:
    /// False if the page has no room for it.
    bool add(const std::string& name, MapData data);

    Index size() const { return size_of(views_); }

    /// `still` is markup that stands in for the map where no script runs.
    std::string markup(const std::string& still) const;

    /// For the end of the page.
    std::string scripts() const;

    /// Whether circa was built with Leaflet.
    static bool can_be_drawn();

private:
    Json first_;
    Json views_ = Json::array();  ///< Each has its name, and what differs from the first.
    std::vector<std::string> remarks_;
    std::size_t bytes_ = 0;
};

}  // namespace circa::host
