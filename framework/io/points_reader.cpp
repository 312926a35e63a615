#include "io/point_columns.hpp"
#include "io/read_table.hpp"
#include "io/readers.hpp"
#include "text/strings.hpp"

namespace circa::host {
namespace {

bool looks_like_distances(const PointSet& points) {
    if (points.size() != points.dimension || points.size() < 4) {
        return false;
    }
    for (Index point = 0; point < points.size(); ++point) {
        if (points.view()[point][point] != 0) {
            return false;
        }
    }
    return true;
}

}  // namespace

Space read_points(TextFile&& file, const ReadOptions& options) {
    const std::shared_ptr<const Table> table = read_table(std::move(file), options);
    Space space = table_points(*table, options);
    space.rows = table;
    if (options.format.empty() && looks_like_distances(std::get<PointSet>(space.data))) {
        table->file().refuse(0,
                             "this square table with a zero diagonal could be distances or "
                             "coordinates; say which with --format matrix or --format points");
    }
    return space;
}

}  // namespace circa::host
