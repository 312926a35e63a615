#include "report/page/map_data.hpp"

#include "core/text/strings.hpp"
#include "io/tables/table.hpp"
#include "report/page/countries.hpp"
#include "report/page/road_layer.hpp"
#include "report/picture/palette.hpp"
#include "report/picture/scene.hpp"
#include "report/shapes/site_accounts.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

namespace circa::host {
namespace {

constexpr Index most_shown_items = 100'000;
constexpr Index most_shown_sites = 20'000;
constexpr std::size_t most_data_bytes =
    7'500'000;  // Leaves room for a second view and the rest within 10 MB.
constexpr std::size_t longest_text = 200;

Json with_digits(double value, int digits) {
    return finite_or_null(parse_real(fmt::format("{:.{}g}", value, digits)).value_or(NAN));
}

class MapWriter {
public:
    MapWriter(const Input& input, const Result& result, Counterpart other)
        : input_(input),
          instance_(input.instance),
          result_(result),
          other_(other),
          placement_(placement_of(input, result)),
          scene_(scene_of(input, result, placement_)),
          site_ranks_(site_ranks(input.instance, result)),
          items_(thinned(std::span(scene_.places).last(instance_.size()), most_shown_items)) {}

    MapData write() {
        const bool on_sites = !site_ranks_.empty();
        const auto [groups, closed] = open_and_closed_sites();
        const Presentation& words = input_.presentation;
        Json roads = road_lines();
        data_ = {
            {"in_degrees", scene_.map.has_value()},
            {"on_sites", on_sites},
            {"solved", result_.solution != nullptr},
            {"scale", scene_.remark.empty() ? Json(scene_.scale) : Json()},
            {"unit", unit_suffix(words)},
            {"palette", palette},
            {"countries", scene_.map && !is_one_town(roads) ? country_rings() : Json::array()},
            {"roads", std::move(roads)},
            {"road_credit", input_.source->streets ? input_.source->streets->credit : ""},
            {"tiles", words.tiles},
            {"attribution", words.attribution},
            {"outlines", outlines()},
            {"splits", splits()},
            {"items", items()},
            {"groups", places(scene_.centers, MetricSource::first_points(size_of(scene_.centers)))},
            {"closed", places(scene_.places, closed)},
            {"mark", marked_.role},
            {"plants", plants()},
            {"supplies", supplies()}};
        for (const Index site : closed) {
            data_["closed"]["marked"].push_back(int{marked_.has(site)});
        }
        if (on_sites && other_.plan != nullptr) {
            add_changes(groups, closed);
        }
        bytes_ = script_json(data_).size();
        const auto item_id = [&](Index item) { return item_name(input_, item); };
        const auto site_id = [&](Index site) { return site_name(input_, site); };
        const auto center_id = [&](Index label) { return placement_.centers[label].id; };
        const Table* site_rows = input_.source->site_rows.get();
        if (on_sites) {
            add_texts("groups", groups, site_id, site_rows);
        } else {
            add_texts("groups", MetricSource::first_points(size_of(placement_.centers)), center_id,
                      nullptr);
        }
        add_texts("items", items_, item_id, input_.source->rows.get());
        add_texts("closed", closed, site_id, site_rows);
        return {std::move(data_), remarks()};
    }

private:
    std::pair<std::vector<Index>, std::vector<Index>> open_and_closed_sites() const {
        std::vector<Index> open;
        std::vector<Index> closed;
        for (Index site = 0; site < size_of(site_ranks_); ++site) {
            if (site_ranks_[site] >= 0) {
                open.push_back(site);
            } else if (other_ranks_[site] >= 0 ||
                       ((marked_.has(site) || !input_.source->sites_are_clients) &&
                        size_of(closed) < most_shown_sites)) {
                closed.push_back(site);
            }
        }
        return {open, closed};
    }

