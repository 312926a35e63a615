#include "io/plans/stored_ids.hpp"

#include "core/text/strings.hpp"
#include "io/input/shape_reading.hpp"
#include "io/tables/ids.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

void find_sites_by_id(StoredResult& stored, const TextFile& file,
                      const std::vector<std::string>& ids) {
    const IdLookup lookup(ids);
    std::map<Index, Index> rows;
    for (const auto& [index, id] : stored.site_ids) {
        const bool stayed = index >= 0 && index < size_of(ids) && ids[index] == id;
        if ((rows[index] = stayed ? index : lookup.find(id)) < 0) {
            file.refuse(0, fmt::format("its site {} is not among the sites", in_quotes(id)));
        }
    }
    const auto move = [&](Index& site) { site = rows.contains(site) ? rows[site] : site; };
    Solution& solution = *stored.solution;
    std::ranges::for_each(solution.assignment, move);
    std::ranges::for_each(solution.open, move);
    std::ranges::for_each(solution.shares, move, &Share::facility);
    std::ranges::for_each(solution.supplies, move, &Supply::facility);
    for (std::size_t rank = 0; rank < solution.open.size(); ++rank) {
        stored.fields["facilities"][rank]["index"] = solution.open[rank];
    }
}

/// If one of its plants is gone, the plan loses its supplies, and gets new ones.
void find_plants_by_id(StoredResult& stored, const Plants& plants) {
    std::vector<std::string> ids(plants.size());
    for (Index plant = 0; plant < plants.size(); ++plant) {
        ids[plant] = plants.id(plant);
    }
    const IdLookup lookup(ids);
    std::vector<Supply>& supplies = stored.solution->supplies;
    for (Supply& supply : supplies) {
        if (const auto known = stored.plant_ids.find(supply.plant);
            known != stored.plant_ids.end()) {
            supply.plant = lookup.find(known->second);
        }
    }
    if (std::ranges::count(supplies, -1, &Supply::plant) > 0) {
        supplies.clear();
    }
}

/// For each of the result's clients its row now, or -1. Empty if ids cannot tell.
std::vector<Index> rows_by_id(const std::vector<std::string>& before,
                              const std::vector<std::string>& now) {
    const auto are_unique = [](const std::vector<std::string>& ids) {
        return std::set<std::string_view>(ids.begin(), ids.end()).size() == ids.size();
    };
    if (!are_unique(before) || !are_unique(now)) {
        return {};
    }
    const IdLookup lookup(now);
    std::vector<Index> rows(before.size());
    std::ranges::transform(before, rows.begin(),
                           [&](const std::string& id) { return lookup.find(id); });
    return std::ranges::count(rows, -1) < std::ssize(rows) ? rows : std::vector<Index>{};
}

void move_rows(StoredResult& stored, std::span<const Index> rows, Index size,
               bool centers_are_rows) {
    const auto row_of = [&](Index old) { return old >= 0 && old < size_of(rows) ? rows[old] : -1; };
    Solution& solution = *stored.solution;
    std::vector<Index> assignment(size, outlier);
    for (Index old = 0; old < size_of(rows); ++old) {
        if (rows[old] >= 0) {
            assignment[rows[old]] = solution.assignment[old];
        }
    }
    solution.assignment = std::move(assignment);
    std::ranges::for_each(solution.shares,
                          [&](Share& share) { share.client = row_of(share.client); });
    std::erase_if(solution.shares, [](const Share& share) { return share.client < 0; });
    if (centers_are_rows) {
        for (std::size_t label = 0; label < solution.centers.size(); ++label) {
            if (Index& center = solution.centers[label]; center >= 0) {
                stored.fields["clusters"][label]["center"] = center = row_of(center);
            }
        }
    }
}

}  // namespace

bool has_same_ids(const StoredResult& stored, const Input& input) {
    const std::vector<Index> rows = rows_by_id(stored.client_ids, ids_of(input.instance));
    const IdLookup sites(reading_for(input.instance).site_ids(input.instance));
    return size_of(rows) == input.instance.size() && std::ranges::count(rows, -1) == 0 &&
           std::ranges::all_of(stored.site_ids,
                               [&](const auto& site) { return sites.find(site.second) >= 0; });
}

std::string match_by_ids(StoredResult& stored, const TextFile& file, const Input& input) {
    const Instance& instance = input.instance;
    if (!stored.solution) {
        return "";
    }
    const ShapeReading& shape = reading_for(instance);
    const std::vector<std::string> site_ids = shape.site_ids(instance);
    if (!site_ids.empty()) {
        find_sites_by_id(stored, file, site_ids);
        find_plants_by_id(stored, instance.extras().plants);
    }
    const std::vector<std::string> ids = ids_of(instance);
    if (stored.client_ids == ids ||
        stored.client_ids.size() != stored.solution->assignment.size()) {
        return "";
    }
    const std::vector<Index> rows = rows_by_id(stored.client_ids, ids);
    if (rows.empty()) {
        stored.client_ids.clear();
        return "its ids do not match the input's one to one, so it is matched row by row";
    }
    move_rows(stored, rows, instance.size(),
              site_ids.empty() && shape.center_ids(instance).empty());
    const auto gone = std::ranges::count(rows, -1);
    const auto added = instance.size() - (std::ssize(rows) - gone);
    std::vector<std::string> changes;
    if (gone > 0) {
        changes.push_back(
            fmt::format("the input lacks {} of its ids, such as {}", gone,
                        in_quotes(stored.client_ids[std::ranges::find(rows, -1) - rows.begin()])));
    }
    if (added > 0) {
        changes.push_back(
            fmt::format("it lacks {} of the input's ids, which it leaves out", added));
    }
    return listed(changes);
}

}  // namespace circa::host
