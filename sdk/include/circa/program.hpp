#pragma once

#include <circa/ext/programs.h>
#include <circa/basics.hpp>

#include <cstdint>
#include <utility>
#include <vector>

namespace circa {

/// A mixed-integer program, as circa_program defines it.
struct Program {
    /// A sum of variables, each with its factor.
    using Sum = std::vector<std::pair<Index, double>>;

    std::vector<circa_variable> variables{};  ///< Each kind is a string that lives for good.
    std::vector<double> least{};
    std::vector<double> most{};
    std::vector<std::int64_t> starts{0};
    std::vector<Index> columns{};
    std::vector<double> factors{};

    /// Returns the new variable's number.
    Index add(const circa_variable& variable) {
        variables.push_back(variable);
        return size_of(variables) - 1;
    }

    /// Adds a row. Several terms of one variable add up.
    void require(double low, Sum sum, double high) {
        std::ranges::sort(sum);
        for (const auto& [column, factor] : sum) {
            if (std::ssize(columns) > starts.back() && columns.back() == column) {
                factors.back() += factor;
            } else {
                columns.push_back(column);
                factors.push_back(factor);
            }
        }
        least.push_back(low);
        most.push_back(high);
        starts.push_back(std::ssize(columns));
    }

    static Program from_abi(const circa_program& raw) {
        const std::int64_t terms = raw.starts[raw.row_count];
        return {{raw.variables, raw.variables + raw.variable_count},
                {raw.least, raw.least + raw.row_count},
                {raw.most, raw.most + raw.row_count},
                {raw.starts, raw.starts + raw.row_count + 1},
                {raw.columns, raw.columns + terms},
                {raw.factors, raw.factors + terms}};
    }

    /// The result points into this object.
    circa_program to_abi() const {
        return {sizeof(circa_program), variables.data(), variables.size(),
                least.data(),          most.data(),      least.size(),
                starts.data(),         columns.data(),   factors.data()};
    }
};

}  // namespace circa
