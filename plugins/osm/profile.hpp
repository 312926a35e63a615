#pragma once

#include <circa/reader.hpp>

#include <optional>
#include <string_view>

namespace circa::osm {

/// The value of a key; empty if the object lacks it.
using Tags = std::function<std::string_view(const std::string& key)>;

struct WayUse {
    double forward_speed = 0;  ///< In km/h; 0 if that way is closed.
    double backward_speed = 0;
    std::uint32_t traits = 0;
    std::optional<double> hours{};  ///< For a whole ferry route, if it says so.
};

/// What the tags mean for one way of travel, as OpenStreetMap's wiki defines them.
class Profile {
public:
    /// `speeds` replace the usual ones. Throws a Refusal for an unknown class of road.
    Profile(const std::string& travel, const std::map<std::string, double>& speeds);

    /// Nothing if the way cannot be used.
    std::optional<WayUse> use_of(const Tags& way) const;

    bool is_blocked_by(const Tags& node) const;
    std::string description() const;

private:
    enum class Travel : std::uint8_t { drive, walk, bike };
    enum class Access : std::uint8_t { unstated, allowed, invited, dismount, barred };

    Access access_of(const Tags& tags, const std::string& suffix) const;
    double speed_on(const Tags& way, double usual, const std::string& suffix) const;
    std::string_view one_way_of(const Tags& way) const;

    Travel travel_ = Travel::drive;
    std::vector<std::string> access_keys_;  ///< The most specific first.
    std::map<std::string, double, std::less<>>
        speeds_;  ///< By class. Below 0 for one that the user has closed.
};

}  // namespace circa::osm
