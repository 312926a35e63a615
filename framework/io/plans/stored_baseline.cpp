#include "io/plans/stored_baseline.hpp"

#include "io/input/shape_reading.hpp"
#include "io/tables/ids.hpp"

namespace circa::host {

std::vector<Index> stored_baseline(const StoredResult& stored, const TextFile& file,
                                   const Input& input) {
    const Json names = stored.fields.value("baseline", Json());
    if (!names.is_array()) {
        return {};
    }
    const IdLookup clients(ids_of(input.instance));
    const IdLookup sites(reading_for(input.instance).site_ids(input.instance));
    std::vector<Index> baseline(input.instance.size(), outlier);
    if (names.size() != baseline.size()) {
        file.refuse(0, "its baseline has another number of clients than the input");
    }
    for (Index row = 0; row < size_of(baseline); ++row) {
        if (names[row].is_null()) {
            continue;
        }
        const Index client = stored.client_ids.size() == baseline.size()
                                 ? clients.find(stored.client_ids[row])
                                 : row;
        const Index site = names[row].is_string() ? sites.find(names[row].get<std::string>()) : -1;
        if (client < 0 || site < 0) {
            file.refuse(0, "its baseline has a client or a site that the input lacks");
        }
        baseline[client] = site;
    }
    return baseline;
}

}  // namespace circa::host
