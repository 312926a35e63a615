/// Usage: road_bench CLIENTS SITES EDGES [--directed]
/// Prints the seconds from the three files to the table of all distances, and the sum of that
/// table.
#include "io/input/read_input.hpp"

#include <fmt/format.h>

#include <chrono>

int main(int argc, char** argv) try {
    using namespace circa;
    const std::vector<std::string> words(argv + 1, argv + argc);
    host::Registry registry({}, CIRCA_BUILT_PLUGINS);
    host::InputRequest request{.problem = registry.problem("uflp"), .path = words.at(0)};
    request.options.add("facilities", words.at(1));
    request.options.add("network", words.at(2));
    if (words.size() > 3) {
        request.options.add("directed", "");
    }
    const auto start = std::chrono::steady_clock::now();
    const host::Input input = host::read_input(std::move(request), registry);
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    const FacilityInstance& sites = input.instance;
    std::vector<double> row(sites.facility_count());
    double sum = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        sites.service_costs(client, 0, row);
        for (const double distance : row) {
            sum += distance < infinity ? distance : 0;
        }
    }
    fmt::print("{} {}\n", seconds.count(), sum);
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