    std::vector<Index> ranks_in(const Verified* plan) const {
        std::vector<Index> ranks(site_ranks_.size(), -1);
        for (Index rank = 0; plan != nullptr && rank < size_of(plan->facilities); ++rank) {
            ranks[plan->facilities[rank].index] = rank;
        }
        return ranks;
    }

    /// A site that is kept has one colour in both views.
    void add_changes(std::span<const Index> open, std::span<const Index> closed) {
        Index free_colour = size_of(other_.plan->facilities);
        for (const Index site : open) {
            const bool is_kept = other_ranks_[site] >= 0;
            const char* change = other_.is_later ? "closed" : "opened";
            data_["groups"]["state"].push_back(is_kept ? "kept" : change);
            if (other_.is_later) {
                data_["groups"]["colour"].push_back(is_kept ? other_ranks_[site] : free_colour++);
            }
        }
        for (const Index site : closed) {
            data_["closed"]["state"].push_back(
                other_ranks_[site] >= 0 && !other_.is_later ? "closed" : "");
        }
        for (const Index item : items_) {
            data_["items"]["moved"].push_back(
                int{other_.plan->assignment[item] != placement_.group[item]});
        }
    }

    Json road_lines() const {
        if (!input_.source->streets || input_.source->places.size() == 0) {
            return {};
        }
        Spot low{infinity, infinity};
        Spot high{-infinity, -infinity};
        for (const Spot& spot : scene_.places) {
            const auto [x, y] = on_map(spot);
            low = {std::fmin(low.x, x), std::fmin(low.y, y)};
            high = {std::fmax(high.x, x), std::fmax(high.y, y)};
        }
        return road_layer(
            *input_.source->streets,
            [&](std::span<const double> place) { return on_map(scene_.spot_at(place)); }, low,
            high);
    }

    /// The countries' outlines are so coarse that they would put a town on the coast into the sea.
    bool is_one_town(const Json& roads) const {
        constexpr double degrees = 2;
        return !roads.is_null() && Scene::width / scene_.scale < degrees;
    }

    /// Longitude and latitude; or the picture's own units, with y upwards.
    Spot on_map(const Spot& spot) const {
        return scene_.map ? scene_.in_degrees(spot) : Spot{spot.x, -spot.y};
    }

    /// To a metre, or to a thousandth.
    std::pair<Json, Json> position(const Spot& spot) const {
        const Spot place = on_map(spot);
        const double steps = scene_.map ? 1e5 : 1e3;
        return {finite_or_null(std::round(place.x * steps) / steps),
                finite_or_null(std::round(place.y * steps) / steps)};
    }

    Json places(std::span<const Spot> spots, std::span<const Index> rows) const {
        Json xs = Json::array();
        Json ys = Json::array();
        for (const Index row : rows) {
            auto [x, y] = position(spots[row]);
            xs.push_back(std::move(x));
            ys.push_back(std::move(y));
        }
        return {{"x", std::move(xs)}, {"y", std::move(ys)}, {"columns", Json::array()}};
    }

    Index rank_of(Index group) const {
        return group >= 0 && !site_ranks_.empty() ? site_ranks_[group] : group;
    }

    Json items() const {
        Json list = places(std::span(scene_.places).last(instance_.size()), items_);
        const std::span<const double> demand = view_of(instance_).demand;
        const bool demands_differ =
            std::ranges::adjacent_find(demand, std::not_equal_to()) != demand.end();
        list["group"] = list["distance"] = Json::array();
        for (const Index item : items_) {
            list["group"].push_back(rank_of(placement_.group[item]));
            list["distance"].push_back(with_digits(placement_.distance[item], 4));
            if (demands_differ) {
                list["demand"].push_back(with_digits(demand[item], 3));
            }
        }
        return list;
    }

    /// The lines beyond each client's first.
    Json splits() const {
        Json lines = Json::array();
        for (const Delivery& delivery : placement_.deliveries) {
            const auto shown = std::ranges::lower_bound(items_, delivery.client);
            if (delivery.site != outlier && delivery.site != placement_.group[delivery.client] &&
                shown != items_.end() && *shown == delivery.client) {
                lines.push_back({shown - items_.begin(), rank_of(delivery.site)});
            }
        }
        return lines;
    }

