/// The p-median graphs of Beasley's OR-Library: "vertices edges p", then "u v length" per edge.
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

namespace circa::host {

Space read_pmed(const TextFile& file) {
    Scanner scanner(file);
    EdgeList list{scanner.integer("the number of vertices", 1, limits::points), {}};
    const Index edge_count = scanner.integer("the number of edges", 0, INT32_MAX);
    scanner.integer("the number of medians", 0, limits::points);
    for (Index edge = 0; edge < edge_count; ++edge) {
        list.edges.push_back({scanner.vertex(list.vertex_count), scanner.vertex(list.vertex_count),
                              scanner.number("a length")});
    }
    scanner.expect_end("the last edge that the header promises");
    return {.data = std::move(list)};
}

}  // namespace circa::host
