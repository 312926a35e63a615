/// Numbers and names as a reader should see them.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// What a number is, which decides how it is shown.
enum class Measure : std::uint8_t {
    given,   ///< It may be a year or a coordinate, so it gets no separators.
    amount,  ///< A demand or a count.
    money,
    distance,
    share
};

/// With separators and its unit: "€1,250", "4.2 km", "87.5%". Empty unless it is a number.
std::string shown(const Presentation& words, double value, Measure measure);

/// The same with "+" or "-".
std::string shown_change(const Presentation& words, double value, Measure measure);

/// Nine digits, with separators from 10,000 on.
std::string grouped(double value);

/// Never 100% or 0% unless it is all or nothing.
std::string percent_of(double part, double whole);

/// " km", or empty if it is not known.
std::string unit_suffix(const Presentation& words);

/// Whether the currency is a sign that goes before the number.
bool currency_leads(const std::string& currency);

/// Whether the objective is the demand left uncovered, and no cost.
bool counts_coverage(const Input& input);

/// Nothing unless the problem says.
std::optional<double> covered_share(const Verified& plan);

/// "least sum of radii, at most 4 clusters" gives "sum of radii".
std::string objective_name(const Input& input);

/// The label if the row has one, and else the id.
std::string item_name(const Input& input, Index item);
std::string site_name(const Input& input, Index site);

}  // namespace circa::host
