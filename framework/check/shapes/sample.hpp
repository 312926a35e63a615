#pragma once

#include "core/shapes/shape.hpp"
#include "io/text/option_values.hpp"

#include <circa/problem.hpp>
#include <circa/random.hpp>

#include <functional>

namespace circa::host {

/// A random instance for `circa check-plugin`, as the files and options that a user would give.
struct Sample {
    std::map<std::string, std::string> files{};  ///< By the keys of InputRequest.
    OptionValues options{};
    std::string description{};
    OptionNames columns{};  ///< The own roles that its tables have.
    int seed = 0;

    /// The numbers for one option or column. They do not depend on which others the sample has.
    Random random_for(std::string_view name) const;
};

/// Gives each of the problem's own options that is among `options` a small value in its range.
void add_own_options(const ProblemEntry& problem, const OptionNames& options, Sample& sample);

/// A table whose columns are numbers, or the ids PREFIX1, PREFIX2, ...
class SampleTable {
public:
    SampleTable(Index rows, const std::string& id_prefix);

    void add(const std::string& name, const std::function<std::string(Index row)>& cell);
    void add(const std::string& name, std::span<const double> values, Index first = 0,
             Index step = 1);

    /// Those of the problem's own roles that belong to this table, and are among `options`.
    void add_own_roles(const ProblemEntry& problem, bool of_sites, const OptionNames& options,
                       Sample& sample);

    /// Makes up the column, unless the table has it. It has few distinct values, since a rule about
    /// equal or different values would otherwise never bind.
    void add(const ColumnRole& role, Sample& sample);

    std::string text() const;

private:
    std::vector<std::string> lines_;
};

/// Adds one example of each rule that is among `options`, with its columns. The keys of rows stand
/// for any rule.
void add_rules(const ProblemEntry& problem, const OptionNames& options, SampleTable& clients,
               SampleTable& sites, Sample& sample);

}  // namespace circa::host
