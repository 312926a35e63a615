#include "report/picture/picture_svg.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/picture/palette.hpp"
#include "report/picture/scene.hpp"
#include "report/picture/site_names.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

#include <map>

namespace circa::host {
namespace {

constexpr Index most_dots = 80'000;
constexpr Index most_lines = 12'000;
constexpr Index most_markers = 1500;
constexpr Index most_named_sites = 25;

std::string title_tag(const std::string& id) {
    return "<title>" + markup_text(shortened(id, 60)) + "</title>";
}

class Picture {
public:
    Picture(const Input& input, const Result& result)
        : input_(input),
          instance_(input.instance),
          result_(result),
          placement_(placement_of(input, result)),
          scene_(scene_of(input, result, placement_)),
          items_(std::span(scene_.places).last(instance_.size())),
          site_ranks_(site_ranks(instance_, result)) {}

    std::string draw() {
        draw_outlines();
        for (const Marks marks : reporting_for(instance_).marks) {
            switch (marks) {
                case Marks::edges: draw_edges(); break;
                case Marks::closed_sites: draw_closed_sites(); break;
                case Marks::assignments: draw_assignments(); break;
                case Marks::dots: draw_dots(); break;
                case Marks::centers: draw_centers(); break;
                case Marks::plants: draw_plants(); break;
                case Marks::open_sites: draw_open_sites(); break;
            }
        }
        return framed();
    }

private:
    const char* group_colour(Index group) const {
        return colour_of(group >= 0 && !site_ranks_.empty() ? site_ranks_[group] : group);
    }

    const char* item_colour(Index item) const { return group_colour(placement_.group[item]); }

    void draw_outlines() {
        for (Index label = 0; label < size_of(scene_.outlines); ++label) {
            if (scene_.outlines[label].empty()) {
                continue;
            }
            std::string corners;
            for (const Spot& corner : scene_.outlines[label]) {
                corners += fmt::format("{:.1f},{:.1f} ", corner.x, corner.y);
            }
            body_ += fmt::format(
                R"(<polygon points="{0}" fill="{1}" fill-opacity=".09" stroke="{1}" stroke-width="1.5"/>)"
                "\n",
                corners, colour_of(label));
        }
    }

    static std::string segment(const Spot& from, const Spot& to) {
        return fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, to.x, to.y);
    }

    /// The short way may lead off one edge of the world, and come in at the other.
    std::string route(const Spot& from, const Spot& to) const {
        const double world = scene_.map ? scene_.map->width() * scene_.scale : infinity;
        if (std::abs(to.x - from.x) <= world / 2) {
            return segment(from, to);
        }
        const double turn = std::copysign(world, to.x - from.x);
        return segment(from, {to.x - turn, to.y}) + segment({from.x + turn, from.y}, to);
    }

    void draw_paths(const std::map<std::string, std::string>& by_colour, double width,
                    double opacity) {
        for (const auto& [colour, path] : by_colour) {
            body_ += fmt::format(
                R"(<path d="{}" fill="none" stroke="{}" stroke-width="{:.1f}" stroke-opacity="{}"/>)"
                "\n",
                path, colour, width, opacity);
        }
    }

    void draw_edges() {
        const Graph graph = instance_.clustering().metric.graph().value_or(Graph{});
        std::string path;
        for (Index vertex = 0; vertex < graph.size && graph.offsets[graph.size] / 2 <= most_lines;
             ++vertex) {
            for (const Index next : graph.neighbours(vertex)) {
                path += next > vertex ? segment(items_[vertex], items_[next]) : "";
            }
        }
        draw_paths({{colour_of(-1), path}}, 0.8, 0.45);
    }

    void draw_assignments() {
        std::map<std::string, std::string> paths;
        for (const Index client :
             result_.solution ? thinned(items_, most_lines) : std::vector<Index>()) {
            for (const Delivery& delivery :
                 std::ranges::equal_range(placement_.deliveries, client, {}, &Delivery::client)) {
                if (delivery.site != outlier) {
                    paths[group_colour(delivery.site)] +=
                        route(scene_.places[delivery.site], items_[client]);
                }
            }
        }
        draw_paths(paths, size_of(items_) > 2000 ? 0.5 : 1.4, 0.5);
    }

    /// A few points get a circle each, which names them under the pointer.
    void draw_dots() {
        const double radius = std::clamp(70 / std::sqrt(std::max(1, size_of(items_))), 1.3, 5.0);
        const std::vector<Index> shown = thinned(items_, most_dots);
        std::map<std::string, std::string> paths;
        for (const Index item : shown) {
            const auto [x, y] = items_[item];
            if (size_of(items_) <= most_markers) {
                body_ += fmt::format(
                    R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}">{}</circle>)"
                    "\n",
                    x, y, radius, item_colour(item), title_tag(item_name(input_, item)));
            } else {
                paths[item_colour(item)] += fmt::format("M{:.1f} {:.1f}h0", x, y);
            }
        }
        draw_paths(paths, 2 * radius, 0.9);
        if (shown.size() < items_.size()) {
            remarks_.push_back(fmt::format("Of points that overlap, one is drawn: {} of {}.",
                                           shown.size(), items_.size()));
        }
        if (result_.solution && std::ranges::count(placement_.group, outlier) > 0) {
            remarks_.emplace_back("Grey points are left out.");
        }
    }

