/// The formats of the public facility benchmarks. Each is a stream of numbers that starts with the
/// number of facilities and the number of clients.
#include "core/text/strings.hpp"
#include "io/sites/facility_readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"
#include "io/tables/text_file.hpp"

#include <map>

namespace circa::host {
namespace {

/// UflLib's files start with a line "FILE: name".
Scanner after_file_name(const TextFile& file) {
    Scanner scanner(file);
    if (scanner.peek().starts_with("FILE:")) {
        scanner.next_line();
    }
    return scanner;
}

class BenchmarkParser {
public:
    BenchmarkParser(const TextFile& file, std::optional<double> capacity)
        : scanner_(after_file_name(file)),
          capacity_(capacity),
          facilities_(scanner_.integer("the number of facilities", 1, limits::points)),
          clients_(scanner_.integer("the number of clients", 1, limits::points)) {}

    /// Pairs of capacity and opening cost; the demands; a row of costs for each facility.
    void holmberg() {
        read_facility_pairs();
        read_list(data_.demand, clients_, "a demand");
        read_facility_rows(false);
    }

    /// The same pairs; then each client's demand and its costs.
    void orlib() {
        read_facility_pairs();
        CostMatrix matrix;
        for (Index client = 0; client < clients_; ++client) {
            data_.demand.push_back(scanner_.number("a demand"));
            read_list(matrix.values, facilities_, "a cost");
        }
        data_.costs = std::move(matrix);
    }

    /// The demands; the capacities; the opening costs; a row of costs per unit for each facility.
    void tbed() {
        read_list(data_.demand, clients_, "a demand");
        for (Index facility = 0; facility < facilities_; ++facility) {
            read_capacity();
        }
        read_list(data_.opening_cost, facilities_, "an opening cost");
        read_facility_rows(true);
    }

    /// Each facility's opening cost, capacity, x and y; each client's demand, x and y.
    void coursera() {
        PointSet places{{}, 2};
        for (Index point = 0; point < facilities_ + clients_; ++point) {
            if (point < facilities_) {
                data_.opening_cost.push_back(scanner_.number("an opening cost"));
                read_capacity();
            } else {
                data_.demand.push_back(scanner_.number("a demand"));
            }
            read_list(places.values, 2, "a coordinate", Sign::any);
        }
        data_.costs = Places{{std::move(places)}};
        data_.costs_ignore_demand = true;
    }

    /// A 0; then each facility's number, its opening cost and its costs.
    void ufllib() {
        scanner_.number("a 0 after the two counts");
        scanner_.expect_room_for(std::int64_t{facilities_} * clients_);
        data_.demand.assign(clients_, 1);
        data_.capacity.assign(facilities_, capacity_.value_or(infinity));
        read_facility_rows(false, [&] {
            scanner_.number("a facility's number");
            data_.opening_cost.push_back(scanner_.number("an opening cost"));
        });
    }

    FacilityData finish() {
        scanner_.expect_end("all the numbers that the header promises");
        return std::move(data_);
    }

private:
    void read_list(std::vector<double>& values, Index count, const char* what,
                   Sign sign = Sign::not_negative) {
        for (Index i = 0; i < count; ++i) {
            values.push_back(scanner_.number(what, sign));
        }
    }

    /// OR-Library's large files leave the capacity to the user.
    void read_capacity() {
        if (lower_case(scanner_.peek()) != "capacity") {
            data_.capacity.push_back(capacity_.value_or(scanner_.number("a capacity")));
        } else if (capacity_) {
            scanner_.word("a capacity");
            data_.capacity.push_back(*capacity_);
        } else {
            scanner_.refuse(
                "the file has the word \"capacity\" in place of a number; give it with --capacity");
        }
    }

    void read_facility_pairs() {
        for (Index facility = 0; facility < facilities_; ++facility) {
            read_capacity();
            data_.opening_cost.push_back(scanner_.number("an opening cost"));
        }
    }

    void read_facility_rows(bool per_unit, const std::function<void()>& before_each = [] {}) {
        const std::int64_t width = facilities_;
        scanner_.expect_room_for(width * clients_);
        CostMatrix matrix{std::vector<double>(width * clients_)};
        for (Index facility = 0; facility < facilities_; ++facility) {
            before_each();
            for (Index client = 0; client < clients_; ++client) {
                matrix.values[client * width + facility] =
                    scanner_.number("a cost") * (per_unit ? data_.demand[client] : 1);
            }
        }
        data_.costs = std::move(matrix);
    }

    Scanner scanner_;
    std::optional<double> capacity_;
    Index facilities_;
    Index clients_;
    FacilityData data_;
};

}  // namespace

FacilityData read_facility_benchmark(const TextFile& file, const std::string& format,
                                     const SiteDefaults& defaults) {
    if (format == "scp" || format == "rail") {
        return read_cover_benchmark(file, format == "rail", defaults);
    }
    static const std::map<std::string, void (BenchmarkParser::*)()> layouts{
        {"holmberg", &BenchmarkParser::holmberg},
        {"orlib", &BenchmarkParser::orlib},
        {"tbed", &BenchmarkParser::tbed},
        {"coursera", &BenchmarkParser::coursera},
        {"ufllib", &BenchmarkParser::ufllib}};
    BenchmarkParser parser(file, defaults.capacity);
    (parser.*layouts.at(format))();
    FacilityData data = parser.finish();
    if (defaults.opening_cost) {
        std::ranges::fill(data.opening_cost, *defaults.opening_cost);
    }
    return data;
}

}  // namespace circa::host