    Json plants() const {
        Json list = places(scene_.plants, MetricSource::first_points(size_of(scene_.plants)));
        for (Index plant = 0; plant < size_of(scene_.plants); ++plant) {
            list["id"].push_back(shortened(instance_.extras().plants.id(plant), longest_text));
        }
        return list;
    }

    /// Each has its plant, its open site and its amount.
    Json supplies() const {
        Json lines = Json::array();
        for (const auto& [plant, site, amount] : result_.solution && !scene_.plants.empty()
                                                     ? std::span(result_.solution->supplies)
                                                     : std::span<const Supply>()) {
            if (rank_of(site) >= 0) {
                lines.push_back({plant, rank_of(site), with_digits(amount, 7)});
            }
        }
        return lines;
    }

    Json outlines() const {
        Json rings = Json::array();
        for (const std::vector<Spot>& outline : scene_.outlines) {
            Json& ring = rings.emplace_back(Json::array());
            std::ranges::transform(outline, std::back_inserter(ring),
                                   [&](const Spot& spot) { return position(spot); });
        }
        return rings;
    }

    /// Null if the page has no room left for them.
    Json texts(std::span<const Index> rows, const std::function<std::string(Index)>& text_of) {
        Json list = Json::array();
        for (const Index row : rows) {
            list.push_back(shortened(text_of(row), longest_text));
        }
        const std::size_t size = script_json(list).size() + longest_text;
        if (bytes_ + size > most_data_bytes) {
            lacks_columns_ = true;
            return {};
        }
        bytes_ += size;
        return list;
    }

    void add_texts(const char* key, std::span<const Index> rows,
                   const std::function<std::string(Index)>& id_of, const Table* table) {
        constexpr Index most_columns = 50;
        Json& list = data_[key];
        list["id"] = texts(rows, id_of);
        for (Index column = 0; table != nullptr && column < std::min(table->width(), most_columns);
             ++column) {
            if (std::ranges::all_of(
                    rows, [&](Index row) { return table->cell(row, column) == id_of(row); })) {
                continue;
            }
            Json cells =
                texts(rows, [&](Index row) { return std::string(table->cell(row, column)); });
            if (!cells.is_null()) {
                list["columns"].push_back(
                    Json::array({shortened(table->title(column), longest_text), std::move(cells)}));
            }
        }
        lacks_columns_ = lacks_columns_ || (table != nullptr && table->width() > most_columns);
    }

    std::vector<std::string> remarks() const {
        std::vector<std::string> lines;
        if (!scene_.remark.empty()) {
            lines.push_back(scene_.remark);
        }
        if (size_of(items_) < instance_.size()) {
            lines.push_back(fmt::format("Of points that overlap, one is drawn: {} of {}.",
                                        items_.size(), instance_.size()));
        }
        if (lacks_columns_) {
            lines.emplace_back("The pop-ups leave out some columns, to keep this page small.");
        }
        return lines;
    }

    const Input& input_;
    const Instance& instance_;
    const Result& result_;
    Counterpart other_;
    Placement placement_;
    Scene scene_;
    std::vector<Index> site_ranks_;
    std::vector<Index> items_;  ///< The points or clients that are shown, in rising order.
    std::vector<Index> other_ranks_ = ranks_in(other_.plan);
    MarkedSites marked_ = marked_sites(input_);
    Json data_;
    std::size_t bytes_ = 0;
    bool lacks_columns_ = false;
};

}  // namespace

std::string script_json(const Json& value) {
    std::string text;
    for (const char letter : compact_json(value)) {
        text += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
    }
    return text;
}

MapData map_data(const Input& input, const Result& result, Counterpart other) {
    return MapWriter(input, result, other).write();
}

}  // namespace circa::host