    /// A ring marks each centre of a ball, and each cluster that is a single point.
    void draw_centers() {
        for (Index label = 0; label < std::min(most_markers, size_of(placement_.centers));
             ++label) {
            const auto [x, y] = scene_.centers[label];
            if (input_.problem.has(CIRCA_PROBLEM_CENTERS) ||
                result_.solution->clusters[label].size == 1) {
                body_ += fmt::format(
                    R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="#fff" stroke="{}" stroke-width="3.5">{}</circle>)"
                    "\n",
                    x, y, size_of(placement_.centers) > 100 ? 3 : 7, colour_of(label),
                    title_tag(placement_.centers[label].id));
            }
        }
    }

    double site_side() const { return size_of(open_facilities(result_)) > 60 ? 7 : 16; }

    /// They go below the clients.
    void draw_closed_sites() {
        const MarkedSites marked = marked_sites(input_);
        for (Index site = 0, drawn = 0; site < size_of(site_ranks_) && drawn < most_markers;
             ++site) {
            if (site_ranks_[site] < 0 && (marked.has(site) || !input_.source->sites_are_clients) &&
                !std::isnan(scene_.places[site].x)) {
                draw_site(site, 0.75 * site_side(), marked.has(site) ? "#1d2329" : "none",
                          colour_of(-1));
                ++drawn;
            }
        }
        if (!marked.marks.empty()) {
            remarks_.push_back("Black squares are marked as " + marked.role + ".");
        }
    }

    void draw_plants() {
        constexpr double widest_line = 10;
        if (scene_.plants.empty()) {
            return;
        }
        const std::span<const Supply> supplies =
            result_.solution ? std::span(result_.solution->supplies) : std::span<const Supply>();
        std::vector<bool> is_used(scene_.plants.size());
        const double largest =
            supplies.empty() ? 1 : std::ranges::max(supplies, {}, &Supply::amount).amount;
        for (const auto& [plant, site, amount] :
             supplies.first(std::min(most_markers, size_of(supplies)))) {
            is_used[plant] = true;
            draw_paths({{"#1d2329", route(scene_.plants[plant], scene_.places[site])}},
                       1 + widest_line * amount / largest, 0.45);
        }
        for (Index plant = 0; plant < std::min(most_markers, size_of(scene_.plants)); ++plant) {
            body_ += fmt::format(
                R"(<path d="M{:.1f} {:.1f}m0 -13l12 21h-24z" fill="{}" stroke="#1d2329" stroke-width="1.5">{}</path>)"
                "\n",
                scene_.plants[plant].x, scene_.plants[plant].y, is_used[plant] ? "#1d2329" : "#fff",
                title_tag(instance_.extras().plants.id(plant)));
        }
        remarks_.emplace_back(
            "Triangles are plants. The wider a line from one, the more it carries.");
    }

    void draw_open_sites() {
        const std::span<const OpenFacility> open = open_facilities(result_);
        std::vector<NamedSpot> named;
        for (const OpenFacility& site : open.first(std::min(most_markers, size_of(open)))) {
            if (!std::isnan(scene_.places[site.index].x)) {
                draw_site(site.index, site_side(), colour_of(site_ranks_[site.index]), "#1d2329");
                named.push_back(
                    {scene_.places[site.index], shortened(site_name(input_, site.index), 24)});
            }
        }
        body_ += size_of(open) <= most_named_sites ? site_names(named, Scene::width) : "";
        remarks_.emplace_back(input_.source->sites_are_clients
                                  ? "Squares are open sites."
                                  : "Filled squares are open sites, and hollow ones stay closed.");
    }

    void draw_site(Index site, double side, const char* fill, const char* stroke) {
        const auto [x, y] = scene_.places[site];
        body_ += fmt::format(
            R"(<rect x="{0:.1f}" y="{1:.1f}" width="{2}" height="{2}" fill="{3}" stroke="{4}" stroke-width="1.5">{5}</rect>)"
            "\n",
            x - side / 2, y - side / 2, side, fill, stroke, title_tag(site_name(input_, site)));
    }

    std::string framed() {
        constexpr int heading = 72;
        constexpr int line = 24;
        if (!scene_.remark.empty()) {
            remarks_.insert(remarks_.begin(), scene_.remark);
        }
        const double height = heading + scene_.height + line * size_of(remarks_) + 10;
        const std::string& title = input_.presentation.title;
        const std::string task = title.empty() ? task_text(input_) : title;
        std::string text = fmt::format(
            R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" font-family="sans-serif" fill="#1d2329" stroke-linecap="round" stroke-linejoin="round">
<rect width="100%" height="100%" fill="#fff"/>
<text x="30" y="36" font-size="{2}" font-weight="bold">{3}</text>
<text x="30" y="64" font-size="19" fill="#59626b">{4}</text>
<svg y="{5}" height="{7}">
{6}</svg>
)svg",
            Scene::width, height, std::min<std::size_t>(22, 1550 / (task.size() + 1)),
            markup_text(task), markup_text(outcome_text(input_, result_)), heading, body_,
            scene_.height);
        for (Index i = 0; i < size_of(remarks_); ++i) {
            text += fmt::format(R"(<text x="30" y="{}" font-size="16" fill="#59626b">{}</text>)"
                                "\n",
                                heading + scene_.height + line * i + 14, markup_text(remarks_[i]));
        }
        return text + "</svg>\n";
    }

    const Input& input_;
    const Instance& instance_;
    const Result& result_;
    Placement placement_;
    Scene scene_;
    std::span<const Spot> items_;    ///< The points or the clients.
    std::vector<Index> site_ranks_;  ///< Among the open ones; -1 if closed.
    std::string body_;
    std::vector<std::string> remarks_;
};

}  // namespace

std::string picture_svg(const Input& input, const Result& result) {
    return Picture(input, result).draw();
}

}  // namespace circa::host
