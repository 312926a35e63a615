#include "report/mps.hpp"

#include <fmt/format.h>
#include <utility>

namespace circa::host {
namespace {

std::string variable_name(const circa_variable& variable) {
    std::string name = variable.kind;
    for (const Index row : {variable.first, variable.second}) {
        name += row >= 0 ? fmt::format("_{}", row + 1) : "";
    }
    return name;
}

char sense_of(double least, double most) {
    if (least == most) {
        return 'E';
    }
    if (most < infinity) {
        return 'L';
    }
    return least > -infinity ? 'G' : 'N';
}

std::string columns_section(const Program& program) {
    std::vector<std::vector<std::pair<Index, double>>> entries(program.variables.size());
    for (Index row = 0; row < size_of(program.least); ++row) {
        for (std::int64_t term = program.starts[row]; term < program.starts[row + 1]; ++term) {
            entries[program.columns[term]].emplace_back(row, program.factors[term]);
        }
    }
    std::string text = "COLUMNS\n";
    bool among_whole = false;
    const auto mark = [&](bool is_whole) {
        if (std::exchange(among_whole, is_whole) != is_whole) {
            text += fmt::format(" marker 'MARKER' '{}'\n", is_whole ? "INTORG" : "INTEND");
        }
    };
    for (std::size_t column = 0; const circa_variable& variable : program.variables) {
        mark(variable.is_whole != 0);
        const std::string name = variable_name(variable);
        text += fmt::format(" {} cost {}\n", name, variable.cost);
        for (const auto& [row, factor] : entries[column++]) {
            text += factor != 0 ? fmt::format(" {} row_{} {}\n", name, row + 1, factor) : "";
        }
    }
    mark(false);
    return text;
}

}  // namespace

std::string mps_text(const std::string& name, const Program& program) {
    std::string rows = "ROWS\n N cost\n";
    std::string limits = "RHS\n";
    std::string ranges = "RANGES\n";
    for (Index row = 0; row < size_of(program.least); ++row) {
        const double least = program.least[row];
        const double most = program.most[row];
        const char sense = sense_of(least, most);
        rows += fmt::format(" {} row_{}\n", sense, row + 1);
        if (const double limit = sense == 'G' ? least : most; sense != 'N' && limit != 0) {
            limits += fmt::format(" limit row_{} {}\n", row + 1, limit);
        }
        if (sense == 'L' && least > -infinity) {
            if (least > most) {
                throw Refusal("MPS cannot hold a row whose limits contradict each other");
            }
            ranges += fmt::format(" range row_{} {}\n", row + 1, most - least);
        }
    }
    std::string bounds = "BOUNDS\n";
    for (const circa_variable& variable : program.variables) {
        const std::string own = variable_name(variable);
        bounds += variable.least != 0 ? fmt::format(" LO bound {} {}\n", own, variable.least) : "";
        bounds += variable.most < infinity ? fmt::format(" UP bound {} {}\n", own, variable.most)
                                           : fmt::format(" PL bound {}\n", own);
    }
    return "NAME " + name + "\n" + rows + columns_section(program) + limits + ranges + bounds +
           "ENDATA\n";
}

}  // namespace circa::host
