#pragma once

#include "capacitated/task.hpp"

#include <optional>

namespace circa::engines::capacitated {

/// Clients that must be served, and need more than all the sites that may serve any of them hold.
struct Bottleneck {
    std::vector<Index> clients{};
    std::vector<Index> sites{};
    double demand = 0;
    double room = 0;
};

/// By Hall's theorem there is one exactly if no split plan fits with every site open. It is not
/// sought among millions of pairs, nor after the host asks for a stop.
std::optional<Bottleneck> find_bottleneck(const Task& task, const Context& context);

}  // namespace circa::engines::capacitated
