#include "io/facility_readers.hpp"
#include "io/point_columns.hpp"
#include "io/read_table.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace circa::host {
namespace {

/// The table of clients or of facilities, and which of its columns have been given a meaning.
class RecordTable {
public:
    explicit RecordTable(std::shared_ptr<const Table> rows)
        : rows_(std::move(rows)), table_(*rows_) {}

    const Table& table() const { return table_; }
    const std::shared_ptr<const Table>& rows() const { return rows_; }

    std::optional<Index> claim(std::initializer_list<std::string_view> keys) {
        const std::optional<Index> column = table_.find(keys);
        if (column) {
            claimed_.push_back(*column);
        }
        return column;
    }

    /// `preset` stands for every record if there is no such column.
    std::vector<double> amounts(const char* key, const char* what, std::optional<double> preset) {
        if (const std::optional<Index> column = claim({key})) {
            return table_.numbers(std::array{*column}, what, Sign::not_negative);
        }
        if (!preset) {
            table_.file().refuse(
                0, fmt::format("there is no column called {0}; add one, or give --{0}", key));
        }
        defaults_.push_back(fmt::format("{} is taken as {}", key, *preset));
        return std::vector(table_.row_count(), *preset);
    }

    Space places(const ReadOptions& options) {
        Space space = table_points(table_, options, claimed_);
        claimed_.insert(claimed_.end(), space.columns.begin(), space.columns.end());
        return space;
    }

    /// A column of labels that repeats, unlike one of ids, is simply not used.
    std::vector<std::string> ids() {
        const std::optional<Index> column = id_column(table_, claimed_);
        std::vector<std::string> ids;
        std::unordered_map<std::string_view, Index> rows;
        for (Index row = 0; column && row < table_.row_count(); ++row) {
            const auto [first, is_new] = rows.emplace(table_.cell(row, *column), row);
            if (!is_new && !is_id_column(table_, *column)) {
                return {};
            }
            if (!is_new) {
                table_.refuse(row,
                              fmt::format("the id {} is already on {} {}", in_quotes(first->first),
                                          table_.file().unit, table_.line(first->second)));
            }
            ids.emplace_back(first->first);
        }
        return ids;
    }

    /// A default beside an unused column of numbers is most often a misspelt name.
    void warn_of_defaults(std::vector<std::string>& warnings) const {
        for (Index column = 0; column < table_.width() && !defaults_.empty(); ++column) {
            if (std::ranges::count(claimed_, column) == 0 && !is_id_column(table_, column) &&
                !is_label_column(table_, column) && table_.is_numeric(column)) {
                warnings.push_back(
                    fmt::format("{}: {}, as no column has that name; the column {} is not used",
                                printable(table_.file().name), listed(defaults_),
                                in_quotes(table_.title(column))));
                return;
            }
        }
    }

private:
    std::shared_ptr<const Table> rows_;
    const Table& table_;
    std::vector<Index> claimed_;
    std::vector<std::string> defaults_;
};

std::vector<std::uint8_t> read_required(RecordTable& facilities) {
    const std::optional<Index> column = facilities.claim({"required"});
    std::vector<std::uint8_t> marks;
    for (Index row = 0; column && row < facilities.table().row_count(); ++row) {
        std::string word = lower_case(facilities.table().cell(row, *column));
        std::ranges::replace(word, ',', '.');
        const bool yes =
            parse_real(word) == 1 || word == "true" || word == "yes" || word == "y" || word == "x";
        if (!yes && parse_real(word) != 0 && word != "false" && word != "no" && word != "n" &&
            !word.empty()) {
            facilities.table().refuse(
                row, fmt::format("required must be 1 or 0, yes or no, or empty, but is {}",
                                 in_quotes(word)));
        }
        marks.push_back(yes ? 1 : 0);
    }
    return marks;
}

void read_places(RecordTable& clients, RecordTable& facilities, const ReadOptions& options,
                 FacilityData& data) {
    Space here = clients.places(options);
    Space there = facilities.places(options);
    auto& points = std::get<PointSet>(there.data);
    const auto& more = std::get<PointSet>(here.data);
    const auto keys = [](const Table& table, const std::vector<Index>& columns) {
        std::string joined;
        std::ranges::for_each(columns, [&](Index column) { joined += table.key(column) + ","; });
        return joined;
    };
    const bool named = clients.table().has_header() && facilities.table().has_header() &&
                       here.formula != Formula::haversine;
    if (points.dimension != more.dimension || here.formula != there.formula ||
        (named && options.columns.empty() &&
         keys(clients.table(), here.columns) != keys(facilities.table(), there.columns))) {
        facilities.table().file().refuse(
            0, fmt::format("its coordinates are the {}, but the clients' are the {}; give both the "
                           "same names, or choose them with --columns",
                           there.detail, here.detail));
    }
    points.values.insert(points.values.end(), more.values.begin(), more.values.end());
    data.costs = Places{std::move(points), here.formula};
    data.detail = here.detail;
    data.warnings = std::move(here.warnings);
    data.warnings.insert(data.warnings.end(), there.warnings.begin(), there.warnings.end());
}

/// With a table of costs the solve needs no coordinates, but a picture can use those that there
/// are.
SourceData places_beside_costs(RecordTable clients, RecordTable facilities) {
    SourceData source;
    try {
        if (clients.table().find({"x", "lat", "latitude"})) {
            FacilityData data;
            read_places(clients, facilities, {}, data);
            const Places& places = std::get<Places>(data.costs);
            keep_places(source, places.points, places.formula, "");
        }
    } catch (const Refusal&) {
        return {};
    }
    return source;
}

/// Finds the record that a cell of the cost table names.
class IdLookup {
public:
    IdLookup(const std::vector<std::string>& ids, Index count, const char* kind) : kind_(kind) {
        for (Index row = 0; row < count; ++row) {
            rows_.emplace(ids.empty() ? std::to_string(row + 1) : ids[row], row);
        }
    }

