#include "io/input/presentation.hpp"

#include "core/shapes/shape.hpp"
#include "core/text/strings.hpp"
#include "io/input/input.hpp"
#include "io/input/record_roles.hpp"
#include "io/roads/length_units.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

std::string known_unit(const Input& input) {
    const Metric& metric = shape_of(input.instance).metric(input.instance);
    const bool is_on_sphere =
        metric && metric.coordinates().value_or(Coordinates{}).geometry == Geometry::sphere;
    return input.source->unit.empty() && is_on_sphere ? "km" : input.source->unit;
}

/// A false unit would mislead every reader, so the input's own wins.
std::string chosen_unit(const std::string& given, Input& input) {
    std::string known = known_unit(input);
    const bool is_time = given == "min" || given == "s" || given == "h";
    if (const std::string named = is_time ? given : unit_in_name(given);
        !known.empty() && !named.empty() && named != known) {
        input.notes.warnings.push_back(fmt::format(
            "--unit {} is ignored, since it converts nothing and these distances are in {}",
            printable(given), known));
        return known;
    }
    return given.empty() ? known : given;
}

/// "https://{s}.example.org/{z}/{x}/{y}.png" gives "https://*.example.org".
std::string origin_of_tiles(const std::string& url) {
    const auto has = [&](const char* part) { return url.find(part) != std::string::npos; };
    const bool is_web = url.starts_with("https://") || url.starts_with("http://");
    const std::size_t start = is_web ? url.find("//") + 2 : 0;
    std::string host = url.substr(start, url.find_first_of("/?", start) - start);
    const bool has_servers = host.find("{s}") < host.find('.') && host.find('.') < host.size();
    host.erase(0, has_servers ? host.find('.') + 1 : 0);
    const auto is_plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '.' || letter == '-' || letter == ':';
    };
    std::string rest = url;
    for (const std::string_view part : {"{s}", "{z}", "{x}", "{y}", "{-y}", "{r}"}) {
        for (std::size_t at = 0; (at = rest.find(part)) != std::string::npos;) {
            rest.erase(at, part.size());
        }
    }
    if (!is_web || host.empty() || !std::ranges::all_of(host, is_plain) || !has("{z}") ||
        !has("{x}") || !(has("{y}") || has("{-y}")) || rest.find('{') != std::string::npos) {
        throw Refusal(
            "--tiles takes an address like https://example.org/{z}/{x}/{y}.png, but got " +
            in_quotes(url));
    }
    return url.substr(0, start) + (has_servers ? "*." : "") + host;
}

/// The role label serves each table that has its column.
void find_labels(const RoleChoices& roles, Input& input) {
    const auto column_in = [&](const Table* table,
                               const std::string& role) -> std::optional<Index> {
        if (table == nullptr) {
            throw Refusal("--use " + role + " needs a table, but this input has none");
        }
        return table->column_called(roles.at(role));
    };
    const auto is_given = [&](const char* role) {
        return roles.contains(role) && !roles.at(role).empty();
    };
    const Table* rows = input.source->rows.get();
    const Table* sites = input.source->site_rows.get();
    Presentation& words = input.presentation;
    if (is_given("label")) {
        const auto has_it = [&](const Table* table) {
            return table != nullptr && table->find({column_key(roles.at("label"))});
        };
        words.label = has_it(sites) && !has_it(rows) ? std::nullopt : column_in(rows, "label");
        words.site_label =
            has_it(sites) || sites == rows ? column_in(sites, "label") : std::nullopt;
    }
    if (roles.contains("site-label")) {
        words.site_label = is_given("site-label") ? column_in(sites, "site-label") : std::nullopt;
    }
}

}  // namespace

std::vector<Option> presentation_options(const ProblemEntry& problem) {
    std::vector<Option> options{
        {"title", "TEXT", "The heading of the page and the workbook"},
        {"currency", "TEXT", "Shown with every cost, such as EUR or $"},
        {"unit", "TEXT", "Shown with every distance, such as km or min. It converts nothing"},
        {"tiles", "URL", "The page's background map, with {z}, {x} and {y}"},
        {"attribution", "TEXT", "The credit that the owner of those tiles asks for"}};
    std::erase_if(options, [&](const Option& option) {
        return problem.raw != nullptr && problem.has_option(option.name);
    });
    return options;
}

RoleChoices take_label_roles(const ProblemEntry& problem, RoleChoices& use) {
    const std::vector<std::string> own = role_names(problem, true, role_names(problem, false, {}));
    RoleChoices taken;
    for (const std::string role : {"label", "site-label"}) {
        if (const auto found = use.find(column_key(role));
            found != use.end() && std::ranges::count(own, column_key(role), column_key) == 0) {
            taken[role] = use.extract(found).mapped();
        }
    }
    return taken;
}

void read_presentation(const OptionValues& options, Input& input) {
    const auto text = [&](const char* name) {
        return input.problem.has_option(name) ? "" : printable(trim(options.text(name)));
    };
    Presentation& words = input.presentation;
    words = {.title = text("title"),
             .currency = text("currency"),
             .unit = chosen_unit(text("unit"), input),
             .tiles = text("tiles"),
             .attribution = text("attribution")};
    if (!words.tiles.empty()) {
        words.tile_origin = origin_of_tiles(words.tiles);
    } else if (!words.attribution.empty()) {
        throw Refusal("--attribution needs --tiles");
    }
    RoleChoices use = parse_role_choices(options.texts("use"));
    find_labels(take_label_roles(input.problem, use), input);
}

}  // namespace circa::host
