/// A reader for the XYZ format of molecules: a count, a line of comment, then an element and three
/// coordinates on each line. It hands over cells; the host checks that they are numbers.
#include "mine.hpp"

#include <fstream>
#include <iterator>
#include <sstream>

namespace {

void read_xyz(const circa::ReadRequest& request, const circa::ReadSink& sink) {
    std::ifstream file(request.path);
    std::string line;
    long count = 0;
    if (!std::getline(file, line) || !(std::istringstream(line) >> count) ||
        !std::getline(file, line)) {
        throw circa::Refusal("line 1: expected the number of atoms, and then a line of comment");
    }
    sink.table({"id", "a", "b", "c"}, "", "line");
    for (long atom = 1; atom <= count; ++atom) {
        std::getline(file, line);
        std::istringstream words(file ? line : "");
        std::vector<std::string> cells(std::istream_iterator<std::string>(words), {});
        if (cells.size() < 4) {
            throw circa::Refusal("line " + std::to_string(atom + 2) +
                                 ": expected an element and three coordinates");
        }
        cells.resize(4);
        cells[0] += std::to_string(atom);
        sink.row(cells, atom + 2);
    }
}

}  // namespace

circa::ReaderType xyz_reader() {
    return {.name = "xyz",
            .summary = "The atoms of a molecule",
            .extensions = {".xyz"},
            .read = read_xyz};
}
