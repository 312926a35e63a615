#include "core/text/strings.hpp"
#include "io/roads/network.hpp"
#include "io/roads/routes.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::host {
namespace {

std::string unit_in_words(const std::string& unit) {
    static const std::map<std::string, std::string> words{
        {"km", "kilometres"}, {"m", "metres"},  {"mi", "miles"}, {"ft", "feet"},
        {"min", "minutes"},   {"s", "seconds"}, {"h", "hours"}};
    return words.contains(unit) ? " Distances are in " + words.at(unit) + "." : "";
}

std::string pieces_text(const Joined& joined) {
    if (joined.pieces <= 1) {
        return "";
    }
    return fmt::format(" The roads form {} separate pieces{}.", joined.pieces,
                       joined.pieces_used < joined.pieces
                           ? fmt::format(", of which {} {} used", joined.pieces_used,
                                         joined.pieces_used == 1 ? "is" : "are")
                           : "");
}

std::string moves_text(const Network& network, const FacilityInstance& instance) {
    const std::span<const double> moves =
        std::span(network.joined.moves).first(network.sites.size() + network.clients.size());
    const auto shown = [&](double move) {
        return network.streets->degrees ? readable(std::round(1000 * move)) + " m"
                                        : fmt::format("{:.3g}", move);
    };
    const auto farthest = static_cast<Index>(std::ranges::max_element(moves) - moves.begin());
    const Index client = farthest - instance.facility_count();
    if (moves[farthest] == 0) {
        return "";
    }
    return fmt::format(
        " To reach the nearest {}, places move {} on average, and the {} {} moves most, {}.",
        network.snap, shown(std::accumulate(moves.begin(), moves.end(), 0.0) / size_of(moves)),
        client < 0 ? "site" : "client",
        in_quotes(client < 0 ? instance.facility_id(farthest) : instance.client_id(client)),
        shown(moves[farthest]));
}

void warn_of_unreached_clients(const Network& network, const FacilityInstance& instance,
                               ReadNotes& notes) {
    const std::vector<bool> is_reached =
        Routes(network.service_graph()).reached_from(network.sites);
    if (std::ranges::all_of(network.clients, [&](Index vertex) { return is_reached[vertex]; })) {
        return;
    }
    const std::vector<bool> is_joined = Routes(*network.graph, true).reached_from(network.sites);
    for (const bool joined : {false, true}) {
        const auto is_such = [&](Index vertex) {
            return !is_reached[vertex] && is_joined[vertex] == joined;
        };
        if (const auto count = std::ranges::count_if(network.clients, is_such); count > 0) {
            const auto first = static_cast<Index>(std::ranges::find_if(network.clients, is_such) -
                                                  network.clients.begin());
            notes.warnings.push_back(fmt::format(
                "no way leads {} {}, such as {}, because {}",
                network.toward_site ? "to any site from" : "from any site to",
                counted(count, "client"), in_quotes(instance.client_id(first)),
                joined ? "of one-way roads" : "the roads there are not joined to those of a site"));
        }
    }
}

}  // namespace

std::string describe_network(const Network& network, const FacilityInstance& instance,
                             ReadNotes& notes) {
    constexpr double most_roads = 0.5;
    warn_of_unreached_clients(network, instance, notes);
    if (network.joined.share_used < most_roads) {
        notes.warnings.push_back(
            fmt::format("places join only {:.3g}% of the roads, since the others are not connected "
                        "with those in both directions; --join D closes gaps between lines, and "
                        "--snap vertex lets places join any",
                        100 * network.joined.share_used));
    }
    return network.description + "." + unit_in_words(network.unit) +
           (network.toward_site ? " Clients travel to the site." : "") +
           (network.streets ? pieces_text(network.joined) + moves_text(network, instance) : "");
}

}  // namespace circa::host