    Index find(const Table& costs, Index row, Index column) const {
        const auto found = rows_.find(std::string(costs.cell(row, column)));
        if (found == rows_.end()) {
            costs.refuse(
                row, fmt::format("no {} has the id {}", kind_, in_quotes(costs.cell(row, column))));
        }
        return found->second;
    }

private:
    const char* kind_;
    std::unordered_map<std::string, Index> rows_;
};

/// The columns of the client, the facility and the cost: by their usual names, else in that order.
std::array<Index, 3> cost_columns(const Table& costs) {
    const auto client = costs.find({"client", "client_id", "customer", "customer_id"});
    const auto facility = costs.find({"facility", "facility_id", "site", "site_id", "depot"});
    const auto cost = costs.find({"cost", "unit_cost", "cost_per_unit", "distance"});
    if (client && facility && (cost || costs.width() == 3)) {
        return {*client, *facility, cost.value_or(3 - *client - *facility)};
    }
    if (costs.width() != 3 || client.value_or(0) != 0 || facility.value_or(1) != 1 ||
        cost.value_or(2) != 2) {
        costs.file().refuse(
            0, "it needs the columns client, facility and cost, by name or as its only three");
    }
    return {0, 1, 2};
}

UnitCosts read_unit_costs(const Table& costs, const FacilityData& data) {
    const auto [client_column, facility_column, cost_column] = cost_columns(costs);
    const IdLookup clients(data.client_ids, size_of(data.demand), "client");
    const IdLookup facilities(data.facility_ids, size_of(data.capacity), "facility");
    const std::vector<double> values =
        costs.numbers(std::array{cost_column}, "a cost", Sign::not_negative);
    std::vector<std::vector<std::pair<Index, Index>>> rows(data.demand.size());
    for (Index row = 0; row < costs.row_count(); ++row) {
        const Index client = clients.find(costs, row, client_column);
        rows[client].emplace_back(facilities.find(costs, row, facility_column), row);
    }
    UnitCosts unit_costs(rows.size());
    for (std::size_t client = 0; client < rows.size(); ++client) {
        std::ranges::sort(rows[client]);
        if (const auto twice =
                std::ranges::adjacent_find(rows[client], {}, &std::pair<Index, Index>::first);
            twice != rows[client].end()) {
            costs.refuse(twice[1].second,
                         fmt::format("this pair is already on {} {}", costs.file().unit,
                                     costs.line(twice->second)));
        }
        for (const auto& [facility, row] : rows[client]) {
            unit_costs[client].emplace_back(facility, values[row]);
        }
    }
    return unit_costs;
}

}  // namespace

FacilityData facility_records(std::shared_ptr<const Table> client_rows,
                              std::shared_ptr<const Table> site_rows, const ReadOptions& options,
                              std::optional<double> capacity, bool costs_follow) {
    RecordTable clients(std::move(client_rows));
    RecordTable facilities(std::move(site_rows));
    FacilityData data{.demand = clients.amounts("demand", "a demand", 1)};
    if (capacity) {
        facilities.claim({"capacity"});
    }
    data.capacity = capacity ? std::vector(facilities.table().row_count(), *capacity)
                             : facilities.amounts("capacity", "a capacity", std::nullopt);
    data.opening_cost = facilities.amounts("opening_cost", "an opening cost", 0);
    data.required = read_required(facilities);
    if (!costs_follow) {
        read_places(clients, facilities, options, data);
    }
    data.source = costs_follow ? places_beside_costs(clients, facilities) : SourceData{};
    data.source.rows = clients.rows();
    data.client_ids = clients.ids();
    data.facility_ids = facilities.ids();
    for (RecordTable* table : {&clients, &facilities}) {
        for (const char* key : {"x", "y", "lat", "latitude", "lon", "lng", "long", "longitude"}) {
            table->claim({key});
        }
        table->warn_of_defaults(data.warnings);
    }
    return data;
}

void add_unit_costs(FacilityData& data, const Table& costs) {
    data.detail = "costs from " + printable(costs.file().name);
    data.costs = read_unit_costs(costs, data);
}

FacilityData read_facility_tables(TextFile&& client_file, TextFile&& facility_file,
                                  std::optional<TextFile> costs, const ReadOptions& options,
                                  std::optional<double> capacity) {
    std::shared_ptr<const Table> clients = read_table(std::move(client_file), options);
    FacilityData data =
        facility_records(std::move(clients), read_table(std::move(facility_file), options), options,
                         capacity, costs.has_value());
    if (costs) {
        add_unit_costs(data, Table(std::move(*costs), options));
    }
    return data;
}

}  // namespace circa::host
