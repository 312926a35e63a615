#include "io/roads/directions.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

using Way = Directions::Way;
using WayWords = std::map<std::string, Way>;

/// Whether the name says that the column is about directions.
bool names_direction(const std::string& key) {
    static const std::set<std::string> keys{
        "oneway",  "one_way", "is_oneway",   "dir_travel", "directed",        "direction",
        "dir",     "trafdir", "traffic_dir", "travel_dir", "traveldirection", "travel_direction",
        "flow_dir"};
    return keys.contains(key);
}

bool is_one_way_name(const std::string& key) {
    return key.find("way") != std::string::npos;
}

/// The codes that are in use, the likeliest first. A column is read by the first that knows all of
/// its cells.
std::vector<WayWords> codes_for(const std::string& key) {
    const WayWords truth{{"yes", Way::forward},
                         {"y", Way::forward},
                         {"true", Way::forward},
                         {"1", Way::forward},
                         {"1.0", Way::forward},
                         {"no", Way::both},
                         {"n", Way::both},
                         {"false", Way::both},
                         {"0", Way::both},
                         {"0.0", Way::both},
                         {"", Way::both},
                         {"-1", Way::backward},
                         {"-1.0", Way::backward},
                         {"reverse", Way::backward},
                         {"alternating", Way::both},
                         {"reversible", Way::neither}};
    const WayWords letters{{"b", Way::both},
                           {"f", Way::forward},
                           {"t", Way::backward},
                           {"", Way::both},
                           {"n", Way::neither}};
    const WayWords pairs{{"ft", Way::forward}, {"tf", Way::backward}, {"", Way::both},
                         {"b", Way::both},     {"both", Way::both},   {"n", Way::neither}};
    const WayWords words{{"both", Way::both},
                         {"forward", Way::forward},
                         {"backward", Way::backward},
                         {"", Way::both}};
    const WayWords signs{{"0", Way::both}, {"1", Way::forward}, {"-1", Way::backward}};
    if (key == "directed") {
        return {truth};
    }
    return is_one_way_name(key) ? std::vector{truth, letters, pairs, words}
                                : std::vector{letters, pairs, words, signs};
}

Way without(Way way, bool forward) {
    const Way closed = forward ? Way::forward : Way::backward;
    const Way left = forward ? Way::backward : Way::forward;
    return way == closed || way == Way::neither ? Way::neither : left;
}

}  // namespace

Directions::Directions(RoleTable& roads, DirectionUse use, std::optional<Index> length)
    : ways_(roads.table().row_count(), use == DirectionUse::ignored ? Way::both : Way::forward) {
    const Table& table = roads.table();
    std::vector<Index> reverse = roads.free_columns([&](Index column) {
        return length && table.key(column) == "reverse_" + table.key(*length);
    });
    if (reverse.empty()) {
        reverse =
            roads.free_columns([&](Index column) { return table.key(column) == "reverse_cost"; });
    }
    std::vector<Index> marks =
        roads.free_columns([&](Index column) { return names_direction(table.key(column)); });
    if (use != DirectionUse::followed) {
        marks.insert(marks.end(), reverse.begin(), reverse.end());
        if (!marks.empty() && use == DirectionUse::ignored) {
            roads.warn(roads.titles({marks.data(), 1}) +
                       " is not read: every road goes both ways, unless you add --directed");
        }
        return;
    }
    if (!reverse.empty()) {
        read_reverse_costs(roads, reverse[0], length);
        return;
    }
    // OSMnx lists a two-way street once each way, unless it has made the graph undirected and added
    // "from".
    if (table.find({"reversed"}) && table.find({"osmid"}) && !table.find({"from"})) {
        return;
    }
    if (!marks.empty() &&
        std::ranges::none_of(marks, [&](Index column) { return read_marks(roads, column); })) {
        roads.warn(roads.titles({marks.data(), 1}) +
                   " is not understood, so every road goes only forward. It may hold yes, no and "
                   "-1; or B, F and T for both ways, forward and back");
    }
}

/// Returns false if no code fits.
bool Directions::read_marks(RoleTable& roads, Index column) {
    const Table& table = roads.table();
    std::vector<std::string> cells;
    for (Index row = 0; row < table.row_count(); ++row) {
        cells.push_back(lower_case(trim(table.cell(row, column))));
    }
    // Under the name oneway, T and F alone could as well be true and false.
    const bool is_doubtful =
        is_one_way_name(table.key(column)) && std::ranges::count(cells, "b") == 0;
    for (const WayWords& code : codes_for(table.key(column))) {
        if (!(is_doubtful && code.contains("t")) &&
            std::ranges::all_of(cells,
                                [&](const std::string& cell) { return code.contains(cell); })) {
            std::ranges::transform(cells, ways_.begin(),
                                   [&](const std::string& cell) { return code.at(cell); });
            roads.assign("direction", column);
            return true;
        }
    }
    return false;
}

void Directions::read_reverse_costs(RoleTable& roads, Index column, std::optional<Index> length) {
    const Table& table = roads.table();
    roads.assign("direction", column);
    const std::optional<Index> twin =
        table.find({table.key(column).substr(std::string_view("reverse_").size())});
    const std::vector<double> back = table.numbers({&column, 1}, "a cost", Sign::any);
    const std::vector<double> forth =
        twin ? table.numbers({&*twin, 1}, "a cost", Sign::any) : std::vector<double>(back.size());
    for (std::size_t row = 0; row < back.size(); ++row) {
        ways_[row] = forth[row] < 0 ? without(Way::both, true) : Way::both;
        ways_[row] = back[row] < 0 ? without(ways_[row], false) : ways_[row];
    }
    has_signed_lengths_ = twin && twin == length;
    if (has_signed_lengths_) {
        backward_ = back;
    }
}

std::pair<double, double> Directions::lengths(Index row, double length) const {
    const Way way = ways_[row];
    const double back = backward_.empty() ? length : backward_[row];
    return {way == Way::both || way == Way::forward ? length : infinity,
            way == Way::both || way == Way::backward ? back : infinity};
}

}  // namespace circa::host
